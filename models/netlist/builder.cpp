#include "models/netlist/builder.h"

#include "models/netlist/adder_parts.h"
#include "models/netlist/order.h"
#include "models/netlist/verifier.h"
#include "models/support/fail.h"

namespace dctsim {
namespace {

Operation wire_of(const Wiring& input, int width) {
  return {Op::kWire, {{input, width}}, {}};
}

/// Numbers the anonymous cells of each scope. A whole adder always shows in the waveform.
void name_anonymous_cells(Netlist& netlist) {
  std::map<std::string, int> counts;
  for (Cell& cell : netlist.cells) {
    if (cell.is_anonymous) {
      const auto* operation = cell.as<Operation>();
      const char* adder = cell.is_full_adder() ? "full_adder" : "sum";
      cell.is_anonymous = operation != nullptr || cell.is_full_adder();
      cell.name = fmt::format("{}_{}", operation != nullptr ? traits_of(operation->op).name : adder,
                              counts[cell.scope]++);
    }
  }
}

/// Registers do the same, and GHDL cannot synthesise a memory of one word.
Signal one_word_memory(Builder& builder, const std::string& name,
                       const Builder::MemoryPorts& ports) {
  Signal stored = builder.reg(name + (ports.is_transparent ? "" : "_word"), ports.data.format);
  builder.drive_if(ports.write_enable, stored, ports.data);
  if (ports.is_transparent) {
    return stored;
  }
  Signal read = builder.reg(name, ports.data.format);
  builder.drive_if(ports.read_enable, read, stored);
  return read;
}

void sort_ports(Netlist& netlist) {
  for (const NetId net : netlist.ports) {
    const Cell& port = netlist[net];
    Netlist::Side& side = port.as<InputPort>() != nullptr ? netlist.inputs : netlist.outputs;
    if (net != netlist.reset) {
      (port.is_control ? side.flags : side.words).push_back(net);
    }
  }
}

}  // namespace

Builder::Scope::Scope(Builder& builder, const std::string& name)
    : builder_(builder), outer_(builder.scope_) {
  builder.scope_ += (outer_.empty() ? "" : ".") + name;
}

Builder::Builder(const ClockAndReset& names) {
  netlist_.clock = names.clock;
  netlist_.is_reset_low = names.is_reset_low;
  netlist_.reset = whole_net(input(names.reset));
}

NetId Builder::add(const std::string& name, const Format& format, Function function,
                   bool is_control, int readers) {
  netlist_.cells.push_back({scope_, name, format, std::move(function), is_control, readers});
  return netlist_.size() - 1;
}

Signal Builder::anonymous(const Format& format, Function function) {
  const auto* operation = std::get_if<Operation>(&function);
  const bool is_adder = operation == nullptr;
  const bool is_flag =
      !is_adder && format.is_one_plain_bit() && !traits_of(operation->op).mixes_bits;
  const NetId net = add("", format, std::move(function), is_flag);
  netlist_.cells[net].is_anonymous = true;
  if (is_adder) {
    for (const NetId operand : nets_read_by(netlist_[net])) {
      ++netlist_.cells[operand].readers;
    }
  }
  return signal(net);
}

Signal Builder::signal(NetId net) {
  const Format& format = netlist_[net].format;
  return {this, format, bits_of(netlist_, net, format.width)};
}

/// The net that a signal is all of, and nothing else; or kNoNet.
NetId Builder::whole_net(const Signal& value) const {
  const NetId net = value.bits.front().net;
  const bool is_whole = net != kNoNet && netlist_[net].format.is_signed == value.format.is_signed &&
                        value.bits == bits_of(netlist_, net, netlist_[net].format.width);
  return is_whole ? net : kNoNet;
}

NetId Builder::flag(const Signal& value) {
  if (value.width() != 1) {
    fail("an enable in the scope '{}' has {} bits, and must have one", scope_, value.width());
  }
  const NetId net = whole_net(value);
  return net != kNoNet && netlist_[net].is_control
             ? net
             : whole_net(anonymous({}, wire_of(wiring(value), 1)));
}

Signal Builder::reset() {
  if (!reset_) {
    reset_ = netlist_.is_reset_low ? named("in_reset", ~reset_port()) : reset_port();
  }
  return *reset_;
}

Signal Builder::declare(const std::string& name, const Format& format, Function function) {
  const NetId net = add(name, format, std::move(function), format.is_one_plain_bit());
  undriven_.insert(net);
  return signal(net);
}

Signal Builder::input(const std::string& name, const Format& format, const BusLane& lane) {
  const bool is_flag = format.is_one_plain_bit() && lane.bus.empty();
  return signal(netlist_.ports.emplace_back(add(name, format, InputPort{lane}, is_flag)));
}

Signal Builder::output(const std::string& name, const Format& format, const BusLane& lane) {
  Signal port = declare(name, format, OutputPort{{}, lane});
  netlist_.ports.push_back(whole_net(port));
  netlist_.cells.back().is_control &= lane.bus.empty();
  return port;
}

void Builder::qualify(const Signal& output, const Signal& valid) {
  std::get<OutputPort>(netlist_.cells.at(whole_net(output)).function).valid = whole_net(valid);
}

Signal Builder::wire(const std::string& name, const Format& format) {
  return declare(name, format, wire_of({}, format.width));
}

Signal Builder::reg(const std::string& name, const Format& format,
                    std::optional<std::int64_t> reset_value) {
  Register state;
  if (reset_value) {
    if (format.wrap(*reset_value) != *reset_value) {
      fail("the register {} cannot hold its reset value, {}", name, *reset_value);
    }
    state.reset = flag(reset());
    state.reset_value = *reset_value & low_mask(format.width);
  }
  return declare(name, format, state);
}

NetId Builder::take_undriven(const Signal& target) {
  const NetId net = whole_net(target);
  if (net == kNoNet || netlist_[net].is_anonymous) {
    fail("only a whole wire, register or output can be driven, in the scope '{}'", scope_);
  }
  if (undriven_.erase(net) == 0) {
    fail("{} has two drivers", netlist_[net].path());
  }
  return net;
}

void Builder::drive(const Signal& target, const Signal& value) {
  const Wiring input = wiring(value.resized(target.width()));
  Function& function = netlist_.cells[take_undriven(target)].function;
  if (auto* state = std::get_if<Register>(&function)) {
    state->input = input;
  } else if (auto* port = std::get_if<OutputPort>(&function)) {
    port->input = input;
  } else {
    function = wire_of(input, target.width());
  }
}

void Builder::drive_if(const Signal& enable, const Signal& reg, const Signal& value) {
  drive(reg, value);
  const NetId net = whole_net(reg);
  if (netlist_[net].as<Register>() == nullptr) {
    fail("{} is no register, so it cannot hold a value", netlist_[net].path());
  }
  Register state = *netlist_[net].as<Register>();
  state.enable = enable_of(enable);
  if (state.enable != kNoNet && state.reset == kNoNet) {
    state = holding(state.input, state.enable, netlist_[net].name + "_gclk");
  }
  netlist_.cells[net].function = state;
}

Register Builder::holding(const Wiring& input, NetId enable, const std::string& gate_name) {
  Register state{input, enable};
  if (gates_clocks_) {
    const auto [entry, is_new] = gates_.try_emplace(enable);
    if (is_new) {
      entry->second = add(gate_name, {}, ClockGate{enable}, true);
    }
    state.gate = entry->second;
  }
  return state;
}

Signal Builder::delayed(const std::string& name, const Signal& value,
                        std::optional<std::int64_t> reset_value) {
  Signal later = reg(name, value.format, reset_value);
  drive(later, value);
  return later;
}

Signal Builder::named(const std::string& name, const Signal& value) {
  NetId net = whole_net(value);
  if (net == kNoNet || !netlist_[net].is_anonymous) {
    net = whole_net(anonymous(value.format, wire_of(wiring(value), value.width())));
  }
  Cell& cell = netlist_.cells[net];
  cell.scope = scope_;
  cell.name = name;
  cell.format = value.format;
  cell.is_anonymous = false;
  return signal(net);
}

Signal Builder::named_sum(const std::string& name, const Signal& left, const Signal& right,
                          AdderKind kind) {
  const NetId next = netlist_.size();
  Signal sum = named(name, left + right);
  if (auto* adder = std::get_if<Adder>(&netlist_.cells.back().function);
      adder != nullptr && netlist_.size() > next) {
    adder->kind = kind;
  }
  return sum;
}

Signal Builder::memory(const std::string& name, int words, const MemoryPorts& ports,
                       std::vector<std::uint64_t> contents) {
  if (words == 1 && contents.empty()) {
    return one_word_memory(*this, name, ports);
  }
  Memory store{words};
  const auto address = [&](const Signal& value) {
    if (words > 1 && value.width() > store.address_bits()) {
      fail("the memory {} has {} words, so an address of {} bits would wrap", name, words,
           value.width());
    }
    return wiring(value.slice(0, store.address_bits()));
  };
  store.write = {flag(ports.write_enable), address(ports.write_address)};
  store.data = wiring(ports.data);
  store.read = {enable_of(ports.read_enable), address(ports.read_address)};
  store.is_transparent = ports.is_transparent;
  store.never_collides = ports.never_collide;
  store.contents = std::move(contents);
  return signal(add(name, ports.data.format, store));
}

std::map<std::string, Signal> Builder::wrap(const std::string& scope, const Netlist& inner,
                                            const std::map<std::string, Signal>& inputs) {
  if (netlist_.wrapped || inner.wrapped || !scope_.empty()) {
    fail("a netlist can wrap only one other, in its top scope");
  }
  const Signal inner_reset = inner.is_reset_low ? ~reset() : reset();
  const NetId first = netlist_.size();
  for (Cell cell : inner.cells) {
    renumber(cell, [&](NetId net) { return first + net; });
    cell.scope = cell.scope.empty() ? scope : scope + "." + cell.scope;
    netlist_.cells.push_back(std::move(cell));
  }
  Netlist::Wrapped& wrapped = netlist_.wrapped.emplace(Netlist::Wrapped{scope, inner.clock});
  std::map<std::string, Signal> outputs;
  for (const NetId net : inner.ports) {
    Cell& port = netlist_.cells[first + net];
    Wiring source;
    if (const auto* output = port.as<OutputPort>()) {
      source = output->input;
      wrapped.outputs.push_back(first + net);
      outputs[port.name] = signal(first + net);
    } else {
      const Signal& value = net == inner.reset ? inner_reset : inputs.at(port.name);
      source = wiring(value.resized(port.format.width));
      wrapped.inputs.push_back(first + net);
    }
    port.function = wire_of(source, port.format.width);
  }
  return outputs;
}

Netlist Builder::finish() {
  if (!undriven_.empty()) {
    fail("{} has no driver", netlist_[*undriven_.begin()].path());
  }
  build_adders(netlist_);
  put_in_order(netlist_);
  name_anonymous_cells(netlist_);
  sort_ports(netlist_);
  verify(netlist_);
  return std::move(netlist_);
}

}  // namespace dctsim
