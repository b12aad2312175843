#include "models/blocks/pipeline/bit_graph.h"

#include <algorithm>

namespace dctsim {
namespace {

void append_once(std::vector<int>& items, int item) {
  if (items.empty() || items.back() != item) {
    items.push_back(item);
  }
}

}  // namespace

BitGraph::BitGraph(const Datapath& datapath, const Timing& delays, int segment_length,
                   AdderKind adder)
    : timing(delays), network(delays.network_of(adder)), is_cut(segment_length < kWhole) {
  for (const Datapath::Node& node : datapath.nodes) {
    node_starts.push_back(size_of(bits));
    if (size_of(node_starts) <= datapath.inputs) {
      bits.resize(bits.size() + node.format.width);
    } else {
      add_adder(datapath, node, segment_length);
    }
  }
  for (const Datapath::Output& output : datapath.outputs) {
    for (int position = 0; position < output.format.width; ++position) {
      if (const int bit = operand(datapath, output.tap, position).bit; bit != kNone) {
        bits[bit].feeds_output = true;
      }
    }
  }
  link_segments();
}

void BitGraph::pin(const Datapath& datapath, const std::vector<StagePin>& pins) {
  for (int sum = 0; sum < size_of(pins); ++sum) {
    const int node = datapath.inputs + sum;
    Segment& lowest = segments[bits[node_starts[node]].segment];
    Segment& highest =
        segments[bits[node_starts[node] + datapath.nodes[node].format.width - 1].segment];
    if (pins[sum].is_set()) {
      lowest.pin = highest.pin = &pins[sum];
      lowest.pinned_stage = pins[sum].first;
      highest.pinned_stage = pins[sum].last;
    }
  }
}

void BitGraph::add_adder(const Datapath& datapath, const Datapath::Node& node, int segment_length) {
  const int width = node.format.width;
  const int first_logic = node.first_logic_bit();
  for (int position = 0; position < width; ++position) {
    const bool takes_carry = position > first_logic;
    if (position == 0 || (takes_carry && (position - first_logic) % segment_length == 0)) {
      segments.push_back({size_of(bits), size_of(bits), takes_carry, {}});
    }
    Bit bit;
    bit.segment = size_of(segments) - 1;
    bit.left = operand(datapath, node.left_at(position), position);
    bit.right = operand(datapath, node.right_at(position), position);
    bit.right.wire += node.subtract && bit.right.bit != kNone ? timing.inverter : 0;
    bit.place = is_cut ? 0 : position;
    bit.column = position - first_logic;
    bit.launch =
        timing.clock_to_output + std::max({bit.left.wire, bit.right.wire, timing.wire_to(1)});
    bit.has_logic = position >= first_logic;
    bit.takes_carry = takes_carry;
    bit.gives_carry = bit.has_logic && position + 1 < width;
    bits.push_back(bit);
    ++segments.back().end_bit;
  }
}

BitGraph::Operand BitGraph::operand(const Datapath& datapath, Tap tap, int position) const {
  if (tap.is_zero()) {
    return {};
  }
  const Datapath::Node& source = datapath.nodes[tap.source];
  const auto bit = source.format.bit_at(position - tap.shift);
  return bit ? Operand{node_starts[tap.source] + *bit, timing.wire_to(source.readers)} : Operand{};
}

void BitGraph::link_segments() {
  for (int index = 0; index < size_of(bits); ++index) {
    const int reader = bits[index].segment;
    for (const int source : {bits[index].left.bit, bits[index].right.bit}) {
      if (source == kNone) {
        continue;
      }
      append_once(bits[source].readers, reader);
      if (bits[source].segment != kNone) {
        append_once(segments[bits[source].segment].successors, reader);
      }
    }
    if (bits[index].takes_carry && bits[index - 1].segment != reader) {
      append_once(segments[reader - 1].successors, reader);
    }
  }
}

StageTimer::StageTimer(const BitGraph& graph)
    : graph_(graph),
      labels_(graph.segments.size(), BitGraph::kNone),
      inputs_(graph.bits.size()),
      arrivals_(graph.bits.size()) {}

Picoseconds StageTimer::place(int segment, int label, bool from_registers) {
  const Timing& timing = graph_.timing;
  labels_[segment] = label;
  Picoseconds latest = Timing::kNever;
  const BitGraph::Segment& span = graph_.segments[segment];
  for (int index = span.first_bit; index < span.end_bit; ++index) {
    const BitGraph::Bit& bit = graph_.bits[index];
    const Picoseconds launch = from_registers ? bit.launch : Timing::kNever;
    const Picoseconds operands =
        std::max({arrival(bit.left, label), arrival(bit.right, label), launch});
    const bool has_carry = bit.takes_carry && is_in(index - 1, label);
    const Picoseconds carry = has_carry ? arrivals_[index - 1].carry : Timing::kNever;
    arrivals_[index] = bit.has_logic ? timing.add_bit(operands, carry, bit.place)
                                     : BitArrival{operands, Timing::kNever};
    if (graph_.network && bit.has_logic) {
      const bool is_stored = from_registers && bit.takes_carry && !has_carry;
      inputs_[index] = {operands,
                        is_stored ? timing.clock_to_output + timing.wire_to(1) : Timing::kNever};
      arrivals_[index].carry = carry_by_network(*graph_.network, index, label);
      // A stored carry is a column of the network, from which the lowest sum also takes it.
      const Picoseconds to_sum = timing.operand_to_carry + timing.carry_to_sum;
      arrivals_[index].sum = std::max(arrivals_[index].sum, inputs_[index].stored_carry + to_sum);
    }
    latest = std::max(latest, arrivals_[index].sum);
    if (bit.gives_carry) {
      // Whether it meets the next bit or a register, a carry leaves through one more sum gate.
      latest = std::max(latest, arrivals_[index].carry + timing.carry_to_sum);
    }
  }
  return latest + timing.setup + (graph_.is_cut ? timing.cut_carry : 0);
}

/// Where a slice begins is still open, so a path in one is timed as if the slice began with it.
Picoseconds StageTimer::carry_by_network(AdderKind network, int top, int label) const {
  const int to = graph_.bits[top].column;
  const auto delay_from = [&](int column) {
    const int base = graph_.is_cut ? column : 0;
    return graph_.timing.network_delay(network, column - base, to - base);
  };
  Picoseconds latest = Timing::kNever;
  for (int index = top;; --index) {
    const BitGraph::Bit& bit = graph_.bits[index];
    latest = std::max(latest, inputs_[index].operands + delay_from(bit.column));
    if (!bit.takes_carry) {
      return latest;
    }
    if (!is_in(index - 1, label)) {
      return std::max(latest, inputs_[index].stored_carry + delay_from(bit.column - 1));
    }
  }
}

bool StageTimer::is_in(int bit, int label) const {
  const int segment = bit == BitGraph::kNone ? BitGraph::kNone : graph_.bits[bit].segment;
  return segment != BitGraph::kNone && labels_[segment] == label;
}

Picoseconds StageTimer::arrival(const BitGraph::Operand& operand, int label) const {
  if (!is_in(operand.bit, label)) {
    return Timing::kNever;
  }
  const Picoseconds lag = graph_.timing.chain_lag(graph_.bits[operand.bit].place);
  return arrivals_[operand.bit].sum + lag + operand.wire;
}

}  // namespace dctsim
