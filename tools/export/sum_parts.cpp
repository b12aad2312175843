#include "tools/export/sum_parts.h"

#include <algorithm>
#include <map>
#include <string_view>

namespace dctsim {
namespace {

/// Value numbering: gives each bit the first bit of the netlist that has the same function of the
/// same inputs.
class BitMerger {
 public:
  explicit BitMerger(const Netlist& netlist) : netlist_(netlist), merged_(netlist.size()) {
    for (NetId net = 0; net < netlist.size(); ++net) {
      const Cell& cell = netlist[net];
      std::vector<Bits> inputs;
      for (const auto& [wiring, width] : inputs_of(cell)) {
        inputs.push_back(merged(wiring, width));
      }
      for (NetBit own{net, 0}; own.bit < cell.format.width; ++own.bit) {
        const auto merge = [&](const auto& function) { return merged_bit(function, inputs, own); };
        merged_[net].push_back(std::visit(merge, cell.function));
      }
    }
  }

  /// A bit that has not been reached yet stands for itself.
  Bits merged(const Wiring& wiring, int width) const {
    Bits bits = bits_of(netlist_, wiring, width);
    for (NetBit& bit : bits) {
      if (!bit.is_constant() && !merged_[bit.net].empty()) {
        bit = merged_[bit.net][bit.bit];
      }
    }
    return bits;
  }

 private:
  NetBit first_with(std::string_view function, const Bits& inputs, NetBit own) {
    return firsts_.try_emplace({function, inputs}, own).first->second;
  }

  template <typename Other>
  NetBit merged_bit(const Other& /*function*/, const std::vector<Bits>& /*inputs*/, NetBit own) {
    return own;
  }

  NetBit merged_bit(const Adder& adder, const std::vector<Bits>& inputs, NetBit own) {
    const NetBit left = inputs[0][own.bit];
    const NetBit right = inputs[1][own.bit];
    const NetBit carry = own.bit == 0 ? inputs[2][0] : carry_;
    if (left == right) {
      carry_ = adder.subtract ? carry : left;
      return carry;
    }
    if (left == carry || right == carry) {
      carry_ = adder.subtract ? right : carry;
      return left == carry ? right : left;
    }
    Bits terms = {left, right, carry};
    std::sort(terms.begin(), terms.end());
    // A carry is no bit of any net, so it gets a place beyond the widest.
    const NetBit own_carry{own.net, own.bit + Format::kWidest};
    carry_ = adder.subtract ? first_with("borrow", {left, right, carry}, own_carry)
                            : first_with("carry", terms, own_carry);
    return first_with("sum", terms, own);
  }

  NetBit merged_bit(const Register& reg, const std::vector<Bits>& inputs, NetBit own) {
    const NetBit next = inputs[0][own.bit];
    if (next.is_constant() && reg.reset == kNoNet) {
      return next;
    }
    const NetBit reset_value{kNoNet, static_cast<int>(reg.reset_value >> own.bit & 1)};
    const Bits read = {next, inputs[1][0], inputs[2][0], reset_value};
    return reg.is_copy ? own : first_with("register", read, own);
  }

  NetBit merged_bit(const Operation& operation, const std::vector<Bits>& inputs, NetBit own) {
    const OpTraits traits = traits_of(operation.op);
    Bits read;
    for (int index = 0; index < size_of(inputs); ++index) {
      if (operation.role_of(index) == Role::kWord && !traits.mixes_bits) {
        read.push_back(inputs[index][own.bit]);
      } else {
        read.insert(read.end(), inputs[index].begin(), inputs[index].end());
      }
    }
    if (operation.op == Op::kWire) {
      return read[0];
    }
    if (operation.op == Op::kChoose && (read[0].is_constant() || read[1] == read[2])) {
      return read[read[0].is_zero() ? 2 : 1];
    }
    if (operation.op == Op::kTable) {
      return table_bit(operation.table, read, own);
    }
    return traits.mixes_bits ? own : first_with(traits.name, read, own);
  }

  NetBit table_bit(const std::vector<std::uint64_t>& table, const Bits& address, NetBit own) {
    Bits column;
    for (const std::uint64_t word : table) {
      column.push_back({kNoNet, static_cast<int>(word >> own.bit & 1)});
    }
    if (std::count(column.begin(), column.end(), column[0]) == size_of(column)) {
      return column[0];
    }
    column.insert(column.end(), address.begin(), address.end());
    return first_with("table", column, own);
  }

  const Netlist& netlist_;
  std::vector<Bits> merged_;
  std::map<std::pair<std::string_view, Bits>, NetBit> firsts_;
  /// Out of the adder's bit that was merged last.
  NetBit carry_;
};

}  // namespace

std::vector<std::uint64_t> twin_places(const Netlist& netlist) {
  const BitMerger merger(netlist);
  std::vector<std::uint64_t> masks(netlist.size());
  for (NetId net = 0; net < netlist.size(); ++net) {
    // A subtracter inverts one of its operands.
    if (const auto* adder = netlist[net].as<Adder>(); adder != nullptr && !adder->subtract) {
      const int width = netlist[net].format.width;
      const Bits left = merger.merged(adder->left, width);
      const Bits right = merger.merged(adder->right, width);
      for (int place = adder->first_logic_bit; place < width; ++place) {
        if (left[place] == right[place] && !left[place].is_constant()) {
          masks[net] |= std::uint64_t{1} << place;
        }
      }
    }
  }
  return masks;
}

std::vector<SumPart> cut_at_twins(const SumPart& whole, std::uint64_t twins) {
  std::vector<SumPart> parts;
  SumPart part{whole.low, {}, {}, whole.carry};
  for (int index = 0; index < size_of(whole.left); ++index) {
    const int place = whole.low + index;
    // In a twin's place, the sum is the carry from below.
    const bool is_twin = (twins >> place & 1) != 0;
    part.left.push_back(is_twin ? NetBit{} : whole.left[index]);
    part.right.push_back(is_twin ? NetBit{} : whole.right[index]);
    if (is_twin || place == whole.high()) {
      const bool is_carry_alone = is_twin && part.low == place;
      parts.push_back(is_carry_alone ? SumPart{place, {part.carry}, {}, {}} : part);
      part = {place + 1, {}, {}, whole.right[index]};
    }
  }
  return parts;
}

}  // namespace dctsim
