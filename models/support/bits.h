#pragma once

#include <cstdint>

namespace dctsim {

/// Holds any range or exact product, before it is known to fit a net.
__extension__ using Wide = __int128;

constexpr std::uint64_t low_mask(int bits) {
  return bits >= 64 ? ~std::uint64_t{0} : (std::uint64_t{1} << bits) - 1;
}

/// `value * 2^places`. Negative places round toward minus infinity, as hardware does.
constexpr std::int64_t shifted(std::int64_t value, int places) {
  if (places < 0) {
    return value >> (places < -63 ? 63 : -places);
  }
  return places > 63 ? 0 : static_cast<std::int64_t>(static_cast<std::uint64_t>(value) << places);
}

constexpr Wide shifted_wide(Wide value, int places) {
  return places < 0 ? value >> -places : value * (Wide{1} << places);
}

/// The number of bits in a value that is not negative; 0 for 0.
constexpr int bit_length(Wide value) {
  if (value <= 0) {
    return 0;
  }
  const auto high = static_cast<std::uint64_t>(value >> 64);
  return high != 0 ? 128 - __builtin_clzll(high)
                   : 64 - __builtin_clzll(static_cast<std::uint64_t>(value));
}

/// The least `n` with `2^n >= value`.
constexpr int ceil_log2(Wide value) {
  return bit_length(value - 1);
}

constexpr int trailing_zeros(std::int64_t nonzero) {
  return __builtin_ctzll(static_cast<std::uint64_t>(nonzero));
}

/// A portable x86 build calls a slow routine for this, unless it asks for the instruction.
inline int count_ones(std::uint64_t bits) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("popcnt")) {
    asm("popcnt %0, %0" : "+r"(bits) : : "cc");
    return static_cast<int>(bits);
  }
#endif
  return __builtin_popcountll(bits);
}

template <typename Integer>
constexpr Integer ceil_div(Integer count, Integer divisor) {
  return (count + divisor - 1) / divisor;
}

/// A container's size as an int, the type of every index in graphs and netlists.
template <typename Container>
constexpr int size_of(const Container& container) {
  return static_cast<int>(container.size());
}

/// The SplitMix64 finaliser: a bijection whose outputs look independent.
constexpr std::uint64_t scramble(std::uint64_t value) {
  value += 0x9e3779b97f4a7c15;
  value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
  value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
  return value ^ (value >> 31);
}

}  // namespace dctsim
