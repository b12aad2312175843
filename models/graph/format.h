#pragma once

#include <cstdint>
#include <optional>

#include "models/support/bits.h"

namespace dctsim {

/// A fixed-point word. Its value is held in an int64, extended by its sign or by zeros.
struct Format {
  static constexpr int kWidest = 63;

  int width = 1;
  bool is_signed = false;
  int frac_bits = 0;

  bool is_one_plain_bit() const { return width == 1 && !is_signed; }
  std::int64_t lowest() const { return is_signed ? -(std::int64_t{1} << (width - 1)) : 0; }
  std::int64_t highest() const { return low_mask(is_signed ? width - 1 : width); }

  /// The weight of the sign bit; 0 if there is none.
  std::uint64_t sign_bit() const { return is_signed ? std::uint64_t{1} << (width - 1) : 0; }

  /// Keeps the low `width` bits, as a wire of that width does.
  std::int64_t wrap(std::uint64_t bits) const {
    return static_cast<std::int64_t>(((bits & low_mask(width)) ^ sign_bit()) - sign_bit());
  }

  /// The bit that shows at `position` of the extended word; none where that is always 0.
  std::optional<int> bit_at(int position) const {
    if (position < 0 || (position >= width && !is_signed)) {
      return std::nullopt;
    }
    return position < width ? position : width - 1;
  }
};

/// A word, wired `shift` places to the left (to the right if negative); or the constant zero.
struct Tap {
  static constexpr int kZero = -1;

  int source = kZero;
  int shift = 0;

  bool is_zero() const { return source == kZero; }
};

}  // namespace dctsim
