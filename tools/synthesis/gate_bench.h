#pragma once

#include "models/netlist/memory_model.h"
#include "tools/synthesis/flow.h"
#include "tools/synthesis/gate_netlist.h"
#include "tools/synthesis/gate_simulator.h"

namespace dctsim {

/// A design in the cells of a library, each at the index of its gate.
struct MappedGates {
  GateNetlist netlist;
  std::vector<CellInstance> cells;
  double volts = 0;
  /// Only if the job wants details.
  std::shared_ptr<const RtlNames> names;
};

/// Drives a module's gates, with a model in the place of each large memory. Ports are in the order
/// of input_fields() and output_fields().
class GateBench {
 public:
  /// Resets the gates, up to the edge that starts cycle 0. With a `period_ns`, the clock then runs
  /// whether or not they have settled, and no energy is counted.
  GateBench(const Module& module, const MappedGates& gates, std::optional<double> period_ns = {});

  /// From just after a rising edge until just before the next; and that next edge.
  void run_cycle(const Words& inputs);
  void tick();

  std::int64_t output(int port) const;
  /// Whether a port matters in a cycle with these outputs.
  bool matters(int port, const Words& outputs) const;
  std::vector<int> nets_of(const PortField& field) const;

  GateSimulator simulator;
  /// How long after the last rising edge the flip-flops' inputs had settled, with setup, and which
  /// came last. Changes of the ports do not count. Only without a period.
  GateSimulator::Arrival arrival;

 private:
  Words tick_memories();
  void drive(const std::vector<int>& nets, std::int64_t word);
  std::uint64_t read(const std::vector<int>& nets) const;

  const GateNetlist& gates_;
  std::optional<double> period_ns_;
  std::vector<std::vector<int>> input_nets_;
  std::vector<PortField> outputs_;
  std::vector<std::vector<int>> output_nets_;
  std::vector<std::pair<const GateNetlist::Ports*, MemoryModel>> memories_;
};

/// The large memories, by the name of their Verilog module, which synthesis leaves as a black box.
std::map<std::string, const Cell*> large_memories(const Netlist& netlist);

/// Runs a job's inputs through its gates, for their power and their slowest cycle. Throws a
/// CheckFailed if an output differs in any cycle from the run that the scoreboard checked.
void simulate_gates(const Job& job, const MappedGates& gates, Measurement& result);

}  // namespace dctsim
