#pragma once

#include <cstdint>

#include "models/support/bits.h"

namespace dctsim {

/// The fewest signed digits of a number.
inline int digit_count(std::int64_t number) {
  const std::uint64_t magnitude = number < 0 ? -number : number;
  return count_ones(magnitude ^ (3 * magnitude));
}

/// A set of signed binary digits: bit `k` of `plus` stands for `2^k`, and of `minus` for `-2^k`.
struct Digits {
  std::uint64_t plus = 0;
  std::uint64_t minus = 0;

  static Digits one(int place, bool negative) {
    const std::uint64_t bit = std::uint64_t{1} << place;
    return negative ? Digits{0, bit} : Digits{bit, 0};
  }

  /// The canonical signed-digit form, which has the fewest digits, and no two side by side.
  static Digits canonical(std::int64_t number) {
    const auto once = static_cast<std::uint64_t>(number);
    const std::uint64_t thrice = 3 * once;
    return {(thrice & ~once) >> 1, (once & ~thrice) >> 1};
  }

  bool is_empty() const { return (plus | minus) == 0; }
  std::int64_t value() const { return static_cast<std::int64_t>(plus - minus); }

  void add(Digits more) {
    plus |= more.plus;
    minus |= more.minus;
  }

  Digits common_with(Digits other) const { return {plus & other.plus, minus & other.minus}; }
  Digits without(Digits other) const { return {plus & ~other.plus, minus & ~other.minus}; }

  Digits scaled(int places, bool negate) const {
    const auto moved = [places](std::uint64_t bits) {
      return places < 0 ? bits >> -places : bits << places;
    };
    return negate ? Digits{moved(minus), moved(plus)} : Digits{moved(plus), moved(minus)};
  }

  /// These three are for a set that is not empty.
  int lowest_place() const { return __builtin_ctzll(plus | minus); }
  bool lowest_is_negative() const { return (plus >> lowest_place() & 1) == 0; }
  Digits lowest() const { return one(lowest_place(), lowest_is_negative()); }

  /// Those that are in some shortest spelling of a number: for 3, those of 4 - 1 and of 2 + 1.
  Digits that_spell(std::int64_t number) const {
    const int count = digit_count(number);
    Digits kept;
    for_each([&](int place, bool negative) {
      const Digits digit = one(place, negative);
      kept.add(digit_count(number - digit.value()) < count ? digit : Digits{});
    });
    return kept;
  }

  /// Calls `visit(place, is_negative)`, from the lowest place up.
  template <typename Visit>
  void for_each(Visit visit) const {
    for (Digits rest = *this; !rest.is_empty(); rest = rest.without(rest.lowest())) {
      visit(rest.lowest_place(), rest.lowest_is_negative());
    }
  }
};

}  // namespace dctsim
