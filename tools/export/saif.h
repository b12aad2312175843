#pragma once

#include "models/estimator/timing.h"
#include "tools/export/bit_activity.h"

namespace dctsim {

/// Backward SAIF for a power tool, for an instance `core` of the exported Verilog.
std::string saif_text(const Netlist& netlist, const BitActivity& activity,
                      Picoseconds clock_period);

}  // namespace dctsim
