#include "models/blocks/pipeline/pipeline.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/support/lists.h"

namespace dctsim {
namespace {

/// Bits `low` to `end - 1` of a node.
struct Span {
  int low;
  int end;
};

/// Walks through the stages, and keeps track of the net that now holds each bit of each node.
class PipelineBuilder {
 public:
  PipelineBuilder(Builder& builder, const Datapath& datapath, const Schedule& schedule,
                  const Bus& input)
      : builder_(builder),
        netlist_(builder.netlist()),
        datapath_(datapath),
        schedule_(schedule),
        carries_(datapath.nodes.size()) {
    for (const Datapath::Node& node : datapath.nodes) {
      const bool is_input = size_of(places_) < datapath.inputs;
      places_.push_back(is_input ? input.words[places_.size()].bits : Bits(node.format.width));
    }
  }

  /// An open pipeline lacks the first and the last rank of registers.
  Bus build(NetId valid, bool is_open) {
    for (int stage = is_open ? 1 : 0; stage <= schedule_.stages; ++stage) {
      const auto scope = builder_.enter(fmt::format("stage{}", stage));
      add_adders(stage);
      valid = is_open && stage == schedule_.stages ? valid : add_registers(stage, valid);
    }
    return {valid, outputs()};
  }

 private:
  void add_adders(int stage) {
    for (int node = datapath_.inputs; node < size_of(places_); ++node) {
      for (const Span span : runs(node, [&](Schedule::Life life) { return life.made == stage; })) {
        add_adder(node, span);
      }
    }
  }

  /// Returns the valid bit behind them.
  NetId add_registers(int stage, NetId valid) {
    const auto is_kept = [&](Schedule::Life life) {
      return life.made <= stage && life.last_read > stage;
    };
    for (int node = 0; node < size_of(places_); ++node) {
      add_register(node, runs(node, is_kept), valid);
    }
    return builder_.flag(builder_.delayed("valid_q", builder_.signal(valid), 0));
  }

  std::vector<Signal> outputs() const {
    std::vector<Signal> words;
    for (const Datapath::Output& word : datapath_.outputs) {
      Bits bits;
      for (int position = 0; position < word.format.width; ++position) {
        bits.push_back(bit_of(word.tap, position));
      }
      words.emplace_back(&builder_, word.format, bits);
    }
    return words;
  }

  /// Where the bit is that a tap on a node shows.
  NetBit bit_of(Tap tap, int position) const {
    if (tap.is_zero()) {
      return {};
    }
    const auto bit = datapath_.nodes[tap.source].format.bit_at(position - tap.shift);
    return bit ? places_[tap.source][*bit] : NetBit{};
  }

  /// The runs of neighbouring bits whose lives pass a test.
  template <typename Test>
  std::vector<Span> runs(int node, Test passes) const {
    std::vector<Span> spans;
    for (int bit = 0; bit < size_of(places_[node]); ++bit) {
      if (!passes(schedule_.bits[node][bit])) {
        continue;
      }
      if (spans.empty() || spans.back().end != bit) {
        spans.push_back({bit, bit});
      }
      ++spans.back().end;
    }
    return spans;
  }

  void add_adder(int index, Span span) {
    const Datapath::Node& node = datapath_.nodes[index];
    const bool gives_carry = span.end < node.format.width;
    const Format format = format_of(index, {span}, gives_carry);
    Bits left(format.width);
    Bits right(format.width);
    for (int position = span.low; position < span.end; ++position) {
      left[position - span.low] = bit_of(node.left_at(position), position);
      right[position - span.low] = bit_of(node.right_at(position), position);
    }
    Bits carry(format.width);
    carry.front() = carries_[index];
    const Adder adder{join(netlist_, left),
                      join(netlist_, right),
                      join(netlist_, carry),
                      node.subtract,
                      std::max(0, node.first_logic_bit() - span.low),
                      schedule_.cuts_carries,
                      /*is_in_logic=*/false,
                      schedule_.adder};
    const NetId net = builder_.add(name_of(index, {span}), format, adder, false, node.readers);
    move_to(net, index, {span}, gives_carry);
  }

  /// All of a value that crosses the stage, with any carry for its next slice on top.
  void add_register(int node, const std::vector<Span>& spans, NetId valid) {
    Bits bits;
    for (const Span span : spans) {
      bits.insert(bits.end(), places_[node].begin() + span.low, places_[node].begin() + span.end);
    }
    const bool has_carry = !carries_[node].is_zero();
    bits.insert(bits.end(), has_carry ? 1 : 0, carries_[node]);
    if (!bits.empty()) {
      const NetId net = builder_.add(name_of(node, spans) + (has_carry ? "_carry_q" : "_q"),
                                     format_of(node, spans, has_carry),
                                     passing(builder_, join(netlist_, bits), valid, "gclk"), false,
                                     datapath_.nodes[node].readers);
      move_to(net, node, spans, has_carry);
    }
  }

  void move_to(NetId net, int node, const std::vector<Span>& spans, bool has_carry) {
    int position = 0;
    for (const Span span : spans) {
      for (int bit = span.low; bit < span.end; ++bit) {
        places_[node][bit] = {net, position++};
      }
    }
    carries_[node] = has_carry ? NetBit{net, position} : NetBit{};
  }

  Format format_of(int node, const std::vector<Span>& spans, bool has_carry) const {
    const Format& whole = datapath_.nodes[node].format;
    const int width = total_of(spans, [](Span span) { return span.end - span.low; });
    const bool has_sign = !has_carry && whole.is_signed && spans.back().end == whole.width;
    return {width + (has_carry ? 1 : 0), has_sign, width == whole.width ? whole.frac_bits : 0};
  }

  std::string name_of(int node, const std::vector<Span>& spans) const {
    const Datapath::Node& value = datapath_.nodes[node];
    const char* sum = value.rounds ? "round" : (value.subtract ? "sub" : "add");
    const char* kind = value.left.is_zero() ? "neg" : sum;
    std::string name = node < datapath_.inputs
                           ? fmt::format("x{}", node)
                           : fmt::format("{}_{}", kind, node - datapath_.inputs);
    for (const Span span : spans) {
      if (span.end - span.low < value.format.width) {
        name += fmt::format("_{}to{}", span.low, span.end - 1);
      }
    }
    return name;
  }

  Builder& builder_;
  const Netlist& netlist_;
  const Datapath& datapath_;
  const Schedule& schedule_;
  std::vector<Bits> places_;
  Bits carries_;
};

}  // namespace

Register passing(Builder& builder, const Wiring& input, NetId valid, const std::string& gate_name) {
  return builder.gates_clocks() ? builder.holding(input, valid, gate_name) : Register{input};
}

Bus add_pipeline(Builder& builder, const Datapath& datapath, const Schedule& schedule,
                 const Bus& input) {
  return PipelineBuilder(builder, datapath, schedule, input).build(input.valid, false);
}

Bus add_open_pipeline(Builder& builder, const Datapath& datapath, const Schedule& schedule,
                      const Bus& input) {
  return PipelineBuilder(builder, datapath, schedule, input).build(input.valid, true);
}

}  // namespace dctsim
