#include <map>

#include "models/support/lists.h"
#include "tools/export/sum_parts.h"
#include "tools/export/syntax.h"

namespace dctsim {
namespace {

/// Decides what a module holds, and in which order, for every language. The results of synthesis
/// depend on that order.
class NetlistWalker {
 public:
  explicit NetlistWalker(Syntax& syntax)
      : syntax_(syntax), netlist_(syntax.netlist()), twins_(twin_places(netlist_)) {}

  ModuleText walk() {
    ModuleText text;
    const std::vector<ModulePort> ports = module_ports(netlist_);
    for (const ModulePort& port : ports) {
      text.ports += syntax_.port(port, &port == &ports.back());
    }
    if (syntax_.has_late_clock()) {
      // The clock is no net. Its copy is made like that of the reset, which is also a flag.
      PortField clock(netlist_, netlist_.reset);
      clock.port = netlist_.clock;
      copy_input(syntax_.clock_of(kNoNet), clock);
    }
    for (const NetId net : printed_nets(netlist_)) {
      if (!netlist_[net].is_port()) {
        declare(syntax_.name(net), net);
      }
      std::visit([&](const auto& function) { add(net, function); }, netlist_[net].function);
    }
    text.wrapped_instance = netlist_.wrapped ? instantiate(*netlist_.wrapped) : "";
    text.declarations = indented_group(scopes_[""].declarations);
    for (const std::string& scope : scope_order_) {
      text.declarations += indented_group(scopes_[scope].declarations);
    }
    text.logic = logic_in("");
    text.blocks = blocks_in("");
    return text;
  }

 private:
  struct Scope {
    std::string declarations;
    std::string statements;
    /// Register updates, by whether the registers are copies to keep, and then by their gate.
    std::map<std::pair<bool, NetId>, std::string> updates;
  };

  /// The ports of the wrapped netlist belong to the top scope.
  Scope& scope_of(NetId net) {
    const std::string scope = netlist_.is_wrapped(netlist_[net]) ? "" : netlist_[net].scope;
    if (!scope.empty()) {
      add_once(scope_order_, scope);
    }
    return scopes_[scope];
  }

  void declare(const std::string& name, NetId net) {
    scope_of(net).declarations += syntax_.signal(name, net);
  }

  void emit(NetId net, const std::string& statements) { scope_of(net).statements += statements; }

  void copy_input(const std::string& copy, const PortField& field) {
    declare(copy, field.net);
    emit(field.net, syntax_.input_copy(copy, field));
  }

  void add(NetId net, const InputPort& /*port*/) {
    if (syntax_.copies_input(netlist_[net])) {
      copy_input(syntax_.name(net), {netlist_, net});
    }
  }

  void add(NetId net, const OutputPort& port) {
    emit(net, syntax_.output({netlist_, net}, port.input));
  }

  void add(NetId net, const Adder& adder) {
    emit(net, netlist_[net].is_full_adder() ? syntax_.full_adder(net, adder)
                                            : syntax_.adder(net, adder, twins_[net]));
  }
  void add(NetId net, const Memory& memory) { emit(net, syntax_.memory(net, memory)); }
  void add(NetId net, const ClockGate& gate) { emit(net, syntax_.clock_gate(net, gate)); }

  void add(NetId net, const Operation& operation) {
    Texts operands;
    for (const auto& [wiring, width] : operation.operands) {
      const Role role = operation.role_of(size_of(operands));
      const bool is_flag = role == Role::kFlag || (role == Role::kWord && netlist_[net].is_control);
      const Bits bits = bits_of(netlist_, wiring, width);
      operands.push_back(is_flag ? syntax_.flag(bits[0]) : syntax_.word(bits));
    }
    emit(net, syntax_.operation(net, operation, operands));
  }

  void add(NetId net, Register reg) {
    reg.enable = reg.needs_logic_to_hold() ? reg.enable : kNoNet;
    const bool is_kept = reg.is_copy && reg.gate == kNoNet;
    scope_of(net).updates[{is_kept, reg.gate}] += syntax_.register_update(net, reg);
  }

  std::string instantiate(const Netlist::Wrapped& wrapped) {
    Connections ports = {{wrapped.clock, netlist_.clock}};
    for (const NetId net : wrapped.inputs) {
      ports.emplace_back(netlist_[net].name, syntax_.wrapped_signal(net, true));
    }
    for (const NetId net : wrapped.outputs) {
      declare(syntax_.name(net), net);
      ports.emplace_back(netlist_[net].name, syntax_.wrapped_signal(net, false));
    }
    return syntax_.wrapped_instance(wrapped.scope, ports);
  }

  std::string logic_in(const std::string& scope) {
    std::string text = scopes_[scope].statements;
    for (const auto& [domain, updates] : scopes_[scope].updates) {
      const auto [are_copies, gate] = domain;
      text += syntax_.process(syntax_.clock_of(gate), updates, are_copies);
    }
    return text;
  }

  std::string blocks_in(const std::string& parent) {
    const bool nests = syntax_.nests_scopes();
    std::string text;
    for (const std::string& scope : nests ? child_scopes(scope_order_, parent) : scope_order_) {
      text += syntax_.block(scope, logic_in(scope) + (nests ? blocks_in(scope) : ""));
    }
    return text;
  }

  Syntax& syntax_;
  const Netlist& netlist_;
  std::vector<std::uint64_t> twins_;
  std::map<std::string, Scope> scopes_;
  /// All scopes but the top one, in the order of their first cells.
  std::vector<std::string> scope_order_;
};

}  // namespace

std::string print_module(Syntax&& syntax) {
  return syntax.file(NetlistWalker(syntax).walk());
}

}  // namespace dctsim
