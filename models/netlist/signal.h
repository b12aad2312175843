#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "models/netlist/bit_wiring.h"

namespace dctsim {

class Builder;

/// A value in hardware that is being built: bits of nets and constants, read as one number. Slices,
/// joins and shifts by a constant are only wiring. The operators below add cells to its builder,
/// unless constants decide the result.
struct Signal {
  Signal() = default;
  /// A constant, in the fewest bits.
  Signal(std::int64_t value);
  Signal(Builder* owner, const Format& own_format, Bits own_bits)
      : builder(owner), format(own_format), bits(std::move(own_bits)) {}

  int width() const { return format.width; }
  /// Its value, if it is a constant.
  std::optional<std::int64_t> constant() const;

  /// Unsigned. Above its top, a signal goes on with its sign or with zeros; below, with zeros.
  Signal slice(int low, int count) const;
  Signal operator[](int bit) const { return slice(bit, 1); }

  /// Extended, or cut to its low bits.
  Signal resized(int count) const;
  /// The same bits, read with a sign or without.
  Signal as_signed(bool is_signed = true) const;
  Signal as_unsigned() const { return as_signed(false); }

  /// To the left it grows, and to the right it drops its low bits.
  Signal operator<<(int places) const;
  Signal operator>>(int places) const { return *this << -places; }

  /// Null for a constant.
  Builder* builder = nullptr;
  Format format;
  Bits bits = Bits(1);
};

/// Side by side and unsigned, with the first highest, as Verilog's braces have them.
Signal concat(const std::vector<Signal>& parts);

// A result has the narrowest format that holds each of the operands, so arithmetic wraps as it does
// in Verilog. To keep a carry, resize an operand first.

Signal add(const Signal& left, const Signal& right, const Signal& carry = 0);
Signal subtract(const Signal& left, const Signal& right, const Signal& borrow = 0);
Signal operator+(const Signal& left, const Signal& right);
Signal operator-(const Signal& left, const Signal& right);
Signal operator*(const Signal& left, const Signal& right);

Signal operator~(const Signal& value);
Signal operator&(const Signal& left, const Signal& right);
Signal operator|(const Signal& left, const Signal& right);
Signal operator^(const Signal& left, const Signal& right);

Signal operator==(const Signal& left, const Signal& right);
Signal operator<(const Signal& left, const Signal& right);
Signal operator!=(const Signal& left, const Signal& right);
Signal operator<=(const Signal& left, const Signal& right);

Signal choose(const Signal& flag, const Signal& if_high, const Signal& if_low);

struct Way {
  Signal flag;
  Signal value;
};

/// The value whose flag is high, or 0 if none is. No two flags should be high together.
Signal select(const std::vector<Way>& ways);

/// The entry at `address`, in the narrowest format that holds them all. Past the last it gives 0.
Signal look_up(const std::vector<std::int64_t>& entries, const Signal& address);

/// Any operation, on operands that already have the widths of their roles.
Signal operate(Op op, const Format& result, const std::vector<Signal>& operands,
               std::vector<std::uint64_t> table = {});

}  // namespace dctsim
