#pragma once

#include "tools/synthesis/flow.h"
#include "tools/synthesis/gate_netlist.h"
#include "tools/synthesis/gate_simulator.h"

namespace dctsim {

struct GateEnergy {
  double total_pj = 0;
  /// The part of the total that the clock net and the pins on it use.
  double clock_pj = 0;
};

/// The large memories, by the name of their Verilog module, which synthesis leaves as a black box.
std::map<std::string, const Cell*> large_memories(const Netlist& netlist);

/// Runs a job's inputs through its gates, with a model in the place of each large memory. Throws a
/// CheckFailed if an output differs in any cycle from the run that the scoreboard checked.
GateEnergy simulate_gates(const Job& job, const GateNetlist& gates, GateSimulator& simulator);

}  // namespace dctsim
