#pragma once

#include <string>
#include <vector>

#include "models/rtl/probe.h"
#include "models/technology/timing.h"

namespace dctsim {

/// The part of a waveform that GTKWave shows first.
struct FirstView {
  Picoseconds start = 0;
  Picoseconds clock_period = 0;
};

/// A GTKWave save file that groups the signals by scope, with words in decimal.
std::string gtkwave_layout(const std::string& vcd_name, const std::vector<Probe>& probes,
                           FirstView view);

}  // namespace dctsim
