#include "tools/synthesis/gate_bench.h"

#include "models/netlist/memory_model.h"
#include "tools/export/memory_part.h"

namespace dctsim {
namespace {

class GateBench {
 public:
  GateBench(const Netlist& netlist, const GateNetlist& gates, GateSimulator& simulator)
      : gates_(gates),
        simulator_(simulator),
        inputs_(input_fields(netlist)),
        outputs_(output_fields(netlist)),
        netlist_(netlist) {}

  /// Call this after the reset. Before it, an address may be out of range.
  void start_memories() {
    const std::map<std::string, const Cell*> by_type = large_memories(netlist_);
    for (const GateNetlist::Macro& macro : gates_.macros) {
      memories_.emplace_back(&macro.ports, MemoryModel(*by_type.at(macro.type)));
    }
  }

  void apply(const Words& words) {
    for (int port = 0; port < size_of(inputs_); ++port) {
      drive(nets_of(inputs_[port]), words[port]);
    }
    simulator_.settle();
  }

  void check(const Words& words, std::size_t cycle) const {
    for (int port = 0; port < size_of(outputs_); ++port) {
      const Cell& output = outputs_[port].cell;
      const NetId valid = output.as<OutputPort>()->valid;
      const bool matters = valid == kNoNet || read(nets_of({netlist_, valid})) != 0;
      const std::int64_t found = output.format.wrap(read(nets_of(outputs_[port])));
      if (matters && found != words[port]) {
        throw CheckFailed(
            fmt::format("the synthesised gates give {} on {} in cycle {}, where {} is right, so "
                        "nothing is measured",
                        found, output.name, cycle, words[port]));
      }
    }
  }

  void tick() {
    Words read_words;
    for (auto& [ports, model] : memories_) {
      const bool reads = ports->count("read") == 0 || read(ports->at("read")) != 0;
      read_words.push_back(
          model.tick({read(ports->at("write")) != 0, read(ports->at("write_address"))},
                     read(ports->at("data")), {reads, read(ports->at("read_address"))}));
    }
    simulator_.drive(gates_.clock, true);
    // The edge must reach the gated clocks before the memories' outputs change.
    simulator_.settle_clocks();
    for (int memory = 0; memory < size_of(memories_); ++memory) {
      drive(memories_[memory].first->at("q"), read_words[memory]);
    }
    simulator_.settle();
    simulator_.drive(gates_.clock, false);
    simulator_.settle();
  }

  GateEnergy energy() const { return {simulator_.energy_pj(), simulator_.energy_pj(gates_.clock)}; }

 private:
  std::vector<int> nets_of(const PortField& field) const {
    const auto first = gates_.ports.at(field.port).begin() + field.low;
    return {first, first + field.width};
  }

  void drive(const std::vector<int>& nets, std::int64_t word) {
    for (int bit = 0; bit < size_of(nets); ++bit) {
      simulator_.drive(nets[bit], (word >> bit & 1) != 0);
    }
  }

  std::uint64_t read(const std::vector<int>& nets) const {
    std::uint64_t bits = 0;
    for (int bit = 0; bit < size_of(nets); ++bit) {
      bits |= simulator_.value(nets[bit]) ? std::uint64_t{1} << bit : 0;
    }
    return bits;
  }

  const GateNetlist& gates_;
  GateSimulator& simulator_;
  std::vector<PortField> inputs_;
  std::vector<PortField> outputs_;
  const Netlist& netlist_;
  std::vector<std::pair<const GateNetlist::Ports*, MemoryModel>> memories_;
};

}  // namespace

std::map<std::string, const Cell*> large_memories(const Netlist& netlist) {
  std::map<std::string, const Cell*> by_type;
  for (const Cell& cell : netlist.cells) {
    if (cell.is_large_memory()) {
      by_type[memory_module_name(Job::kModule, cell)] = &cell;
    }
  }
  return by_type;
}

GateEnergy simulate_gates(const Job& job, const GateNetlist& gates, GateSimulator& simulator) {
  GateBench bench(job.module.netlist, gates, simulator);
  // A flip-flop may hold its bit inverted, so the gates do not start as the engines do.
  for (const StartStep& step : start_steps(job.module)) {
    for (int cycle = 0; cycle < step.cycles; ++cycle) {
      bench.apply(step.inputs);
      bench.tick();
    }
  }
  bench.start_memories();
  const GateEnergy before = bench.energy();
  for (std::size_t cycle = 0; cycle < job.cycles.size(); ++cycle) {
    bench.apply(job.cycles[cycle].inputs);
    bench.check(job.cycles[cycle].outputs, cycle);
    bench.tick();
  }
  return {bench.energy().total_pj - before.total_pj, bench.energy().clock_pj - before.clock_pj};
}

}  // namespace dctsim
