#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>
#include <utility>

#include "models/estimator/extraction.h"
#include "models/estimator/logic_cost.h"
#include "models/netlist/bit_wiring.h"

namespace dctsim {
namespace {

using WiringKey = std::vector<std::tuple<NetId, int, std::uint64_t>>;

WiringKey key_of(const Wiring& wiring) {
  WiringKey key;
  for (const Wiring::Piece& piece : wiring.pieces) {
    key.emplace_back(piece.tap.source, piece.tap.shift, piece.mask);
  }
  key.emplace_back(kNoNet, 0, wiring.ones);
  return key;
}

class StructureCounter {
 public:
  StructureCounter(const Netlist& netlist, NetId net)
      : netlist_(netlist), net_(net), cell_(netlist[net]) {}

  Features operator()(const InputPort& /*port*/) const { return {}; }
  Features operator()(const OutputPort& /*port*/) const { return {}; }

  Features operator()(const Adder& adder) const {
    Features counts{};
    const int logic_bits = cell_.format.width - adder.first_logic_bit;
    counts[kAdders] = 1;
    counts[kCarryInputs] = adder.carry.is_zero() ? 0 : 1;
    counts[kCarryGroups] = ceil_div(logic_bits, 4);
    std::pair<NetBit, NetBit> below;
    for (int bit = adder.first_logic_bit; bit < cell_.format.width; ++bit) {
      const std::pair operands(bit_of(netlist_, adder.left, bit),
                               bit_of(netlist_, adder.right, bit));
      const Feature kind = kind_of_bit(operands, below, adder.subtract);
      const bool takes_carry = bit > adder.first_logic_bit || !adder.carry.is_zero();
      counts[kind == kFullBits && !takes_carry ? kFirstBits : kind] += 1;
      const bool inverts =
          adder.subtract && !operands.second.is_constant() && !(operands.second == below.second);
      counts[kSubtractedBits] += inverts ? 1 : 0;
      below = operands;
    }
    const std::vector<NetId> operands = nets_read_by(cell_);
    const auto is_adder = [&](NetId net) { return netlist_[net].as<Adder>() != nullptr; };
    counts[kChainedBits] =
        std::any_of(operands.begin(), operands.end(), is_adder) ? counts[kFullBits] : 0;
    const auto is_logic = [&](NetId net) { return netlist_[net].as<Operation>() != nullptr; };
    counts[kSteeredBits] =
        std::any_of(operands.begin(), operands.end(), is_logic) ? counts[kFullBits] : 0;
    counts[kLookaheadBits] = counts[kFullBits] * std::log2(std::max(1, logic_bits));
    counts[kSliceBits] = adder.is_among_slices ? counts[kFullBits] : 0;
    return counts;
  }

  Features operator()(const Register& reg) const {
    Features counts{};
    const int width = cell_.format.width;
    counts[kRegisterBits] = width;
    counts[kEnableBits] = reg.needs_logic_to_hold() ? width : 0;
    counts[kResetBits] = reg.reset != kNoNet ? width : 0;
    for (const NetBit bit : bits_of(netlist_, reg.input, width)) {
      counts[kLooseRegisterBits] +=
          bit.is_constant() || !shares_its_cell(netlist_[bit.net]) ? 1 : 0;
    }
    return counts;
  }

  Features operator()(const Operation& operation) const {
    return logic_structure(netlist_, net_, operation);
  }

  Features operator()(const Memory& memory) const { return memory_structure(cell_, memory); }

  Features operator()(const ClockGate& /*gate*/) const {
    Features counts{};
    counts[kClockGates] = 1;
    return counts;
  }

 private:
  /// On an FPGA, a register behind an adder or a gate takes the flip-flop beside that logic.
  static bool shares_its_cell(const Cell& source) {
    const std::array gates = {Op::kChoose, Op::kXor, Op::kOr};
    return source.as<Adder>() != nullptr ||
           std::any_of(gates.begin(), gates.end(), [&](Op op) { return source.is_operation(op); });
  }

