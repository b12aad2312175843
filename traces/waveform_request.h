#pragma once

#include <cstdint>
#include <filesystem>
#include <limits>
#include <string>

#include "models/support/fail.h"
#include "models/support/text.h"

namespace dctsim {

/// Where a waveform goes, and the cycles that it covers, both ends included.
struct WaveformRequest {
  std::string vcd_path;
  std::uint64_t first_cycle = 0;
  std::uint64_t last_cycle = std::numeric_limits<std::int64_t>::max();
  /// Each net changes at its estimated arrival, and not at the clock's edge.
  bool has_delays = false;

  bool is_wanted() const { return !vcd_path.empty(); }

  /// Throws an Error if a run of so many cycles ends before the waveform starts.
  void require_within(std::uint64_t cycles) const {
    if (is_wanted() && first_cycle >= cycles) {
      fail("--vcd-cycles starts at cycle {}, but the run has only {}", first_cycle,
           counted(cycles, "cycle"));
    }
  }

  std::string gtkw_path() const {
    return is_wanted() ? std::filesystem::path(vcd_path).replace_extension(".gtkw").string() : "";
  }
};

}  // namespace dctsim
