#pragma once

#include <cstdint>
#include <string>

namespace dctsim {

/// A sign, 19 digits, a point and a digit for each fractional bit.
constexpr int kLongestDecimal = 21 + 64;

/// Writes `word / 2^frac_bits` exactly, such as `-15` or `0.5`, and returns the end of the text.
char* write_decimal(char* to, std::int64_t word, int frac_bits);

std::string exact_decimal(std::int64_t word, int frac_bits);

}  // namespace dctsim