  /// A bit whose operands are those of the bit below, or are both constant, only passes a carry on.
  static Feature kind_of_bit(const std::pair<NetBit, NetBit>& operands,
                             const std::pair<NetBit, NetBit>& below, bool subtract) {
    const auto [left, right] = operands;
    if (operands == below || (left.is_constant() && right.is_constant())) {
      return kExtensionBits;
    }
    if (left.is_constant() || right.is_constant()) {
      return subtract ? kInvertedHalfBits : kHalfBits;
    }
    return kFullBits;
  }

  const Netlist& netlist_;
  NetId net_;
  const Cell& cell_;
};

/// By net, the lowest bit that any cell reads.
std::vector<int> first_bits_read(const Netlist& netlist) {
  std::vector<int> firsts(netlist.size(), Format::kWidest);
  for (const Cell& cell : netlist.cells) {
    for (const Operand& input : inputs_of(cell)) {
      for (const auto& [tap, mask] : input.wiring.pieces) {
        const int first = trailing_zeros(static_cast<std::int64_t>(mask)) - tap.shift;
        firsts[tap.source] = std::clamp(first, 0, firsts[tap.source]);
      }
    }
  }
  return firsts;
}

/// By net, whether a register's data input is all that reads it.
std::vector<bool> nets_only_stored(const Netlist& netlist) {
  std::vector<int> readers(netlist.size());
  for (const Cell& cell : netlist.cells) {
    for (const NetId net : nets_read_by(cell)) {
      ++readers[net];
    }
  }
  std::vector<bool> is_stored(netlist.size());
  for (const Cell& cell : netlist.cells) {
    if (const auto* reg = cell.as<Register>()) {
      for (const Wiring::Piece& piece : reg->input.pieces) {
        is_stored[piece.tap.source] = readers[piece.tap.source] == 1;
      }
    }
  }
  return is_stored;
}

}  // namespace

std::vector<Features> count_structure(const Netlist& netlist) {
  std::set<std::set<WiringKey>> operands;
  const std::vector<int> first_read = first_bits_read(netlist);
  const std::vector<bool> is_only_stored = nets_only_stored(netlist);
  std::vector<Features> cells;
  for (NetId net = 0; net < netlist.size(); ++net) {
    const Cell& cell = netlist[net];
    Features& counts =
        cells.emplace_back(std::visit(StructureCounter(netlist, net), cell.function));
    if (const auto* adder = cell.as<Adder>()) {
      const bool is_new = operands.insert({key_of(adder->left), key_of(adder->right)}).second;
      counts[kTwins] = is_new ? 0 : 1;
      counts[kUnsharedBits] = is_new ? counts[kFullBits] : 0;
      const int unread = std::min(first_read[net], cell.format.width);
      counts[kUnreadSums] = std::min(0, adder->first_logic_bit - unread);
    }
    if (cell.is_operation(Op::kChoose) && is_only_stored[net]) {
      // Choosing a constant for a register is a reset, which an FPGA's flip-flop has for free.
      counts[kResetBits] = std::exchange(counts[kGateBits], 0);
    }
  }
  return cells;
}

void add_adder_parts(std::vector<Features>& cells, const Netlist& netlist,
                     const std::vector<std::uint64_t>& toggles, std::uint64_t cycles) {
  for (NetId net = 0; net < netlist.size(); ++net) {
    const Cell& part = netlist[net];
    if (part.part_of == kNoNet || part.is_operation(Op::kWire) || part.is_operation(Op::kNot)) {
      continue;
    }
    Features& counts = cells[part.part_of];
    if (part.is_full_adder()) {
      counts[kFullAdders] += 1;
    } else {
      counts[part.is_operation(Op::kXor) ? kHalfSumGates : kCarryGates] += part.format.width;
    }
    counts[kPartToggles] += static_cast<double>(toggles[net]) / static_cast<double>(cycles);
  }
}

}  // namespace dctsim
