#include "models/netlist/signal.h"

#include "models/netlist/builder.h"
#include "models/support/fail.h"

namespace dctsim {
namespace {

Signal constant_in(const Format& format, std::uint64_t value) {
  Bits bits;
  for (int bit = 0; bit < format.width; ++bit) {
    bits.push_back({kNoNet, static_cast<int>(value >> bit & 1)});
  }
  return {nullptr, format, bits};
}

Format format_for(std::int64_t value) {
  return value < 0 ? Format{bit_length(~value) + 1, true} : Format{std::max(1, bit_length(value))};
}

/// The narrowest format that holds every value of both.
Format wider(const Format& one, const Format& other) {
  const bool is_signed = one.is_signed || other.is_signed;
  const auto bits = [&](const Format& format) {
    return format.width + (is_signed && !format.is_signed ? 1 : 0);
  };
  return {std::max(bits(one), bits(other)), is_signed, std::max(one.frac_bits, other.frac_bits)};
}

/// Null if they are all constants.
Builder* builder_of(const std::vector<Signal>& signals) {
  for (const Signal& signal : signals) {
    if (!signal.constant()) {
      return signal.builder;
    }
  }
  return nullptr;
}

Signal in_format(const Signal& signal, const Format& format) {
  return {signal.builder, format, signal.resized(format.width).bits};
}

const Signal& as_flag(const Signal& signal, const char* purpose) {
  if (signal.width() != 1) {
    fail("{} must be one bit, and has {}", purpose, signal.width());
  }
  return signal;
}

int low_zeros(const Signal& signal) {
  int count = 0;
  while (count < signal.width() && signal.bits[count].is_zero()) {
    ++count;
  }
  return count;
}

Signal add_or_subtract(const Signal& one, const Signal& other, const Signal& carry, bool subtract) {
  const Format format = wider(one.format, other.format);
  const Signal left = in_format(one, format);
  const Signal right = in_format(other, format);
  const Signal carry_word = as_flag(carry, "a carry").as_unsigned().resized(format.width);
  Builder* const builder = builder_of({left, right, carry});
  if (builder == nullptr) {
    return constant_in(format, sum_of(left.constant().value(), right.constant().value(),
                                      carry_word.constant().value(), subtract));
  }
  const int passed =
      carry.constant() == 0 ? std::max(low_zeros(right), subtract ? 0 : low_zeros(left)) : 0;
  if (passed == format.width) {
    return right.constant() == 0 ? left : right;
  }
  return builder->anonymous(
      format, Adder{builder->wiring(left), builder->wiring(right), builder->wiring(carry_word),
                    subtract, passed, false, true});
}

/// `neutral` leaves the other operand as it is, and `dominant` makes it needless.
Signal combine(Op op, const Signal& left, const Signal& right, std::int64_t neutral,
               std::optional<std::int64_t> dominant) {
  const Format format = wider(left.format, right.format);
  const std::vector<Signal> both = {in_format(left, format), in_format(right, format)};
  for (const int side : {0, 1}) {
    const std::optional<std::int64_t> value = both[side].constant();
    if (value == format.wrap(neutral)) {
      return both[1 - side];
    }
    if (dominant && value == format.wrap(*dominant)) {
      return both[side];
    }
  }
  return operate(op, format, both);
}

}  // namespace

Signal::Signal(std::int64_t value) : Signal(constant_in(format_for(value), value)) {}

std::optional<std::int64_t> Signal::constant() const {
  std::uint64_t value = 0;
  for (int bit = 0; bit < width(); ++bit) {
    if (!bits[bit].is_constant()) {
      return std::nullopt;
    }
    value |= static_cast<std::uint64_t>(bits[bit].bit) << bit;
  }
  return format.wrap(value);
}

Signal Signal::slice(int low, int count) const {
  if (count < 1 || count > Format::kWidest) {
    fail("a signal would have {} bits, and may have 1 to {}", count, Format::kWidest);
  }
  Bits taken(count);
  for (int position = 0; position < count; ++position) {
    if (const auto bit = format.bit_at(low + position)) {
      taken[position] = bits[*bit];
    }
  }
  return {builder, {count}, taken};
}

Signal Signal::resized(int count) const {
  return {builder, {count, format.is_signed, format.frac_bits}, slice(0, count).bits};
}

Signal Signal::as_signed(bool is_signed) const {
  return {builder, {width(), is_signed, format.frac_bits}, bits};
}

Signal Signal::operator<<(int places) const {
  return slice(-places, std::max(1, width() + places)).as_signed(format.is_signed);
}

Signal concat(const std::vector<Signal>& parts) {
  Bits bits;
  for (const Signal& part : parts) {
    bits.insert(bits.begin(), part.bits.begin(), part.bits.end());
  }
  return Signal(builder_of(parts), {size_of(bits)}, bits).slice(0, size_of(bits));
}

Signal operate(Op op, const Format& result, const std::vector<Signal>& operands,
               std::vector<std::uint64_t> table) {
  Builder* const builder = builder_of(operands);
  Operation operation{op, {}, std::move(table)};
  for (const Signal& operand : operands) {
    operation.operands.push_back(
        {builder == nullptr ? Wiring() : builder->wiring(operand), operand.width()});
  }
  if (builder != nullptr) {
    return builder->anonymous(result, std::move(operation));
  }
  const auto read = [&](int at) -> std::uint64_t { return operands[at].constant().value(); };
  return constant_in(result, evaluate(operation, read));
}

Signal add(const Signal& left, const Signal& right, const Signal& carry) {
  return add_or_subtract(left, right, carry, false);
}

Signal subtract(const Signal& left, const Signal& right, const Signal& borrow) {
  return add_or_subtract(left, right, borrow, true);
}

Signal operator+(const Signal& left, const Signal& right) {
  return add(left, right);
}

Signal operator-(const Signal& left, const Signal& right) {
  return subtract(left, right);
}

Signal operator*(const Signal& left, const Signal& right) {
  return combine(Op::kMultiply, left, right, 1, 0);
}

Signal operator~(const Signal& value) {
  return operate(Op::kNot, value.format, {value});
}

Signal operator&(const Signal& left, const Signal& right) {
  return combine(Op::kAnd, left, right, -1, 0);
}

Signal operator|(const Signal& left, const Signal& right) {
  return combine(Op::kOr, left, right, 0, -1);
}

Signal operator^(const Signal& left, const Signal& right) {
  return combine(Op::kXor, left, right, 0, std::nullopt);
}

Signal operator==(const Signal& left, const Signal& right) {
  const Format both = wider(left.format, right.format);
  return operate(Op::kEqual, {}, {in_format(left, both), in_format(right, both)});
}

Signal operator<(const Signal& left, const Signal& right) {
  const Format both = wider(left.format, right.format);
  if (right.constant() == both.lowest() || left.constant() == both.highest()) {
    return 0;
  }
  return operate(both.is_signed ? Op::kLessSigned : Op::kLess, {},
                 {in_format(left, both), in_format(right, both)});
}

Signal operator!=(const Signal& left, const Signal& right) {
  return ~(left == right);
}

Signal operator<=(const Signal& left, const Signal& right) {
  return ~(right < left);
}

Signal choose(const Signal& flag, const Signal& if_high, const Signal& if_low) {
  const Format format = wider(if_high.format, if_low.format);
  const Signal high = in_format(if_high, format);
  const Signal low = in_format(if_low, format);
  if (as_flag(flag, "the flag of a choice").constant() || high.bits == low.bits) {
    return flag.constant() == 0 ? low : high;
  }
  return operate(Op::kChoose, format, {flag, high, low});
}

Signal select(const std::vector<Way>& ways) {
  Format format = ways.empty() ? Format{} : ways.front().value.format;
  for (const Way& way : ways) {
    format = wider(format, way.value.format);
  }
  std::vector<Signal> operands;
  for (const auto& [flag, value] : ways) {
    if (as_flag(flag, "the flag of a way").constant() != 0 && value.constant() != 0) {
      operands.insert(operands.end(), {flag, in_format(value, format)});
    }
  }
  const bool is_fixed = operands.size() == 2 && operands[0].constant();
  return is_fixed ? operands[1] : operate(Op::kSelect, format, operands);
}

Signal look_up(const std::vector<std::int64_t>& entries, const Signal& address) {
  if (address.width() > kWidestNumber || size_of(entries) > 1 << address.width()) {
    fail("an address of {} bits does not suit a table of {} entries", address.width(),
         entries.size());
  }
  Format format = format_for(entries.at(0));
  for (const std::int64_t entry : entries) {
    format = wider(format, format_for(entry));
  }
  std::vector<std::uint64_t> table(std::size_t{1} << address.width());
  for (int index = 0; index < size_of(entries); ++index) {
    table[index] = entries[index] & low_mask(format.width);
  }
  return operate(Op::kTable, format, {address}, std::move(table));
}

}  // namespace dctsim
