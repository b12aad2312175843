#include "tools/synthesis/gate_bench.h"

#include <cmath>

#include "models/support/lists.h"
#include "tools/export/memory_part.h"
#include "tools/synthesis/clock_network.h"

namespace dctsim {
namespace {

/// The latch of a clock gate belongs to the ideal clock network, as it does for OpenSTA.
std::set<int> latch_outputs(const std::vector<CellInstance>& cells) {
  std::set<int> nets;
  for (const auto& [cell, pins] : cells) {
    if (cell->is_latch()) {
      nets.insert(pins[cell->data_output().value()]);
    }
  }
  return nets;
}

void check_outputs(const GateBench& bench, const Job& job, std::size_t cycle) {
  const Words& right = job.cycles[cycle].outputs;
  for (int port = 0; port < size_of(right); ++port) {
    if (bench.matters(port, right) && bench.output(port) != right[port]) {
      throw CheckFailed(fmt::format(
          "the synthesised gates give {} on {} in cycle {}, where {} is right, so nothing is "
          "measured",
          bench.output(port), output_fields(job.module.netlist)[port].cell.name, cycle,
          right[port]));
    }
  }
}

}  // namespace

GateBench::GateBench(const Module& module, const MappedGates& gates,
                     std::optional<double> period_ns)
    : simulator(gates.cells, gates.netlist.nets, gates.volts),
      gates_(gates.netlist),
      outputs_(output_fields(module.netlist)) {
  const auto nets = [this](const PortField& field) { return nets_of(field); };
  input_nets_ = mapped(input_fields(module.netlist), nets);
  output_nets_ = mapped(outputs_, nets);
  simulator.make_ideal(clock_nets(gates_, gates.cells));
  // A flip-flop may hold its bit inverted, so the gates do not start as the engines do.
  std::vector<Words> start;
  for (const StartStep& step : start_steps(module)) {
    start.insert(start.end(), step.cycles, step.inputs);
  }
  for (const Words& inputs : start) {
    run_cycle(inputs);
    period_ns_ = &inputs == &start.back() ? period_ns : std::nullopt;
    if (period_ns_) {
      simulator.stop_counting_energy();
      simulator.make_ideal(latch_outputs(gates.cells));
    }
    tick();
  }
  // Only now, since before the reset an address may be out of range.
  const std::map<std::string, const Cell*> by_type = large_memories(module.netlist);
  for (const GateNetlist::Macro& macro : gates_.macros) {
    memories_.emplace_back(&macro.ports, MemoryModel(*by_type.at(macro.type)));
  }
}

void GateBench::run_cycle(const Words& inputs) {
  for (int port = 0; port < size_of(input_nets_); ++port) {
    drive(input_nets_[port], inputs[port]);
  }
  if (period_ns_) {
    simulator.run_for(*period_ns_ / 2);
    simulator.drive(gates_.clock, false);
    simulator.run_for(*period_ns_ / 2);
  } else {
    simulator.settle();
  }
}

Words GateBench::tick_memories() {
  Words read_words;
  for (auto& [ports, model] : memories_) {
    const bool reads = ports->count("read") == 0 || read(ports->at("read")) != 0;
    std::int64_t& word = read_words.emplace_back();
    try {
      word = model.tick({read(ports->at("write")) != 0, read(ports->at("write_address"))},
                        read(ports->at("data")), {reads, read(ports->at("read_address"))});
    } catch (const CheckFailed&) {
      // Under a clock that is too fast, a bad address is one more way to get a wrong word.
      if (!period_ns_) {
        throw;
      }
    }
  }
  return read_words;
}

void GateBench::tick() {
  const Words read_words = tick_memories();
  const double edge = simulator.now();
  simulator.drive(gates_.clock, true);
  // The edge must reach the gated clocks before any input changes.
  simulator.run_for(0);
  for (int memory = 0; memory < size_of(memories_); ++memory) {
    drive(memories_[memory].first->at("q"), read_words[memory]);
  }
  if (!period_ns_) {
    simulator.settle();
    arrival = {simulator.latest_arrival().time - edge, simulator.latest_arrival().gate};
    simulator.drive(gates_.clock, false);
    simulator.settle();
  }
}

std::int64_t GateBench::output(int port) const {
  return outputs_[port].cell.format.wrap(read(output_nets_[port]));
}

bool GateBench::matters(int port, const Words& outputs) const {
  const NetId valid = outputs_[port].cell.as<OutputPort>()->valid;
  const auto is_valid = [&](const PortField& field) { return field.net == valid; };
  const auto flag = std::find_if(outputs_.begin(), outputs_.end(), is_valid);
  return flag == outputs_.end() || outputs[flag - outputs_.begin()] != 0;
}

std::vector<int> GateBench::nets_of(const PortField& field) const {
  const auto first = gates_.ports.at(field.port).begin() + field.low;
  return {first, first + field.width};
}

void GateBench::drive(const std::vector<int>& nets, std::int64_t word) {
  for (int bit = 0; bit < size_of(nets); ++bit) {
    simulator.drive(nets[bit], (word >> bit & 1) != 0);
  }
}

std::uint64_t GateBench::read(const std::vector<int>& nets) const {
  std::uint64_t bits = 0;
  for (int bit = 0; bit < size_of(nets); ++bit) {
    bits |= simulator.value(nets[bit]) ? std::uint64_t{1} << bit : 0;
  }
  return bits;
}

std::map<std::string, const Cell*> large_memories(const Netlist& netlist) {
  std::map<std::string, const Cell*> by_type;
  for (const Cell& cell : netlist.cells) {
    if (cell.is_large_memory()) {
      by_type[memory_module_name(Job::kModule, cell)] = &cell;
    }
  }
  return by_type;
}

void simulate_gates(const Job& job, const MappedGates& gates, Measurement& result) {
  GateBench bench(job.module, gates);
  const GateSimulator& simulator = bench.simulator;
  const int clock = gates.netlist.clock;
  const double before_pj = simulator.energy_pj();
  const double clock_before_pj = simulator.energy_pj(clock);
  GateSimulator::Arrival slowest;
  for (std::size_t cycle = 0; cycle < job.cycles.size(); ++cycle) {
    if (gates.names && bench.arrival.time > slowest.time) {
      slowest = bench.arrival;
      const NetId cell = gates.names->net_of(gates.netlist.gates[slowest.gate].name);
      result.slowest_cycle = SlowestCycle{cycle, {cell, std::llround(1000 * slowest.time)}};
    }
    bench.run_cycle(job.cycles[cycle].inputs);
    check_outputs(bench, job, cycle);
    bench.tick();
  }
  const double to_mw_per_mhz = 1e-3 / static_cast<double>(job.cycles.size());
  result.figures["dynamic_mw_per_mhz"] = to_mw_per_mhz * (simulator.energy_pj() - before_pj);
  result.figures["clock_mw_per_mhz"] =
      to_mw_per_mhz * (simulator.energy_pj(clock) - clock_before_pj);
}

}  // namespace dctsim
