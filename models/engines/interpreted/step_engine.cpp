#include "models/engines/interpreted/step_engine.h"

#include <utility>

namespace dctsim {

StepEngine::Reader::Reader(const Wiring& wiring, const std::vector<std::int64_t>& values)
    : first_{values.data()}, ones_(wiring.ones) {
  for (const auto& [tap, mask] : wiring.pieces) {
    others_.push_back(
        {&values[tap.source], mask, std::clamp(-tap.shift, 0, 63), std::clamp(tap.shift, 0, 63)});
  }
  if (!others_.empty()) {
    first_ = others_.back();
    others_.pop_back();
  }
}

StepEngine::StepEngine(const Netlist& netlist, ToggleCounting counting)
    : netlist_(netlist),
      counting_(counting),
      values_(netlist.size()),
      last_values_(netlist.size()),
      toggles_(netlist.size()) {
  static const Operation passes_through{Op::kWire};
  for (NetId net = 0; net < netlist.size(); ++net) {
    const ByKind add_cell{
        [](const InputPort&) {},
        [&](const OutputPort&) { add_logic(net, &passes_through, false); },
        [&](const Adder& adder) { add_logic(net, nullptr, adder.subtract); },
        [&](const Operation& operation) { add_logic(net, &operation, false); },
        [&](const Register& reg) { add_flop(net, reg); },
        [&](const Memory& memory) { add_store(net, memory); },
        [&](const ClockGate& gate) {
          add_flop(net, Register{gate.enable});
          gates_.push_back(net);
        },
    };
    std::visit(add_cell, netlist[net].function);
    masks_.push_back(netlist[net].as<ClockGate>() != nullptr ? 0 : writer(net).mask);
  }
  next_.resize(flops_.size() + stores_.size());
  set_reset(true);
  settle();
  tick();
  for (const std::vector<NetId>* ports : {&netlist.inputs.flags, &netlist.inputs.words}) {
    for (const NetId port : *ports) {
      inputs_.push_back(writer(port));
    }
  }
}

StepEngine::Writer StepEngine::writer(NetId net) {
  const Format& format = netlist_[net].format;
  return {&values_[net], low_mask(format.width), format.sign_bit()};
}

StepEngine::Reader StepEngine::enable_reader(NetId enable) const {
  Wiring wiring(enable);
  wiring.ones = enable == kNoNet ? 1 : 0;
  return {wiring, values_};
}

void StepEngine::add_logic(NetId net, const Operation* operation, bool subtract) {
  logic_.push_back({operation, subtract, size_of(operands_), writer(net)});
  for (const Operand& operand : inputs_of(netlist_[net])) {
    operands_.emplace_back(operand.wiring, values_);
  }
}

void StepEngine::add_flop(NetId net, const Register& reg) {
  flops_.push_back({{reg.input, values_},
                    enable_reader(reg.enable),
                    {reg.reset, values_},
                    reg.reset_value,
                    writer(net)});
}

void StepEngine::add_store(NetId net, const Memory& memory) {
  stores_.push_back({MemoryModel(netlist_[net]),
                     {enable_reader(memory.write.enable),
                      {memory.write.address, values_},
                      {memory.data, values_},
                      enable_reader(memory.read.enable),
                      {memory.read.address, values_}},
                     writer(net)});
}

void StepEngine::run(const Batch& inputs, Batch& outputs) {
  outputs.cycles = inputs.cycles;
  with_lane(inputs.words.lane(), [&](auto zero) { run_in<decltype(zero)>(inputs, outputs); });
}

template <typename Value>
void StepEngine::run_in(const Batch& inputs, Batch& outputs) {
  const int flags = size_of(netlist_.inputs.flags);
  const auto give = [&](const std::vector<NetId>& ports, Stream& to, int channel, int cycle) {
    for (const NetId port : ports) {
      *to.at<Value>(channel++, cycle) = static_cast<Value>(values_[port]);
    }
  };
  for (int cycle = 0; cycle < inputs.cycles; ++cycle) {
    set_reset(*inputs.flags.at<Value>(Batch::kReset, cycle) != 0);
    for (int flag = 0; flag < flags; ++flag) {
      inputs_[flag].write(*inputs.flags.at<Value>(Batch::kFirstFlag + flag, cycle));
    }
    for (int input = flags; input < size_of(inputs_); ++input) {
      inputs_[input].write(*inputs.words.at<Value>(input - flags, cycle));
    }
    settle();
    give(netlist_.outputs.flags, outputs.flags, Batch::kFirstFlag, cycle);
    give(netlist_.outputs.words, outputs.words, 0, cycle);
    if (counting_ == ToggleCounting::kWithToggles) {
      count_toggles();
    }
    tick();
  }
}

Toggles StepEngine::toggles() const {
  return counting_ == ToggleCounting::kWithToggles ? toggles_ : Toggles();
}

void StepEngine::set_reset(bool is_asserted) {
  values_[netlist_.reset] = is_asserted != netlist_.is_reset_low ? 1 : 0;
}

void StepEngine::settle() {
  for (const Logic& logic : logic_) {
    const auto read = [first = operands_.data() + logic.first_operand](int operand) {
      return first[operand].read();
    };
    logic.result.write(logic.operation != nullptr
                           ? evaluate(*logic.operation, read)
                           : sum_of(read(0), read(1), read(2), logic.subtract));
  }
}

void StepEngine::count_toggles() {
  for (std::size_t net = 0; net < values_.size(); ++net) {
    const std::int64_t changed = values_[net] ^ std::exchange(last_values_[net], values_[net]);
    toggles_[net] += count_ones(changed & masks_[net]);
  }
  for (const NetId gate : gates_) {
    toggles_[gate] += 2 * values_[gate];
  }
}

/// All state is worked out before any is written, since it may read other state.
void StepEngine::tick() {
  auto next = next_.begin();
  for (const Flop& flop : flops_) {
    const std::uint64_t taken = flop.enable.read() != 0 ? flop.input.read() : *flop.state.value;
    *next++ = flop.reset.read() != 0 ? flop.reset_value : taken;
  }
  for (auto& [model, ports, output] : stores_) {
    *next++ = model.tick({ports[0].read() != 0, ports[1].read()}, ports[2].read(),
                         {ports[3].read() != 0, ports[4].read()});
  }
  next = next_.begin();
  for (const Flop& flop : flops_) {
    flop.state.write(*next++);
  }
  for (const Store& store : stores_) {
    store.output.write(*next++);
  }
}

}  // namespace dctsim
