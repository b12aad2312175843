#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

#include "models/netlist/wiring.h"

/// Everything but addition that logic can compute. Wherever code depends on the operation, it has a
/// `switch` with no default, so the compiler names each place that a new one needs.
namespace dctsim {

enum class Op {
  kWire,
  kNot,
  kAnd,
  kOr,
  kXor,
  /// The second operand if the first is high, and else the third.
  kChoose,
  /// An AND-OR multiplexer of (select, word) pairs: the OR of the words whose select is high.
  kSelect,
  kEqual,
  kLess,
  kLessSigned,
  kMultiply,
  kShiftLeft,
  kShiftRight,
  kShiftRightSigned,
  kTable,
};

/// What an operand is to its operation. The letters spell OpTraits::roles.
enum class Role : char {
  /// As wide as the result.
  kWord = 'w',
  /// One bit.
  kFlag = 'f',
  /// As wide as the other of its pair. The result is one bit.
  kCompared = 'c',
  /// An unsigned amount or address.
  kNumber = 'n',
};
constexpr int kWidestNumber = 16;

struct OpTraits {
  const char* name;
  /// The row of a report that it is counted in.
  const char* kind;
  /// A Role for each operand. Those of kSelect repeat, for each way.
  std::string_view roles;
  /// A bit of the result depends on other bits of a kWord operand than the one in its place.
  bool mixes_bits = false;
};

constexpr OpTraits traits_of(Op op) {
  // clang-format off
  switch (op) {
    case Op::kWire:             return {"wire", "wire", "w"};
    case Op::kNot:              return {"not", "logic", "w"};
    case Op::kAnd:              return {"and", "logic", "ww"};
    case Op::kOr:               return {"or", "logic", "ww"};
    case Op::kXor:              return {"xor", "logic", "ww"};
    case Op::kChoose:           return {"choose", "multiplexer", "fww"};
    case Op::kSelect:           return {"select", "multiplexer", "fw"};
    case Op::kEqual:            return {"equal", "comparator", "cc"};
    case Op::kLess:             return {"less", "comparator", "cc"};
    case Op::kLessSigned:       return {"less_signed", "comparator", "cc"};
    case Op::kMultiply:         return {"multiply", "multiplier", "ww", true};
    case Op::kShiftLeft:        return {"shift_left", "shifter", "wn", true};
    case Op::kShiftRight:       return {"shift_right", "shifter", "wn", true};
    case Op::kShiftRightSigned: return {"shift_right_signed", "shifter", "wn", true};
    case Op::kTable:            return {"table", "table", "n"};
  }
  // clang-format on
  return {};
}

/// A pure function of its operands. The cell keeps as many low bits of the result as it has.
struct Operation {
  Op op = Op::kWire;
  std::vector<Operand> operands;
  /// For kTable, a word for each address.
  std::vector<std::uint64_t> table;

  Role role_of(int operand) const {
    const std::string_view roles = traits_of(op).roles;
    return static_cast<Role>(roles[operand % roles.size()]);
  }
};

/// The meaning of each operation, for the engines and for the folding of constants. `read(i)`
/// gives operand `i`; what it has above the operand's width does not matter.
template <typename Read>
std::uint64_t evaluate(const Operation& operation, Read read) {
  const auto number = [&](int at) { return read(at) & low_mask(operation.operands[at].width); };
  const auto with_sign = [&](int at) {
    return Format{operation.operands[at].width, true}.wrap(read(at));
  };
  // No word has more than 63 bits, so longer shifts give the same.
  const auto places = [&] { return std::min<std::uint64_t>(number(1), 63); };
  const auto selected = [&] {
    std::uint64_t bits = 0;
    for (int way = 0; way < size_of(operation.operands); way += 2) {
      bits |= (read(way) & 1) != 0 ? read(way + 1) : 0;
    }
    return bits;
  };
  // clang-format off
  switch (operation.op) {
    case Op::kWire:             return read(0);
    case Op::kNot:              return ~read(0);
    case Op::kAnd:              return read(0) & read(1);
    case Op::kOr:               return read(0) | read(1);
    case Op::kXor:              return read(0) ^ read(1);
    case Op::kChoose:           return read((read(0) & 1) != 0 ? 1 : 2);
    case Op::kSelect:           return selected();
    case Op::kEqual:            return number(0) == number(1);
    case Op::kLess:             return number(0) < number(1);
    case Op::kLessSigned:       return with_sign(0) < with_sign(1);
    case Op::kMultiply:         return read(0) * read(1);
    case Op::kShiftLeft:        return read(0) << places();
    case Op::kShiftRight:       return number(0) >> places();
    case Op::kShiftRightSigned: return with_sign(0) >> places();
    case Op::kTable:            return operation.table[number(0)];
  }
  // clang-format on
  return 0;
}

}  // namespace dctsim
