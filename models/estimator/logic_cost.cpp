#include "models/estimator/logic_cost.h"

#include <cmath>
#include <set>

#include "models/netlist/bit_wiring.h"
#include "models/support/lists.h"

namespace dctsim {
namespace {

/// The six-input LUTs that join this many signals.
int tree_luts(int signals) {
  return ceil_div(signals - 1, 5);
}

/// One bit of a multiplexer. At 4 and 8 ways and from 10 on, Yosys spends LUTs to save a level of
/// logic.
double multiplexer_luts(int inputs, int ways) {
  if (inputs == 4 && ways == 4) {
    return 3;
  }
  if (inputs == 8) {
    return 3.6;
  }
  return inputs >= 10 ? 0.7 * inputs : tree_luts(2 * inputs);
}

/// The nodes of a table's decision diagram that need a gate: the distinct functions that are left,
/// over all its output bits, once the high bits of the address are known.
int table_nodes(const std::vector<std::uint64_t>& table, int width) {
  using Column = std::vector<bool>;
  std::set<Column> columns;
  for (int bit = 0; bit < width; ++bit) {
    columns.insert(mapped(table, [&](std::uint64_t word) { return (word >> bit & 1) != 0; }));
  }
  int nodes = 0;
  for (std::ptrdiff_t half = size_of(table) / 2; half > 1; half /= 2) {
    std::set<Column> halves;
    for (const Column& column : columns) {
      const Column low(column.begin(), column.begin() + half);
      const Column high(column.begin() + half, column.end());
      nodes += low != high ? 1 : 0;
      halves.insert({low, high});
    }
    columns = std::move(halves);
  }
  return nodes;
}

/// Counts only the bits of an operation that constants leave something to do for.
class LogicCounter {
 public:
  LogicCounter(const Netlist& netlist, NetId net, const Operation& operation)
      : netlist_(netlist), net_(net), operation_(operation), width_(netlist[net].format.width) {
    for (const auto& [wiring, width] : operation.operands) {
      operands_.push_back(bits_of(netlist, wiring, width));
    }
  }

  Features counts() const {
    switch (operation_.op) {
      case Op::kWire:
      case Op::kNot:
        return {};
      case Op::kAnd:
      case Op::kOr:
        return only(kGateBits, live_pairs(0, 1));
      case Op::kXor:
        return only(kXorBits, live_pairs(0, 1));
      case Op::kChoose:
        return choice();
      case Op::kSelect:
        return selection();
      case Op::kEqual:
        return is_decoder() ? only(kControlBits, 1) : comparison(kXorBits);
      case Op::kLess:
      case Op::kLessSigned:
        return comparison(kChoiceBits);
      case Op::kMultiply:
        return product();
      case Op::kShiftLeft:
      case Op::kShiftRight:
      case Op::kShiftRightSigned:
        return only(kChoiceBits, width_ * shifter_stages());
      case Op::kTable:
        return is_own_table(netlist_, net_)
                   ? only(kControlBits, width_)
                   : only(kTableNodes, table_nodes(operation_.table, width_));
    }
    return {};
  }

  double levels() const {
    // Two plain gates in a row share a LUT, and are about as slow as a multiplexer in CMOS.
    constexpr double kGate = 0.5;
    switch (operation_.op) {
      case Op::kWire:
      case Op::kNot:
        return 0;
      case Op::kAnd:
      case Op::kOr:
        return kGate;
      case Op::kXor:
      case Op::kChoose:
        return 1;
      case Op::kSelect:
        return multiplexer_levels(size_of(operands_) / 2);
      case Op::kEqual:
        return is_decoder() ? 1 : kGate * std::log2(2 + live_bits(0) + live_bits(1));
      case Op::kLess:
      case Op::kLessSigned:
        return std::log2(2 + std::max(live_bits(0), live_bits(1)));
      case Op::kMultiply:
        return width_ + std::min(live_bits(0), live_bits(1));
      case Op::kShiftLeft:
      case Op::kShiftRight:
      case Op::kShiftRightSigned:
        return shifter_stages();
      case Op::kTable:
        return is_own_table(netlist_, net_) ? 1 : std::max(1.0, kGate * live_bits(0));
    }
    return 0;
  }

