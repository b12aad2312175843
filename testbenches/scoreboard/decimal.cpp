#include "testbenches/scoreboard/decimal.h"

#include <array>
#include <charconv>

#include "models/support/bits.h"

namespace dctsim {

char* write_decimal(char* to, std::int64_t word, int frac_bits) {
  *to = '-';
  to += word < 0 ? 1 : 0;
  const std::uint64_t magnitude = word < 0 ? -static_cast<std::uint64_t>(word) : word;
  to = std::to_chars(to, to + 20, magnitude >> frac_bits).ptr;
  Wide fraction = magnitude & low_mask(frac_bits);
  *to = '.';
  to += fraction != 0 ? 1 : 0;
  while (fraction != 0) {
    fraction *= 10;
    *to++ = static_cast<char>('0' + (fraction >> frac_bits));
    fraction &= low_mask(frac_bits);
  }
  return to;
}

std::string exact_decimal(std::int64_t word, int frac_bits) {
  std::array<char, kLongestDecimal> text{};
  return {text.data(), write_decimal(text.data(), word, frac_bits)};
}

}  // namespace dctsim
