#include "models/netlist/order.h"

#include "models/support/lists.h"

namespace dctsim {
namespace {

/// A built adder counts as reading its operands, even one that its parts have no need of.
std::vector<NetId> sources_of(const Cell& cell) {
  std::vector<NetId> sources = nets_read_by(cell);
  if (cell.built_adder) {
    const std::vector<NetId> operands = nets_read_by({"", "", cell.format, *cell.built_adder});
    sources.insert(sources.begin(), operands.begin(), operands.end());
  }
  return sources;
}

/// The named cells, and all that they read.
std::vector<bool> needed_cells(const Netlist& netlist,
                               const std::vector<std::vector<NetId>>& sources) {
  std::vector<bool> is_needed(netlist.size());
  std::vector<NetId> waiting;
  for (NetId net = 0; net < netlist.size(); ++net) {
    if (!netlist[net].is_anonymous) {
      waiting.push_back(net);
    }
  }
  while (!waiting.empty()) {
    const NetId net = waiting.back();
    waiting.pop_back();
    if (!is_needed[net]) {
      is_needed[net] = true;
      waiting.insert(waiting.end(), sources[net].begin(), sources[net].end());
    }
  }
  return is_needed;
}

/// The cells to keep, by their old numbers, in their new order.
std::vector<NetId> new_order(const Netlist& netlist) {
  const std::vector<std::vector<NetId>> sources = mapped(netlist.cells, sources_of);
  std::vector<bool> is_due = needed_cells(netlist, sources);
  std::vector<NetId> order;
  const std::function<void(NetId)> place = [&](NetId net) {
    if (!is_due[net]) {
      return;
    }
    is_due[net] = false;
    if (!holds_state(netlist[net])) {
      std::for_each(sources[net].begin(), sources[net].end(), std::cref(place));
    }
    order.push_back(net);
  };
  for (NetId net = 0; net < netlist.size(); ++net) {
    place(net);
  }
  return order;
}

}  // namespace

void renumber(Cell& cell, const std::function<NetId(NetId)>& number_of) {
  const auto nets = [&](std::initializer_list<NetId*> all) {
    for (NetId* net : all) {
      *net = *net == kNoNet ? kNoNet : number_of(*net);
    }
  };
  const auto wirings = [&](std::initializer_list<Wiring*> all) {
    for (Wiring* wiring : all) {
      for (Wiring::Piece& piece : wiring->pieces) {
        nets({&piece.tap.source});
      }
    }
  };
  const ByKind change{
      [](InputPort&) {},
      [&](OutputPort& port) {
        wirings({&port.input});
        nets({&port.valid});
      },
      [&](Adder& adder) {
        wirings({&adder.left, &adder.right, &adder.carry});
      },
      [&](Operation& operation) {
        for (Operand& operand : operation.operands) {
          wirings({&operand.wiring});
        }
      },
      [&](Register& reg) {
        wirings({&reg.input});
        nets({&reg.enable, &reg.reset, &reg.gate});
      },
      [&](Memory& memory) {
        wirings({&memory.write.address, &memory.data, &memory.read.address});
        nets({&memory.write.enable, &memory.read.enable});
      },
      [&](ClockGate& gate) { nets({&gate.enable}); },
  };
  std::visit(change, cell.function);
  nets({&cell.part_of});
  if (cell.built_adder) {
    change(*cell.built_adder);
  }
}

void put_in_order(Netlist& netlist) {
  const std::vector<NetId> order = new_order(netlist);
  if (size_of(order) == netlist.size() && std::is_sorted(order.begin(), order.end())) {
    return;
  }
  std::vector<NetId> numbers(netlist.size(), kNoNet);
  std::vector<Cell> cells;
  for (const NetId net : order) {
    numbers[net] = size_of(cells);
    cells.push_back(std::move(netlist.cells[net]));
  }
  const auto number_of = [&](NetId net) { return numbers[net]; };
  for (Cell& cell : cells) {
    renumber(cell, number_of);
  }
  netlist.cells = std::move(cells);
  netlist.reset = number_of(netlist.reset);
  netlist.ports = mapped(netlist.ports, number_of);
  if (netlist.wrapped) {
    netlist.wrapped->inputs = mapped(netlist.wrapped->inputs, number_of);
    netlist.wrapped->outputs = mapped(netlist.wrapped->outputs, number_of);
  }
}

}  // namespace dctsim
