#include "tools/synthesis/clock_network.h"

#include <algorithm>
#include <utility>

#include "models/support/bits.h"
#include "models/support/fail.h"
#include "models/support/text.h"
#include "tools/liberty/writer.h"

namespace dctsim {
namespace {

/// The pin of a function that has one variable, such as `!CLK`.
int pin_in(const liberty::Logic& literal) {
  return trailing_zeros(literal.support());
}

std::string name_of(const liberty::Cell& cell, int pin) {
  return liberty::tool_name(cell.variables[pin]);
}

/// A copy of the netlist's first flip-flop, which takes `data`, and drives `output` or nothing.
GateNetlist::Gate flip_flop(const GateNetlist& gates, const std::vector<CellInstance>& cells,
                            const std::string& name, int data, int output = CellInstance::kOpen) {
  const auto found = std::find_if(cells.begin(), cells.end(), [](const CellInstance& instance) {
    return instance.cell->is_flip_flop();
  });
  const liberty::Cell& cell = *found->cell;
  GateNetlist::Gate gate = gates.gates[found - cells.begin()];
  gate.name = name;
  for (int pin = 0; pin < size_of(cell.pins); ++pin) {
    if (cell.pins[pin].function) {
      gate.pins.erase(name_of(cell, pin));
    }
    if (cell.pins[pin].function && output != CellInstance::kOpen) {
      gate.pins[name_of(cell, pin)] = std::exchange(output, CellInstance::kOpen);
    }
  }
  gate.pins[name_of(cell, pin_in(cell.flip_flop.value().next_state))] = data;
  return gate;
}

}  // namespace

std::string latch_command(const liberty::Library& library) {
  if (!library.latch) {
    fail("--clock-gating needs a latch with just an enable and data, and the library {} has none",
         library.name);
  }
  const bool opens_low = library.latch->flip_flop.value().clock.holds(0);
  return fmt::format("dfflegalize -cell $_DLATCH_{}_ x; ", opens_low ? 'N' : 'P');
}

void map_latches(GateNetlist& gates, const liberty::Cell& latch) {
  const liberty::FlipFlop& state = latch.flip_flop.value();
  for (GateNetlist::Gate& gate : gates.gates) {
    if (starts_with(gate.type, "$_DLATCH_")) {
      gate = {liberty::tool_name(latch.name),
              {{name_of(latch, pin_in(state.clock)), gate.pins.at("E")},
               {name_of(latch, pin_in(state.next_state)), gate.pins.at("D")},
               {name_of(latch, latch.data_output().value()), gate.pins.at("Q")}},
              gate.name};
    }
  }
}

std::set<int> clock_nets(const GateNetlist& gates, const std::vector<CellInstance>& cells) {
  std::set<int> nets = {gates.clock};
  const auto is_clock = [&](int net) { return nets.count(net) > 0; };
  for (std::size_t known = 0; known < nets.size();) {
    known = nets.size();
    for (const auto& [cell, pins] : cells) {
      if (cell->flip_flop || std::none_of(pins.begin(), pins.end(), is_clock)) {
        continue;
      }
      for (int pin = 0; pin < size_of(pins); ++pin) {
        if (cell->pins[pin].function && pins[pin] != CellInstance::kOpen) {
          nets.insert(pins[pin]);
        }
      }
    }
  }
  return nets;
}

GateNetlist timing_netlist(GateNetlist gates, const std::vector<CellInstance>& cells) {
  for (int index = 0; index < size_of(cells); ++index) {
    const liberty::Cell& cell = *cells[index].cell;
    if (cell.is_flip_flop()) {
      gates.gates[index].pins[name_of(cell, pin_in(cell.flip_flop.value().clock))] = gates.clock;
    }
  }
  for (int index = 0; index < size_of(cells); ++index) {
    const auto& [cell, nets] = cells[index];
    if (cell->flip_flop && cell->is_latch()) {
      gates.gates[index] = flip_flop(gates, cells, gates.gates[index].name,
                                     nets[pin_in(cell->flip_flop->next_state)]);
    }
  }
  for (const GateNetlist::Macro& macro : gates.macros) {
    for (const auto& [port, nets] : macro.ports) {
      for (const int net : port == "clk" ? std::vector<int>() : nets) {
        gates.gates.push_back(port == "q" ? flip_flop(gates, cells, macro.name, 0, net)
                                          : flip_flop(gates, cells, macro.name, net));
      }
    }
  }
  return gates;
}

}  // namespace dctsim
