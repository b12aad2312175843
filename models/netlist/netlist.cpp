#include "models/netlist/netlist.h"

#include <algorithm>
#include <set>

#include "models/support/fail.h"
#include "models/support/lists.h"
#include "models/support/text.h"

namespace dctsim {

BusLane Cell::lane() const {
  if (const auto* input = as<InputPort>()) {
    return input->lane;
  }
  return as<OutputPort>() != nullptr ? as<OutputPort>()->lane : BusLane{};
}

NetId Netlist::find(const std::string& path) const {
  for (NetId net = 0; net < size(); ++net) {
    if (cells[net].path() == path) {
      return net;
    }
  }
  fail("the netlist has no cell named {}", path);
}

int Netlist::flag_index(const Side& side, const std::string& name) const {
  const auto is_named = [&](NetId net) { return cells[net].name == name; };
  const auto found = std::find_if(side.flags.begin(), side.flags.end(), is_named);
  return found == side.flags.end() ? -1 : static_cast<int>(found - side.flags.begin());
}

bool Netlist::is_wrapped(const Cell& cell) const {
  return wrapped && starts_with(cell.scope + ".", wrapped->scope + ".");
}

int Netlist::register_bits() const {
  return total_of(cells, dctsim::register_bits);
}

int Netlist::memory_bits() const {
  return total_of(cells,
                  [](const Cell& cell) { return cell.is_large_memory() ? cell.memory_bits() : 0; });
}

std::vector<std::string> Netlist::scopes() const {
  std::vector<std::string> names;
  for (const Cell& cell : cells) {
    if (!cell.scope.empty() &&
        std::find(names.rbegin(), names.rend(), cell.scope) == names.rend()) {
      names.push_back(cell.scope);
    }
  }
  return names;
}

std::string flat_name(const std::string& path) {
  return replaced(path, ".", "_");
}

std::vector<std::string> child_scopes(const std::vector<std::string>& scopes,
                                      const std::string& parent) {
  const std::string prefix = parent.empty() ? "" : parent + ".";
  std::vector<std::string> children;
  for (const std::string& scope : scopes) {
    if (starts_with(scope, prefix)) {
      add_once(children, scope.substr(0, scope.find('.', prefix.size())));
    }
  }
  return children;
}

std::vector<Operand> inputs_of(const Cell& cell) {
  using Inputs = std::vector<Operand>;
  const int width = cell.format.width;
  const ByKind list{
      [](const InputPort&) { return Inputs(); },
      [&](const OutputPort& port) {
        return Inputs{{port.input, width}};
      },
      [&](const Adder& adder) {
        return Inputs{{adder.left, width}, {adder.right, width}, {adder.carry, 1}};
      },
      [](const Operation& operation) { return operation.operands; },
      [&](const Register& reg) {
        return Inputs{{reg.input, width}, {reg.enable, 1}, {reg.reset, 1}};
      },
      [&](const Memory& memory) {
        return Inputs{{memory.write.enable, 1},
                      {memory.write.address, memory.address_bits()},
                      {memory.data, width},
                      {memory.read.enable, 1},
                      {memory.read.address, memory.address_bits()}};
      },
      [](const ClockGate& gate) {
        return Inputs{{gate.enable, 1}};
      },
  };
  return std::visit(list, cell.function);
}

std::vector<NetId> nets_read_by(const Cell& cell) {
  std::vector<NetId> nets;
  for (const Operand& input : inputs_of(cell)) {
    for (const Wiring::Piece& piece : input.wiring.pieces) {
      nets.push_back(piece.tap.source);
    }
  }
  return nets;
}

std::vector<NetId> fan_in(const Netlist& netlist, NetId net) {
  std::set<NetId> found;
  for (std::vector<NetId> open = nets_read_by(netlist[net]); !open.empty();) {
    const NetId source = open.back();
    open.pop_back();
    if (found.insert(source).second && !holds_state(netlist[source])) {
      const std::vector<NetId> further = nets_read_by(netlist[source]);
      open.insert(open.end(), further.begin(), further.end());
    }
  }
  return {found.begin(), found.end()};
}

bool holds_state(const Cell& cell) {
  const ByKind answer{
      [](const InputPort&) { return false; }, [](const OutputPort&) { return false; },
      [](const Adder&) { return false; },     [](const Operation&) { return false; },
      [](const Register&) { return true; },   [](const Memory&) { return true; },
      [](const ClockGate&) { return false; },
  };
  return std::visit(answer, cell.function);
}

int register_bits(const Cell& cell) {
  if (const auto* memory = cell.as<Memory>(); memory != nullptr && !cell.is_large_memory()) {
    // A transparent memory registers its read address, and any other its read data.
    return cell.memory_bits() +
           (memory->is_transparent ? memory->address_bits() : cell.format.width);
  }
  return cell.as<Register>() != nullptr ? cell.format.width : 0;
}

NetId own_table(const Netlist& netlist, NetId reg) {
  const auto* state = netlist[reg].as<Register>();
  const NetId next = state == nullptr ? kNoNet : state->input.whole_net();
  if (next == kNoNet || !netlist[next].is_operation(Op::kTable)) {
    return kNoNet;
  }
  const Operand& address = netlist[next].as<Operation>()->operands.front();
  const Format& format = netlist[reg].format;
  const bool has_same_bits = !format.is_signed && !netlist[next].format.is_signed &&
                             address.width == format.width &&
                             netlist[next].format.width == format.width;
  return has_same_bits && address.wiring.whole_net() == reg ? next : kNoNet;
}

bool is_own_table(const Netlist& netlist, NetId table) {
  if (!netlist[table].is_operation(Op::kTable)) {
    return false;
  }
  const std::vector<NetId> sources = nets_read_by(netlist[table]);
  return sources.size() == 1 && own_table(netlist, sources.front()) == table;
}

const char* kind_name(const Cell& cell) {
  const ByKind name{
      [](const InputPort&) { return "port"; },
      [](const OutputPort&) { return "port"; },
      [](const Adder&) { return "adder"; },
      [](const Operation& operation) { return traits_of(operation.op).kind; },
      [](const Register&) { return "register"; },
      [](const Memory&) { return "memory"; },
      [](const ClockGate&) { return "clock gate"; },
  };
  return cell.built_adder ? "adder" : std::visit(name, cell.function);
}

Netlist with_fault(Netlist netlist, const std::string& adder_name) {
  std::string example;
  for (Cell& cell : netlist.cells) {
    const Adder* adder = cell.built_adder ? &*cell.built_adder : cell.as<Adder>();
    if (adder == nullptr || cell.is_full_adder()) {
      continue;
    }
    if (adder_name == cell.name || adder_name == cell.path() ||
        adder_name == "core." + cell.path()) {
      Adder faulty = *adder;
      faulty.subtract = !faulty.subtract;
      faulty.first_logic_bit = 0;
      faulty.kind = AdderKind::kInferred;
      cell.function = faulty;
      return netlist;
    }
    example = fmt::format("; one of them is {}", cell.path());
  }
  fail("--fault {} names none of this design's adders{}", excerpt(adder_name), example);
}

}  // namespace dctsim
