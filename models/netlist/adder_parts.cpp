#include "models/netlist/adder_parts.h"

#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>

#include "models/netlist/bit_wiring.h"
#include "models/netlist/carry_network.h"
#include "models/support/lists.h"

namespace dctsim {
namespace {

constexpr NetBit kLow{kNoNet, 0};
constexpr NetBit kHigh{kNoNet, 1};

/// The output of a two-input gate, if its inputs make the gate needless.
std::optional<NetBit> without_gate(Op op, NetBit one, NetBit other) {
  if (one == other) {
    return op == Op::kXor ? kLow : one;
  }
  const NetBit neutral = op == Op::kAnd ? kHigh : kLow;
  if (one == neutral || other == neutral) {
    return one == neutral ? other : one;
  }
  if (op != Op::kXor && (one.is_constant() || other.is_constant())) {
    return one.is_constant() ? one : other;
  }
  return std::nullopt;
}

/// Adds the parts of one adder to a netlist.
class AdderBuilder {
 public:
  AdderBuilder(Netlist& netlist, NetId net)
      : netlist_(netlist),
        net_(net),
        adder_(std::get<Adder>(netlist[net].function)),
        width_(netlist[net].format.width),
        first_(adder_.carry.is_zero() ? std::min(adder_.first_logic_bit, width_) : 0) {}

  void build() {
    const Bits left = bits_of(netlist_, adder_.left, width_);
    const Bits right = bits_of(netlist_, adder_.right, width_);
    const Bits carry = {bit_of(netlist_, adder_.carry, 0)};
    for (int bit = 0; bit < first_; ++bit) {
      passed_.push_back(right[bit].is_zero() ? left[bit] : right[bit]);
    }
    left_.assign(left.begin() + first_, left.end());
    given_right_.assign(right.begin() + first_, right.end());
    right_ = inverted_to_subtract(given_right_);
    carry_ = inverted_to_subtract(carry).front();
    Operation sum = adder_.kind == AdderKind::kCells ? chain_of_cells() : network_of_gates();
    netlist_.cells[net_].function = std::move(sum);
    netlist_.cells[net_].built_adder = adder_;
  }

 private:
  NetId add_part(int width, Function function) {
    Cell part{netlist_[net_].scope, "", {width}, std::move(function)};
    part.is_anonymous = true;
    part.part_of = net_;
    netlist_.cells.push_back(std::move(part));
    return netlist_.size() - 1;
  }

  Operand operand(const Bits& bits) const { return {join(netlist_, bits), size_of(bits)}; }

  Bits inverted_to_subtract(Bits bits) {
    Bits inputs;
    for (NetBit& bit : bits) {
      if (adder_.subtract && bit.is_constant()) {
        bit.bit ^= 1;
      } else if (adder_.subtract) {
        add_once(inputs, bit);
        bit = {netlist_.size(), index_in(inputs, bit)};
      }
    }
    if (!inputs.empty()) {
      add_part(size_of(inputs), Operation{Op::kNot, {operand(inputs)}, {}});
    }
    return bits;
  }

  /// A gate for each pair of bits that needs one. They all make one cell.
  Bits gates(Op op, const Bits& ones, const Bits& others) {
    std::vector<std::pair<NetBit, NetBit>> inputs;
    Bits outputs;
    for (int place = 0; place < size_of(ones); ++place) {
      const std::pair pair(ones[place], others[place]);
      const std::optional<NetBit> known = without_gate(op, pair.first, pair.second);
      if (!known) {
        add_once(inputs, pair);
      }
      outputs.push_back(known.value_or(NetBit{netlist_.size(), index_in(inputs, pair)}));
    }
    if (!inputs.empty()) {
      const Bits firsts = mapped(inputs, [](const auto& pair) { return pair.first; });
      const Bits seconds = mapped(inputs, [](const auto& pair) { return pair.second; });
      add_part(size_of(inputs), Operation{op, {operand(firsts), operand(seconds)}, {}});
    }
    return outputs;
  }

  NetBit gate(Op op, NetBit one, NetBit other) { return gates(op, {one}, {other}).front(); }

  /// Takes the carry into each bit that has logic. Returns the named wire.
  NetId add_carries(Bits carries) {
    carries.insert(carries.begin(), first_, kLow);
    const NetId wire = add_part(width_, Operation{Op::kWire, {operand(carries)}, {}});
    netlist_.cells[wire].name = netlist_[net_].name + "_carries";
    netlist_.cells[wire].is_anonymous = false;
    return wire;
  }

  Operand with_passed_bits(Bits upper) const {
    upper.insert(upper.begin(), passed_.begin(), passed_.end());
    return operand(upper);
  }

  /// The carry out of a bit whose carry in is a constant.
  NetBit carry_beside(NetBit constant, NetBit one, NetBit other) {
    return gate(constant == kHigh ? Op::kOr : Op::kAnd, one, other);
  }

  /// The sum and the carry of one bit, from gates. Any constant input is the first.
  std::pair<NetBit, NetBit> add_by_gates(const Bits& inputs) {
    const NetBit half_sum = gate(Op::kXor, inputs[1], inputs[2]);
    const NetBit sum = gate(Op::kXor, inputs[0], half_sum);
    if (inputs[0].is_constant()) {
      return {sum, carry_beside(inputs[0], inputs[1], inputs[2])};
    }
    const NetBit generated = gate(Op::kAnd, inputs[1], inputs[2]);
    return {sum, gate(Op::kOr, generated, gate(Op::kAnd, inputs[0], half_sum))};
  }

