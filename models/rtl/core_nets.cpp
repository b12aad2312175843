#include "models/rtl/core_nets.h"

#include <functional>

#include "models/rtl/cells.h"
#include "models/support/lists.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

/// A level of the hierarchy, such as one stage. Whatever `fill` makes becomes its children.
class Scope : public sc_core::sc_module {
 public:
  Scope(const sc_core::sc_module_name& name, const std::function<void()>& fill) : sc_module(name) {
    fill();
  }
};

/// The register that an output shows whole; or none.
NetId register_behind(const Netlist& netlist, const Cell& port) {
  const Wiring& input = port.as<OutputPort>()->input;
  if (!input.is_one_tap() || input.pieces.front().tap.shift != 0) {
    return kNoNet;
  }
  const NetId net = input.pieces.front().tap.source;
  const Cell& source = netlist[net];
  const bool is_same = source.format.width == port.format.width &&
                       source.format.is_signed == port.format.is_signed &&
                       source.is_control == port.is_control;
  return is_same && source.as<Register>() != nullptr ? net : kNoNet;
}

/// By net: its value while all state and every input is 0. Signals start so, since an sc_clock may
/// rise at time 0, before any logic could settle.
std::vector<rtl::Word> values_at_rest(const Netlist& netlist) {
  std::vector<rtl::Word> values(netlist.size());
  const auto read = [&](const Wiring& wiring) {
    std::uint64_t bits = wiring.ones;
    for (const Wiring::Piece& piece : wiring.pieces) {
      bits |= piece.of(values[piece.tap.source]);
    }
    return bits;
  };
  for (NetId net = 0; net < netlist.size(); ++net) {
    const Cell& cell = netlist[net];
    if (const auto* adder = cell.as<Adder>()) {
      values[net] = cell.format.wrap(
          sum_of(read(adder->left), read(adder->right), read(adder->carry), adder->subtract));
    } else if (const auto* operation = cell.as<Operation>()) {
      const auto read_operand = [&](int at) { return read(operation->operands[at].wiring); };
      values[net] = cell.format.wrap(evaluate(*operation, read_operand));
    }
  }
  return values;
}

}  // namespace

CoreNets::CoreNets(const Netlist& netlist, const rtl::Pins& pins)
    : netlist_(netlist),
      clock_(pins.clock),
      nets_(netlist.size()),
      is_driven_directly_(netlist.size()) {
  nets_[netlist.reset].bit = pins.reset;
  take_pins(netlist.inputs, pins.inputs, nets_);
  take_pins(netlist.outputs, pins.outputs, nets_);
  give_outputs_to_registers();
  make_signals();
  build_scope("", netlist.scopes());
}

CoreNets::~CoreNets() = default;

void CoreNets::take_pins(const Netlist::Side& ports, const rtl::Pins::Side& pins,
                         std::vector<Net>& nets) {
  for (std::size_t index = 0; index < pins.flags.size(); ++index) {
    nets[ports.flags.at(index)].bit = pins.flags[index];
  }
  for (std::size_t index = 0; index < pins.words.size(); ++index) {
    nets[ports.words.at(index)].word = pins.words[index];
  }
}

/// A register that only an output reads drives that output's pin itself.
void CoreNets::give_outputs_to_registers() {
  std::vector<int> uses(netlist_.size());
  for (const Cell& cell : netlist_.cells) {
    for (const NetId source : nets_read_by(cell)) {
      ++uses[source];
    }
  }
  for (const NetId port : netlist_.ports) {
    const bool is_output = netlist_[port].as<OutputPort>() != nullptr;
    const NetId reg = is_output ? register_behind(netlist_, netlist_[port]) : kNoNet;
    if (reg != kNoNet && uses[reg] == 1) {
      nets_[reg] = nets_[port];
      is_driven_directly_[port] = true;
    }
  }
}

void CoreNets::make_signals() {
  const std::vector<rtl::Word> first_values = values_at_rest(netlist_);
  for (NetId net = 0; net < netlist_.size(); ++net) {
    if (nets_[net].word.exists() || nets_[net].bit.exists()) {
      continue;
    }
    const std::string name = flat_name(netlist_[net].path());
    if (netlist_[net].as<ClockGate>() != nullptr) {
      nets_[net].bit = gated_clocks_.emplace_back(name.c_str());
    } else if (netlist_[net].is_control) {
      nets_[net].bit = bits_.emplace_back(name.c_str(), first_values[net] != 0);
    } else {
      nets_[net].word = words_.emplace_back(name.c_str(), first_values[net]);
    }
  }
}

void CoreNets::build_scope(const std::string& scope, const std::vector<std::string>& all_scopes) {
  for (NetId net = 0; net < netlist_.size(); ++net) {
    if (netlist_[net].scope == scope) {
      std::visit([&](const auto& function) { build(net, function); }, netlist_[net].function);
    }
  }
  for (const std::string& child : child_scopes(all_scopes, scope)) {
    auto module = std::make_unique<Scope>(split(child, '.').back().c_str(),
                                          [&] { build_scope(child, all_scopes); });
    modules_.push_back(std::move(module));
  }
}

