// The SystemC model as a user's platform sees it: modules with processes, and signals with events.

#include <gtest/gtest.h>

#include <list>

#include "models/design/architecture.h"
#include "models/rtl/circuit.h"
#include "models/support/dice.h"
#include "testbenches/tests/support/designs.h"
#include "testbenches/tests/support/wired_core.h"

namespace dctsim::test {
namespace {

using namespace sc_core;

/// Plain, deep, gated, folded and wrapped cores, and an encoder with its memories.
std::vector<Design> one_of_each_kind() {
  DesignOptions deep;
  deep.stages = 7;
  DesignOptions gated = named("pruned-mrdct", 8, 2);
  gated.buffer = "addressed";
  gated.clock_gating = true;
  gated.target = "osu018";
  DesignOptions folded = named("lodct", 8, 2);
  folded.lanes = 2;
  DesignOptions encoder;
  encoder.encoder = "grey";
  encoder.frame = "16x8";
  return {Design(),       Design(deep),    Design(gated),
          Design(folded), Design(encoder), with_axi_stream(Design())};
}

int processes_of(const std::string& module) {
  const sc_object* const found = sc_find_object(module.c_str());
  if (found == nullptr) {
    return 0;
  }
  const std::vector<sc_object*>& children = found->get_child_objects();
  return std::count_if(children.begin(), children.end(), [](const sc_object* child) {
    return std::string(child->kind()) == "sc_method_process";
  });
}

/// Waits on a signal, and keeps the last value that an event told it of.
template <typename Value>
class Listener {
 public:
  explicit Listener(const sc_signal<Value>& signal) : signal_(signal), heard_(signal.read()) {
    sc_spawn_options options;
    options.spawn_method();
    options.dont_initialize();
    options.set_sensitivity(&signal.value_changed_event());
    sc_spawn([this] { hear(); }, nullptr, &options);
  }

  bool is_up_to_date() const { return heard_ == signal_.read(); }
  const char* name() const { return signal_.name(); }
  int changes = 0;
  int false_alarms = 0;

 private:
  void hear() {
    ++(std::exchange(heard_, signal_.read()) == signal_.read() ? false_alarms : changes);
  }

  const sc_signal<Value>& signal_;
  Value heard_;
};

/// A circuit, with a listener on each of its signals.
struct HeardCircuit {
  explicit HeardCircuit(const Netlist& netlist)
      : circuit(sc_gen_unique_name("circuit"), netlist, false) {
    for (const sc_object* child : circuit.get_child_objects()) {
      if (const auto* word = dynamic_cast<const sc_signal<std::int64_t>*>(child)) {
        words.emplace_back(*word);
      } else if (const auto* flag = dynamic_cast<const sc_signal<bool>*>(child)) {
        flags.emplace_back(*flag);
      }
    }
  }

  void drive(Dice& dice, bool is_reset) {
    circuit.set_reset(is_reset);
    for (auto& flag : circuit.inputs.flags) {
      flag.write(!is_reset && dice.chance(0.9));
    }
    for (auto& word : circuit.inputs.words) {
      word.write(dice.between(0, 127));
    }
  }

  template <typename Visit>
  void for_each_listener(Visit visit) const {
    std::for_each(words.begin(), words.end(), visit);
    std::for_each(flags.begin(), flags.end(), visit);
  }

