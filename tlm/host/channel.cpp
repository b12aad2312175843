#include "tlm/host/channel.h"

#include <stdexcept>

#include "models/rtl/kernel.h"

namespace dctsim::bee3 {

Channel::Channel(Initiator& port, int fpga, Style style, Picoseconds timeout)
    : port_(port), fpga_(fpga), style_(style), timeout_(as_sc_time(timeout)) {
  keeper_.reset();
}

std::optional<Bytes> Channel::exchange(const std::vector<Access>& accesses) {
  const auto sequence = static_cast<std::uint32_t>(frames_++);
  const Bytes request = Frame{sequence, request_body(accesses)}.sealed();
  for (int attempts = 0; attempts < kMostAttempts; ++attempts) {
    retries_ += attempts > 0 ? 1 : 0;
    const std::optional<Frame> reply =
        attempt(request, Frame::kOverhead + reply_body_size(accesses));
    if (!reply || reply->sequence != sequence) {
      continue;
    }
    if (load_number(reply->body.data()) != 0) {
      throw std::logic_error("the shell refused an access of the host");
    }
    return Bytes(reply->body.begin() + kStatusBytes, reply->body.end());
  }
  return std::nullopt;
}

/// A damaged reply is seen at once; one that never comes costs the time-out.
std::optional<Frame> Channel::attempt(Bytes request, std::size_t reply_size) {
  transfer(tlm::TLM_WRITE_COMMAND, request, is_requesting_);
  Bytes reply(reply_size);
  if (transfer(tlm::TLM_READ_COMMAND, reply, is_awaiting_reply_) == tlm::TLM_OK_RESPONSE) {
    return Frame::open(reply);
  }
  timed_out_ += timeout_;
  spend(keeper_.get_local_time() + timeout_);
  return std::nullopt;
}

Status Channel::transfer(tlm::tlm_command command, Bytes& frame, bool& is_busy) {
  is_busy = true;
  Call call{style_, keeper_.get_local_time()};
  const Status status = port_.access(command, fpga_address(fpga_), frame, call);
  spend(call.delay);
  is_busy = false;
  return status;
}

void Channel::spend(const sc_core::sc_time& local_time) {
  keeper_.set(local_time);
  if (keeper_.need_sync()) {
    keeper_.sync();
  }
}

std::vector<Probe> Channel::probes(const std::string& scope) const {
  constexpr Format kCount{48, true};
  return {{scope + ".request", {}, nullptr, &is_requesting_},
          {scope + ".reply", {}, nullptr, &is_awaiting_reply_},
          {scope + ".frames", kCount, &frames_, nullptr},
          {scope + ".retries", kCount, &retries_, nullptr}};
}

}  // namespace dctsim::bee3
