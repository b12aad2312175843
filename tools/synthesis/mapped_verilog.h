#pragma once

#include "tools/synthesis/gate_netlist.h"
#include "tools/synthesis/gate_simulator.h"

namespace dctsim {

/// The mapped netlist for users' own tools, with the module's ports and the library's own cell
/// names. `cells` has an entry for each gate, in the same order.
std::string mapped_verilog(const GateNetlist& gates, const std::vector<CellInstance>& cells);

}  // namespace dctsim