  Circuit circuit;
  std::list<Listener<std::int64_t>> words;
  std::list<Listener<bool>> flags;
};

TEST(RtlModel, EveryCellIsAModuleWithAProcessOfItsOwn) {
  const std::vector<Design> designs = one_of_each_kind();
  std::list<Circuit> circuits;
  std::map<std::string, int> kinds;
  for (const Design& design : designs) {
    const Netlist& netlist = design.architecture().netlist;
    const Circuit& circuit = circuits.emplace_back(sc_gen_unique_name("circuit"), netlist, false);
    for (const Cell& cell : netlist.cells) {
      if (!cell.is_port()) {
        const std::string module = cell.scope.empty() ? cell.name + "_driver" : cell.path();
        EXPECT_EQ(processes_of(circuit.name() + ("." + module)), 1) << module;
        ++kinds[kind_name(cell)];
      }
    }
  }
  for (const char* kind : {"adder", "register", "memory", "clock gate", "multiplexer"}) {
    EXPECT_GT(kinds[kind], 0) << kind;
  }
}

TEST(RtlModel, EveryChangeOfANetRaisesItsEventAndNothingElseDoes) {
  const std::vector<Design> designs = one_of_each_kind();
  std::list<HeardCircuit> circuits;
  for (const Design& design : designs) {
    circuits.emplace_back(design.architecture().netlist);
  }
  Dice dice(1);
  for (int edge = 0; edge < 1200; ++edge) {
    for (HeardCircuit& heard : circuits) {
      heard.circuit.clock.write(edge % 2 == 1);
      if (edge % 2 == 0) {
        heard.drive(dice, edge == 0);
      }
    }
    sc_start(1, SC_NS);
    for (const HeardCircuit& heard : circuits) {
      heard.for_each_listener([&](const auto& listener) {
        ASSERT_TRUE(listener.is_up_to_date()) << listener.name() << " at edge " << edge;
        ASSERT_EQ(listener.false_alarms, 0) << listener.name();
      });
    }
    ASSERT_FALSE(HasFailure());
  }
  auto design = designs.begin();
  for (const HeardCircuit& heard : circuits) {
    // A register that only an output reads shares that output's signal.
    const Netlist& netlist = (design++)->architecture().netlist;
    const int shared = size_of(netlist.outputs.words) + size_of(netlist.outputs.flags);
    EXPECT_GE(size_of(heard.words) + size_of(heard.flags), netlist.size() - shared);
    int moving = 0;
    heard.for_each_listener([&](const auto& listener) { moving += listener.changes > 0; });
    EXPECT_GT(moving, 0.8 * netlist.size());
  }
}

TEST(RtlModel, AThreadThatWaitsOnAnInnerNetWakes) {
  WiredCore pins{Design()};
  const auto* const sum =
      dynamic_cast<sc_signal_in_if<std::int64_t>*>(sc_find_object("core.stage1_add_0"));
  ASSERT_NE(sum, nullptr);
  std::vector<std::int64_t> seen;
  sc_spawn([&] {
    while (true) {
      wait(sum->value_changed_event());
      seen.push_back(sum->read());
    }
  });
  for (const int sample : {3, 3, -50}) {
    std::for_each(pins.x.begin(), pins.x.end(), [&](auto& input) { input.write(sample); });
    for (const bool level : {false, true}) {
      pins.clk.write(level);
      sc_start(1, SC_NS);
    }
  }
  EXPECT_EQ(seen, (std::vector<std::int64_t>{6, -100}));
}

TEST(RtlModel, LogicHasSettledBeforeAClockThatRisesAtTimeZero) {
  const std::vector<Design> designs = one_of_each_kind();
  std::list<Circuit> circuits;
  std::vector<std::pair<Probe, std::int64_t>> first_values;
  const auto value_of = [](const Probe& net) { return net.bit ? *net.bit : *net.word; };
  for (const Design& design : designs) {
    const Netlist& netlist = design.architecture().netlist;
    const Circuit& circuit =
        circuits.emplace_back(sc_gen_unique_name("circuit"), netlist, netlist.is_reset_low);
    const std::vector<Probe> nets = circuit.nets().all_probes();
    for (NetId net = 0; net < netlist.size(); ++net) {
      if (!netlist[net].is_port()) {
        first_values.emplace_back(nets[net], value_of(nets[net]));
      }
    }
  }
  sc_start(1, SC_NS);
  for (const auto& [net, first] : first_values) {
    EXPECT_EQ(value_of(net), first) << net.path;
  }
}

}  // namespace
}  // namespace dctsim::test