template <typename Module, typename... Arguments>
Module& CoreNets::make(NetId net, const Arguments&... arguments) {
  const Cell& cell = netlist_[net];
  // In the top scope, the port or the signal has the plain name.
  const std::string name = cell.scope.empty() ? cell.name + "_driver" : cell.name;
  auto module = std::make_unique<Module>(name.c_str(), arguments...);
  Module& made = *module;
  modules_.push_back(std::move(module));
  return made;
}

void CoreNets::build(NetId net, const OutputPort& /*port*/) {
  if (!is_driven_directly_[net]) {
    build(net, Operation{Op::kWire, inputs_of(netlist_[net])});
  }
}

void CoreNets::build(NetId net, const Adder& adder) {
  auto& module = make<rtl::AdderModule>(net, netlist_, adder, netlist_[net].format);
  connect(module.left);
  connect(module.right);
  connect(module.carry);
  connect(module.sum, net);
}

template <typename Value>
void CoreNets::build_operation(NetId net, const Operation& operation) {
  auto& module = make<rtl::OperationModule<Value>>(net, netlist_, operation, netlist_[net].format);
  for (const auto& operand : module.in) {
    connect(*operand);
  }
  connect(module.out, net);
}

void CoreNets::build(NetId net, const Operation& operation) {
  if (netlist_[net].is_control) {
    build_operation<bool>(net, operation);
  } else {
    build_operation<rtl::Word>(net, operation);
  }
}

template <typename Value>
void CoreNets::build_register(NetId net, const Register& reg) {
  auto& module = make<rtl::RegisterModule<Value>>(net, netlist_, reg, netlist_[net].format);
  (reg.gate == kNoNet ? clock_ : nets_[reg.gate].bit).feed(module.clk);
  connect(module.enable.get(), reg.enable);
  connect(module.reset.get(), reg.reset);
  connect(module.d);
  connect(module.q, net);
}

void CoreNets::build(NetId net, const Register& reg) {
  if (netlist_[net].is_control) {
    build_register<bool>(net, reg);
  } else {
    build_register<rtl::Word>(net, reg);
  }
}

void CoreNets::build(NetId net, const Memory& memory) {
  auto& module = make<rtl::MemoryModule>(net, netlist_, memory, netlist_[net]);
  clock_.feed(module.clk);
  connect(&module.write, memory.write.enable);
  connect(module.write_address);
  connect(module.data);
  connect(module.read.get(), memory.read.enable);
  connect(module.read_address);
  connect(module.q, net);
}

void CoreNets::build(NetId net, const ClockGate& gate) {
  auto& module = make<rtl::ClockGateModule>(net);
  clock_.feed(module.clk);
  connect(&module.enable, gate.enable);
  connect(module.gated, net);
}

void CoreNets::connect(rtl::WiredIn& port) {
  for (const NetId net : port.words()) {
    nets_[net].word.feed(port);
  }
  for (const NetId net : port.flags()) {
    nets_[net].bit.feed(port.flag_port());
  }
}

/// The port is null if the module has none.
void CoreNets::connect(sc_core::sc_in<bool>* port, NetId net) {
  if (port != nullptr) {
    nets_[net].bit.feed(*port);
  }
}

void CoreNets::add_trace_file(sc_core::sc_trace_file* file) {
  if (sc_core::sc_start_of_simulation_invoked()) {
    SC_REPORT_WARNING("/dctsim/trace_nets",
                      "nets cannot be traced once the simulation has started");
  } else if (file == nullptr) {
    trace_files_.clear();
  } else {
    add_once(trace_files_, file);
  }
}

void CoreNets::start_traces(const std::vector<Probe>& probes) const {
  for (sc_core::sc_trace_file* file : trace_files_) {
    for (const Probe& probe : probes) {
      probe.trace(file);
    }
  }
}

Probe CoreNets::Net::probe(const std::string& root, const Cell& cell) const {
  return {root + "." + cell.path(), cell.format, cell.is_control ? nullptr : &word.value(),
          cell.is_control ? &bit.value() : nullptr, cell.as<ClockGate>() != nullptr};
}

std::vector<Probe> CoreNets::all_probes(const std::string& root) const {
  std::vector<Probe> all(netlist_.size());
  for (NetId net = 0; net < netlist_.size(); ++net) {
    all[net] = nets_[net].probe(root, netlist_[net]);
  }
  return all;
}

std::vector<Probe> CoreNets::probes(const std::string& root) const {
  const std::vector<Probe> all = all_probes(root);
  std::vector<Probe> shown;
  for (NetId net = 0; net < netlist_.size(); ++net) {
    if (!netlist_[net].is_anonymous) {
      shown.push_back(all[net]);
    }
  }
  return shown;
}

}  // namespace dctsim
