#include "models/fast/fast_engine.h"

#include <algorithm>
#include <optional>

namespace dctsim {
namespace {

/// The tap of a cell that only passes a whole net on, as wiring or as a plain register.
std::optional<Tap> passed_on(const Netlist& netlist, const Cell& cell) {
  Tap tap;
  const auto* reg = cell.as<Register>();
  const auto* wiring = cell.as<Wiring>();
  if (reg != nullptr && reg->enable == kNoNet && !cell.is_control) {
    tap = reg->input;
  } else if (wiring != nullptr && wiring->pieces.size() == 1 &&
             wiring->pieces.front().count == cell.format.width) {
    tap = wiring->pieces.front().tap;
  }
  if (tap.is_zero() || tap.shift != 0) {
    return std::nullopt;
  }
  const Format& source = netlist[tap.source].format;
  const bool is_whole =
      source.width == cell.format.width && source.is_signed == cell.format.is_signed;
  return is_whole ? std::optional(tap) : std::nullopt;
}

}  // namespace

FastEngine::FastEngine(const Netlist& netlist, BatchShape shape)
    : netlist_(netlist),
      kernels_(simd::kernels_for(shape.lane)),
      views_(lay_out(netlist)),
      histories_(histories(views_)),
      toggles_(histories_.size()),
      channels_(shape.lane, size_of(histories_), shape.capacity,
                *std::max_element(histories_.begin(), histories_.end())),
      zeros_(shape.lane, 1, shape.capacity),
      running_(shape.lane, 1, shape.capacity) {
  for (NetId net = 0; net < netlist.size(); ++net) {
    if (views_[net].channel == size_of(steps_)) {
      const auto compile_cell = [&](const auto& function) { return compile(net, function); };
      steps_.push_back(std::visit(compile_cell, netlist[net].function));
    }
  }
}

int FastEngine::lane_bits(const Netlist& netlist) {
  int bits = 0;
  for (const Cell& cell : netlist.cells) {
    bits = std::max(bits, cell.format.width + (cell.format.is_signed ? 0 : 1));
  }
  return bits;
}

std::vector<FastEngine::View> FastEngine::lay_out(const Netlist& netlist) {
  std::vector<View> views;
  int channels = 0;
  for (const Cell& cell : netlist.cells) {
    if (const auto tap = passed_on(netlist, cell)) {
      const View source = views[tap->source];
      views.push_back({source.channel, source.delay + (holds_state(cell) ? 1 : 0)});
    } else {
      views.push_back({channels++, 0});
    }
  }
  return views;
}

std::vector<int> FastEngine::histories(const std::vector<View>& views) {
  std::vector<int> cycles;
  for (const View view : views) {
    cycles.resize(std::max(size_of(cycles), view.channel + 1));
    cycles[view.channel] = std::max(cycles[view.channel], view.delay + 1);
  }
  return cycles;
}

void FastEngine::run(const Batch& inputs, Batch& outputs) {
  const int cycles = inputs.cycles;
  for (int channel = 0; channel < size_of(steps_); ++channel) {
    toggles_[channel] += steps_[channel](inputs);
  }
  outputs.cycles = cycles;
  outputs.flags.copy_in(Batch::kValid, 0, values(netlist_.out_valid), cycles);
  for (int output = 0; output < size_of(netlist_.outputs); ++output) {
    outputs.words.copy_in(output, 0, values(netlist_.outputs[output]), cycles);
  }
  for (int channel = 0; channel < size_of(steps_); ++channel) {
    const int kept = histories_[channel];
    channels_.copy_in(channel, -kept, channels_.at(channel, cycles - kept), kept);
  }
}

/// A net that runs late has its channel's toggles, less those that have not reached it yet.
Toggles FastEngine::toggles() const {
  Toggles by_net;
  for (NetId net = 0; net < netlist_.size(); ++net) {
    const auto [channel, delay] = views_[net];
    std::uint64_t count = toggles_[channel];
    for (int cycle = -delay; cycle < 0; ++cycle) {
      const std::uint64_t changed =
          channels_.get(channel, cycle) ^ channels_.get(channel, cycle - 1);
      count -= __builtin_popcountll(changed & low_mask(netlist_[net].format.width));
    }
    by_net.push_back(count);
  }
  return by_net;
}

const void* FastEngine::values(NetId net, int delay) const {
  return channels_.at(views_[net].channel, -views_[net].delay - delay);
}

simd::Operand FastEngine::operand(Tap tap, int delay) const {
  const int bits = 8 * static_cast<int>(channels_.lane());
  if (tap.is_zero() || tap.shift >= bits) {
    return {zeros_.at(0), 0};
  }
  return {values(tap.source, delay), std::max(tap.shift, 1 - bits)};
}

simd::Destination FastEngine::destination(NetId net) {
  return {channels_.at(views_[net].channel), netlist_[net].format};
}

FastEngine::Step FastEngine::merge_step(NetId net, std::vector<simd::Part> parts) {
  return [this, to = destination(net), parts = std::move(parts)](const Batch& inputs) {
    return kernels_.merge(to, parts.data(), size_of(parts), inputs.cycles);
  };
}

FastEngine::Step FastEngine::compile(NetId net, const InputPort& /*port*/) {
  const simd::Destination to = destination(net);
  const auto take = [this, to](const void* source, int cycles) {
    const simd::Part whole{{source}};
    return kernels_.merge(to, &whole, 1, cycles);
  };
  if (net == netlist_.reset) {
    return [this, take](const Batch& inputs) {
      const int toggles = take(inputs.flags.at(Batch::kReset), inputs.cycles);
      kernels_.invert(running_.at(0), values(netlist_.reset, 1), inputs.cycles);
      return toggles;
    };
  }
  if (net == netlist_.in_valid) {
    return [take](const Batch& in) { return take(in.flags.at(Batch::kValid), in.cycles); };
  }
  const auto& ports = netlist_.inputs;
  const int word = static_cast<int>(std::find(ports.begin(), ports.end(), net) - ports.begin());
  return [take, word](const Batch& in) { return take(in.words.at(word), in.cycles); };
}

FastEngine::Step FastEngine::compile(NetId net, const Adder& adder) {
  const simd::Operand left = operand(adder.left);
  const simd::Operand right = operand(adder.right);
  const void* carry = adder.carry.is_zero() ? nullptr : values(adder.carry.source);
  return [=, to = destination(net), subtract = adder.subtract](const Batch& inputs) {
    return kernels_.add(to, left, right, carry, subtract, inputs.cycles);
  };
}

FastEngine::Step FastEngine::compile(NetId net, const Register& reg) {
  simd::Part part{operand(reg.input, 1)};
  if (reg.enable == kNoNet) {
    part.select = netlist_[net].is_control ? running_.at(0) : nullptr;
    return merge_step(net, {part});
  }
  part.select = values(reg.enable, 1);
  return [this, part, to = destination(net)](const Batch& inputs) {
    return kernels_.hold(to, part, inputs.cycles);
  };
}

FastEngine::Step FastEngine::compile(NetId net, const Wiring& wiring) {
  std::vector<simd::Part> parts;
  for (const Wiring::Piece& piece : wiring.pieces) {
    parts.push_back({operand(piece.tap), low_mask(piece.count) << piece.low});
  }
  return merge_step(net, std::move(parts));
}

FastEngine::Step FastEngine::compile(NetId net, const Multiplexer& multiplexer) {
  std::vector<simd::Part> parts;
  for (const Multiplexer::Way& way : multiplexer.ways) {
    parts.push_back({operand(way.input), low_mask(64), values(way.select)});
  }
  return merge_step(net, std::move(parts));
}

FastEngine::Step FastEngine::compile(NetId net, const Counter& counter) {
  const void* enable = values(counter.enable, 1);
  return [this, enable, counter, to = destination(net)](const Batch& inputs) {
    return kernels_.count(to, enable, running_.at(0), counter.modulus, inputs.cycles);
  };
}

FastEngine::Step FastEngine::compile(NetId net, const Comparator& comparator) {
  return [this, comparator, to = destination(net)](const Batch& inputs) {
    return kernels_.match(to, values(comparator.enable), values(comparator.input), comparator.value,
                          inputs.cycles);
  };
}

}  // namespace dctsim
