#pragma once

#include "tools/synthesis/flow.h"
#include "tools/synthesis/gate_netlist.h"

namespace dctsim {

constexpr Tool kOpenSta{"sta", "opensta", "-version"};

/// Times the paths between flip-flops, with the cells of the folder's `used.lib`. Without
/// `every_endpoint`, only the critical path.
ToolTiming time_with_open_sta(const ScratchFolder& folder, const GateNetlist& gates,
                              bool every_endpoint);

}  // namespace dctsim