 private:
  static Features only(Feature feature, double count) {
    Features features{};
    features[feature] = count;
    return features;
  }

  int live_bits(int operand) const {
    std::set<NetBit> distinct(operands_[operand].begin(), operands_[operand].end());
    return size_of(distinct) -
           static_cast<int>(distinct.count({kNoNet, 0}) + distinct.count({kNoNet, 1}));
  }

  /// The distinct places at which two operands differ, and exactly `constants` of them are
  /// constant.
  int live_pairs(int one, int other, int constants = 0) const {
    std::set<std::pair<NetBit, NetBit>> pairs;
    for (int bit = 0; bit < size_of(operands_[one]); ++bit) {
      const NetBit left = operands_[one][bit];
      const NetBit right = operands_[other][bit];
      if (!(left == right) &&
          (left.is_constant() ? 1 : 0) + (right.is_constant() ? 1 : 0) == constants) {
        pairs.emplace(left, right);
      }
    }
    return size_of(pairs);
  }

  /// A test of a short count for one value.
  bool is_decoder() const {
    constexpr int kWidestDecoder = 7;
    return live_bits(0) <= kWidestDecoder && live_bits(1) == 0;
  }

  int shifter_stages() const { return std::min(live_bits(1), ceil_log2(width_) + 1); }

  Features choice() const {
    Features features = only(kChoiceBits, live_pairs(1, 2));
    features[kGateBits] = live_pairs(1, 2, 1);
    return features;
  }

  Features comparison(Feature for_each_pair) const {
    Features features = only(for_each_pair, live_pairs(0, 1));
    features[kGateBits] = live_pairs(0, 1) + live_pairs(0, 1, 1);
    return features;
  }

  /// An AND and a full adder for each partial product that reaches the result.
  Features product() const {
    int partial_products = 0;
    for (int row = 0; row < std::min(live_bits(1), width_); ++row) {
      partial_products += std::min(live_bits(0), width_ - row);
    }
    const int constant_rows =
        live_bits(1) == 0 ? count_ones(operation_.operands[1].wiring.ones) : 0;
    Features features = only(kGateBits, partial_products);
    features[kFullBits] = features[kUnsharedBits] =
        std::max(0, partial_products + (constant_rows - 1) * live_bits(0));
    return features;
  }

  Features selection() const {
    Features features{};
    const int ways = size_of(operands_) / 2;
    std::set<Bits> distinct_bits;
    for (int bit = 0; bit < width_; ++bit) {
      Bits sources;
      for (int way = 0; way < ways; ++way) {
        if (const NetBit source = operands_[2 * way + 1][bit]; !source.is_zero()) {
          sources.push_back(source);
        }
      }
      if (!sources.empty() && distinct_bits.insert(sources).second) {
        features[kMultiplexerInputs] += size_of(sources);
        features[kMultiplexerLuts] += netlist_[net_].is_control
                                          ? tree_luts(size_of(sources))
                                          : multiplexer_luts(size_of(sources), ways);
      }
    }
    return features;
  }

