#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "models/support/bits.h"

namespace dctsim {

/// Seeded draws that are the same everywhere, which the standard distributions are not.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : counter_(scramble(seed)) {}

  std::uint64_t bits() { return scramble(counter_++); }

  /// A value from `low` to `high`, both included.
  template <typename Integer>
  Integer between(Integer low, Integer high) {
    return low + static_cast<Integer>(bits() % static_cast<std::uint64_t>(high - low + 1));
  }

  /// A value in [0, 1).
  double fraction() { return static_cast<double>(bits() >> 11) * 0x1p-53; }

  bool chance(double probability) { return fraction() < probability; }

  template <typename Item>
  void shuffle(std::vector<Item>& items) {
    for (int last = size_of(items) - 1; last > 0; --last) {
      std::swap(items[last], items[between(0, last)]);
    }
  }

 private:
  std::uint64_t counter_;
};

}  // namespace dctsim
