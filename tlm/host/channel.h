#pragma once

#include <optional>
#include <systemc>

// This needs SystemC's header first.
#include <tlm_utils/tlm_quantumkeeper.h>

#include "models/estimator/timing.h"
#include "models/rtl/probe.h"
#include "tlm/link/frame.h"
#include "tlm/transport/initiator.h"

namespace dctsim::bee3 {

/// The host's reliable exchange with one FPGA: one request at a time, sent again until its reply
/// comes back whole. It belongs to one thread process.
class Channel {
 public:
  static constexpr int kMostAttempts = 1000;

  Channel(Initiator& port, int fpga, Style style, Picoseconds timeout);

  /// What the accesses read, or nothing if the link is dead.
  std::optional<Bytes> exchange(const std::vector<Access>& accesses);

  /// This thread's own time, which in the loose style may be ahead of the kernel's.
  sc_core::sc_time now() const { return keeper_.get_current_time(); }
  void sync() { keeper_.sync(); }

  std::uint64_t frames() const { return frames_; }
  std::uint64_t retries() const { return retries_; }
  const sc_core::sc_time& time_timed_out() const { return timed_out_; }
  std::vector<Probe> probes(const std::string& scope) const;

 private:
  std::optional<Frame> attempt(Bytes request, std::size_t reply_size);
  Status transfer(tlm::tlm_command command, Bytes& frame, bool& is_busy);
  void spend(const sc_core::sc_time& local_time);

  Initiator& port_;
  int fpga_;
  Style style_;
  sc_core::sc_time timeout_;
  tlm_utils::tlm_quantumkeeper keeper_;
  sc_core::sc_time timed_out_;
  std::int64_t frames_ = 0;
  std::int64_t retries_ = 0;
  bool is_requesting_ = false;
  bool is_awaiting_reply_ = false;
};

}  // namespace dctsim::bee3