  const Netlist& netlist_;
  NetId net_;
  const Operation& operation_;
  int width_;
  std::vector<Bits> operands_;
};

struct RamLayout {
  int blocks = 0;
  /// The parts of the address range, between which a multiplexer chooses.
  int banks = 0;
};

/// As Yosys chooses: it weighs a block like 128 bits of multiplexer.
RamLayout layout_in_block_rams(const Cell& cell, const std::string& flow) {
  struct Shape {
    int words;
    int width;
    /// The bits that one write enable covers. Banks may share a block at such borders.
    int grain;
  };
  static const std::vector<Shape> ice40 = {{256, 16, 1}, {512, 8, 8}, {1024, 4, 4}, {2048, 2, 2}};
  // In halves of the Virtex-5's 36 kbit blocks.
  static const std::vector<Shape> virtex5 = {{512, 36, 9}, {1024, 18, 9}, {2048, 9, 9},
                                             {4096, 4, 4}, {8192, 2, 2},  {16384, 1, 1}};
  const int width = cell.format.width;
  const auto cost = [&](RamLayout layout) {
    return 128 * layout.blocks + (width + 1) * layout.banks;
  };
  RamLayout best{cell.memory_bits()};
  for (const Shape shape : flow == "ice40" ? ice40 : virtex5) {
    const int banks = ceil_div(cell.as<Memory>()->words, shape.words);
    const RamLayout layout{
        ceil_div(banks * ceil_div(width, shape.grain) * shape.grain, shape.width), banks};
    best = cost(layout) < cost(best) ? layout : best;
  }
  return best;
}

}  // namespace

int multiplexer_levels(int ways) {
  // A six-input LUT takes three ways, or joins six such LUTs.
  return ways <= 3 ? 1 : (ways <= 18 ? 2 : 3);
}

Features logic_structure(const Netlist& netlist, NetId net, const Operation& operation) {
  return LogicCounter(netlist, net, operation).counts();
}

double logic_levels(const Netlist& netlist, NetId net, const Operation& operation) {
  // Timing is fitted by many thousands of calls, most of them for multiplexers.
  return operation.op == Op::kSelect ? multiplexer_levels(size_of(operation.operands) / 2)
                                     : LogicCounter(netlist, net, operation).levels();
}

Features memory_structure(const Cell& cell, const Memory& memory) {
  Features counts{};
  if (cell.is_large_memory()) {
    counts[kBankBits] = cell.format.width * (layout_in_block_rams(cell, "ice40").banks - 1);
    return counts;
  }
  counts[kRegisterBits] = counts[kLooseRegisterBits] = register_bits(cell);
  counts[kEnableBits] = cell.memory_bits() + (memory.read.enable != kNoNet ? cell.format.width : 0);
  // A decoder for the writes, and a tree of multiplexers for the reads.
  counts[kGateBits] = memory.words;
  counts[kChoiceBits] = cell.format.width * (memory.words - 1);
  return counts;
}

bool has_general_logic(const Features& features) {
  return std::any_of(kGeneralLogic.begin(), kGeneralLogic.end(),
                     [&](Feature feature) { return features[feature] != 0; });
}

bool lacks_weights(const Target& target, const Features& counts) {
  const auto is_weighed = [](const auto& resource) { return has_general_logic(resource.second); };
  return has_general_logic(counts) &&
         std::none_of(target.area.begin(), target.area.end(), is_weighed);
}

Target with_assumed_logic(Target target) {
  // For each of kGeneralLogic: its share of a flip-flop's area, of a 4-input LUT and of a 6-input.
  using Shares = std::array<double, kGeneralLogic.size()>;
  constexpr Shares kOfFlipFlop = {0.22, 0.42, 0.45, 0.3};
  constexpr Shares kOfSmallLut = {0.4, 0.5, 0.8, 0.45};
  constexpr Shares kOfLargeLut = {0.3, 0.4, 0.45, 0.2};
  const auto assume = [](Features& weights, const Shares& shares, double unit) {
    for (int index = 0; index < size_of(shares); ++index) {
      weights[kGeneralLogic[index]] = shares[index] * unit;
    }
  };
  const auto assume_cmos = [&](Features& weights) {
    assume(weights, kOfFlipFlop, weights[kRegisterBits]);
    // A decoder is about two gates, and a reset is one.
    weights[kControlBits] = 2 * weights[kGateBits];
    weights[kResetBits] = weights[kGateBits];
  };
  for (auto& [resource, weights] : target.area) {
    if (resource == "area_um2") {
      assume_cmos(weights);
    } else if (resource == "luts" || resource == "logic_cells") {
      assume(weights, target.flow == "ice40" ? kOfSmallLut : kOfLargeLut, 1);
    }
  }
  assume_cmos(target.leakage_mw);
  target.energy_pj[kLogicToggles] = target.energy_pj[kRegisterToggles] / 2;
  target.trust["area"] +=
      " That holds for bare cores: this target's weights for control logic and small memories are "
      "assumed, not fitted.";
  return target;
}

int block_rams(const Netlist& netlist, const std::string& flow) {
  return total_of(netlist.cells, [&](const Cell& cell) {
    return cell.is_large_memory() ? layout_in_block_rams(cell, flow).blocks : 0;
  });
}

}  // namespace dctsim
