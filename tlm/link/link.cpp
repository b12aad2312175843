#include "tlm/link/link.h"

#include "models/rtl/kernel.h"

namespace dctsim::bee3 {

using sc_core::sc_time;

Link::Link(const sc_core::sc_module_name& name, LinkModel model, const HilOptions& options)
    : TargetModule(name, options.fpgas), model_(std::move(model)), error_rate_(options.error_rate) {
  for (int fpga = 0; fpga < options.fpgas; ++fpga) {
    dice_.emplace_back(scramble(options.seed) + fpga);
  }
}

Status Link::serve(Payload& payload, Call& call) {
  const std::uint64_t address = payload.get_address();
  if (address % shell::kFpgaStride != 0 || fpga_at(address) >= dice_.size()) {
    return tlm::TLM_ADDRESS_ERROR_RESPONSE;
  }
  const int fpga = static_cast<int>(fpga_at(address));
  std::uint8_t* const data = payload.get_data_ptr();
  if (payload.is_write()) {
    // The sender cannot tell that a frame was lost.
    Bytes frame(data, data + payload.get_data_length());
    return carry(frame, fpga, false, call)
               ? to_bridge.access(tlm::TLM_WRITE_COMMAND, address, frame, call)
               : tlm::TLM_OK_RESPONSE;
  }
  if (payload.is_read()) {
    Bytes frame(payload.get_data_length());
    const Status status = to_bridge.access(tlm::TLM_READ_COMMAND, address, frame, call);
    if (status != tlm::TLM_OK_RESPONSE) {
      return status;
    }
    if (!carry(frame, fpga, true, call)) {
      return tlm::TLM_GENERIC_ERROR_RESPONSE;
    }
    std::copy(frame.begin(), frame.end(), data);
  }
  return tlm::TLM_OK_RESPONSE;
}

bool Link::carry(Bytes& frame, int fpga, bool is_reply, Call& call) {
  Wire& wire =
      wires_[model_.port_for_each_fpga ? fpga : 0][is_reply && !model_.half_duplex ? 1 : 0];
  const sc_time duration = as_sc_time(model_.wire_time(frame.size()));
  wire.free_at = std::max(wire.free_at, call.now()) + duration;
  wire.held += duration;
  const sc_time until_sent = wire.free_at - call.now();
  wire_time_ += until_sent;
  flight_time_ += as_sc_time(model_.latency);
  call.delay += until_sent + as_sc_time(model_.latency);

  Dice& dice = dice_[fpga];
  if (!dice.chance(error_rate_)) {
    return true;
  }
  const std::size_t bit = dice.between<std::size_t>(0, 8 * frame.size() - 1);
  frame[bit / 8] ^= 1U << (bit % 8);
  return dice.chance(0.5);
}

sc_time Link::busiest_wire() const {
  sc_time longest;
  for (const auto& port : wires_) {
    longest = std::max({longest, port[0].held, port[1].held});
  }
  return longest;
}

}  // namespace dctsim::bee3
