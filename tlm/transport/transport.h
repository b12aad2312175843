#pragma once

#include <systemc>
#include <tlm>

#include "dctsim/board.h"
#include "tlm/transport/hil_options.h"

namespace dctsim::bee3 {

using Payload = tlm::tlm_generic_payload;
using Status = tlm::tlm_response_status;

inline std::uint64_t fpga_address(int fpga) {
  return std::uint64_t{shell::kFpgaStride} * fpga;
}
inline std::uint64_t fpga_at(std::uint64_t address) {
  return address / shell::kFpgaStride;
}

/// `fpga_a` for 0, and so on.
inline std::string fpga_name(int fpga) {
  return std::string("fpga_") + static_cast<char>('a' + fpga);
}

inline void wait_until(const sc_core::sc_time& moment) {
  if (moment > sc_core::sc_time_stamp()) {
    sc_core::wait(moment - sc_core::sc_time_stamp());
  }
}

/// How a transaction travels, and how far its caller is ahead of the kernel's time.
struct Call {
  Style style = Style::kLoose;
  sc_core::sc_time delay;

  sc_core::sc_time now() const { return sc_core::sc_time_stamp() + delay; }

  /// Lets the kernel catch up.
  void sync() {
    if (delay != sc_core::SC_ZERO_TIME) {
      sc_core::wait(delay);
      delay = sc_core::SC_ZERO_TIME;
    }
  }
};

}  // namespace dctsim::bee3