  std::pair<NetBit, NetBit> add_by_cell(const Bits& inputs) {
    const auto wiring = [&](NetBit bit) { return join(netlist_, {bit, kLow}); };
    const NetId cell = add_part(2, Adder{wiring(inputs[1]), wiring(inputs[2]), wiring(inputs[0])});
    return {{cell, 0}, {cell, 1}};
  }

  /// The top bit, or the sign if that is extended.
  int highest_own_bit() const {
    int bit = size_of(left_) - 1;
    while (bit > 0 && left_[bit] == left_[bit - 1] && right_[bit] == right_[bit - 1]) {
      --bit;
    }
    return bit;
  }

  /// Plain gates are smaller than a cell where an input is constant, and from the sign on.
  Operation chain_of_cells() {
    const int highest = highest_own_bit();
    Bits sums;
    Bits carries;
    NetBit carry = carry_;
    for (int bit = 0; bit < size_of(left_); ++bit) {
      carries.push_back(carry);
      Bits inputs = {carry, left_[bit], right_[bit]};
      std::stable_partition(inputs.begin(), inputs.end(), std::mem_fn(&NetBit::is_constant));
      const bool is_cell = bit < highest && !inputs[0].is_constant();
      std::tie(sums.emplace_back(), carry) = is_cell ? add_by_cell(inputs) : add_by_gates(inputs);
    }
    add_carries(carries);
    return {Op::kWire, {with_passed_bits(sums)}, {}};
  }

  void add_level(const PrefixLevel& level, Bits& generates, Bits& propagates) {
    const auto at = [&](const Bits& bits, int PrefixNode::*column) {
      return mapped(level, [&](const PrefixNode& node) { return bits[node.*column]; });
    };
    const Bits passes = at(propagates, &PrefixNode::column);
    const Bits passed_on = gates(Op::kAnd, passes, at(generates, &PrefixNode::below));
    const Bits generated = gates(Op::kOr, at(generates, &PrefixNode::column), passed_on);
    const Bits propagated = gates(Op::kAnd, passes, at(propagates, &PrefixNode::below));
    for (int node = 0; node < size_of(level); ++node) {
      generates[level[node].column] = generated[node];
      propagates[level[node].column] = propagated[node];
    }
  }

  /// The carry into each bit. A carry in that is no constant has a column of its own.
  Bits carries_by_network(const Bits& half_sums) {
    const int bits = size_of(half_sums);
    if (bits < 2) {
      return Bits(bits, carry_);
    }
    const int first = carry_.is_constant() ? 1 : 0;
    const auto columns_of = [&](const Bits& all) {
      return Bits(all.begin() + first, all.end() - 1);
    };
    const NetBit lowest = first == 0 ? carry_ : carry_beside(carry_, left_[0], right_[0]);
    Bits generates = gates(Op::kAnd, columns_of(left_), columns_of(right_));
    generates.insert(generates.begin(), lowest);
    // No carry comes from below the lowest column, so a group that reaches it needs no propagate.
    Bits propagates = columns_of(half_sums);
    propagates.insert(propagates.begin(), kLow);
    for (const PrefixLevel& level : prefix_levels(adder_.kind, size_of(generates))) {
      add_level(level, generates, propagates);
    }
    generates.insert(generates.begin(), first, carry_);
    return generates;
  }

  Operation network_of_gates() {
    // In this form, the two adders of a butterfly have the same XORs, which synthesis merges.
    const Bits half_sums = inverted_to_subtract(gates(Op::kXor, left_, given_right_));
    const NetId carries = add_carries(carries_by_network(half_sums));
    return {Op::kXor, {with_passed_bits(half_sums), {carries, width_}}, {}};
  }

  Netlist& netlist_;
  NetId net_;
  Adder adder_;
  int width_;
  /// The lowest bit with logic, and the bits of the sum below it.
  int first_;
  Bits passed_;
  /// What is added, from that bit on.
  Bits left_;
  Bits right_;
  NetBit carry_;
  /// `right_` before a subtraction inverts it.
  Bits given_right_;
};

}  // namespace

void build_adders(Netlist& netlist) {
  const int cells = netlist.size();
  for (NetId net = 0; net < cells; ++net) {
    const auto* adder = netlist[net].as<Adder>();
    if (adder != nullptr && adder->kind != AdderKind::kInferred) {
      AdderBuilder(netlist, net).build();
    }
  }
}

bool has_built_adders(const Netlist& netlist) {
  return std::any_of(netlist.cells.begin(), netlist.cells.end(),
                     [](const Cell& cell) { return cell.built_adder.has_value(); });
}

Netlist with_whole_adders(Netlist netlist) {
  for (Cell& cell : netlist.cells) {
    if (const std::optional<Adder> adder = std::exchange(cell.built_adder, std::nullopt)) {
      cell.function = *adder;
    } else if (cell.part_of != kNoNet) {
      cell.format = {};
      cell.function = Operation{Op::kWire, {{}}, {}};
      cell.is_anonymous = true;
    }
  }
  return netlist;
}

}  // namespace dctsim
