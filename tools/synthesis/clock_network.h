#pragma once

#include <set>

#include "tools/liberty/library.h"
#include "tools/synthesis/gate_netlist.h"
#include "tools/synthesis/gate_simulator.h"

/// Gated clocks in the CMOS flow, which takes the whole clock network to be ideal.
namespace dctsim {

/// The Yosys command that gives all latches the polarity of the library's latch.
std::string latch_command(const liberty::Library& library);

/// Puts the library's latch in the place of each of Yosys's own.
void map_latches(GateNetlist& gates, const liberty::Cell& latch);

/// The clock, and every net that it reaches through gates alone.
std::set<int> clock_nets(const GateNetlist& gates, const std::vector<CellInstance>& cells);

/// The netlist that OpenSTA times. Every flip-flop is on the ungated clock. Each latch becomes a
/// flip-flop, so that an enable must settle within the cycle. A memory macro becomes a flip-flop on
/// each of its pins.
GateNetlist timing_netlist(GateNetlist gates, const std::vector<CellInstance>& cells);

}  // namespace dctsim
