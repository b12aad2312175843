#pragma once

#include <string>
#include <vector>

#include "models/estimator/timing.h"
#include "models/rtl/probe.h"

namespace dctsim {

/// The part of a waveform that GTKWave shows first.
struct FirstView {
  Picoseconds start = 0;
  Picoseconds clock_period = 0;
  /// Nets change within a cycle, so the view is closer.
  bool has_delays = false;
  /// A time to open on instead, and to mark; below 0 for none.
  Picoseconds marker = -1;
  /// Signals to repeat above all the scopes.
  std::vector<std::string> first_paths;
};

/// A GTKWave save file that groups the signals by scope, with words in decimal. `vcd_path` leads
/// from the save file's folder to the waveform.
std::string gtkwave_layout(const std::string& vcd_path, const std::vector<Probe>& probes,
                           const FirstView& view);

}  // namespace dctsim
