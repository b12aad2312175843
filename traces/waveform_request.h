#pragma once

#include <cstdint>
#include <filesystem>
#include <limits>
#include <string>

namespace dctsim {

/// Where a waveform goes, and the cycles that it covers, both ends included.
struct WaveformRequest {
  std::string vcd_path;
  std::uint64_t first_cycle = 0;
  std::uint64_t last_cycle = std::numeric_limits<std::int64_t>::max();

  bool is_wanted() const { return !vcd_path.empty(); }

  std::string gtkw_path() const {
    return is_wanted() ? std::filesystem::path(vcd_path).replace_extension(".gtkw").string() : "";
  }
};

}  // namespace dctsim
