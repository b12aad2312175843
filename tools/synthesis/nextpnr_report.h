#pragma once

#include "tools/synthesis/gate_netlist.h"
#include "tools/synthesis/rtl_names.h"

namespace dctsim {

/// The paths between registers, from a detailed report of nextpnr-ice40 on these gates.
ToolTiming nextpnr_timing(const nlohmann::json& report, const GateNetlist& gates);

}  // namespace dctsim
