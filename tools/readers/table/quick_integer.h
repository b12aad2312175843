#pragma once

#include <array>
#include <cstdint>
#include <cstring>

namespace dctsim {

/// Up to eight digits, read side by side in one word. A loop over them would branch on each
/// number's length, which no processor can predict.
struct Digits {
  /// With `may_have_sign`, the first byte counts as a digit whatever it is, and a minus as a 0. So
  /// the search for the number's end need not wait for that byte.
  Digits(const char* at, bool may_have_sign) {
    static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the first byte must be the lowest");
    constexpr std::uint64_t kEachByte = 0x0101'0101'0101'0101;
    std::uint64_t word = 0;
    std::memcpy(&word, at, sizeof(word));
    word ^= '0' * kEachByte;
    const std::uint64_t top_bits = 128 * (kEachByte - (may_have_sign ? 1 : 0));
    const std::uint64_t past_nine = ((word + 118 * kEachByte) | word) & top_bits;
    count = past_nine == 0 ? 8 : __builtin_ctzll(past_nine) / 8;
    word ^= static_cast<std::uint64_t>(may_have_sign && *at == '-') * ('-' ^ '0');

    // Neighbours join into pairs, fours and then all eight.
    word = count == 0 ? 0 : word << (64 - 8 * count);
    word = (10 * word + (word >> 8)) & 0x00ff'00ff'00ff'00ff;
    word = (100 * word + (word >> 16)) & 0x0000'ffff'0000'ffff;
    value = static_cast<std::uint32_t>(10'000 * word + (word >> 32));
  }

  int count;
  std::int64_t value;
};

/// Reads an integer of up to 15 characters, which a double holds exactly, and returns its end. Null
/// if there is none, or if the text ends too soon after it to be read by words.
inline const char* read_integer(const char* at, const char* end, double& value) {
  static constexpr std::array<std::int64_t, 8> kScales = {1,      10,      100,       1000,
                                                          10'000, 100'000, 1'000'000, 10'000'000};
  if (end - at < 16) {
    return nullptr;
  }
  const int minus = static_cast<int>(*at == '-');
  if (static_cast<unsigned char>(at[minus] - '0') > 9) {
    return nullptr;
  }
  Digits digits(at, true);
  if (digits.count == 8) {
    const Digits more(at + 8, false);
    if (more.count == 8) {
      return nullptr;
    }
    digits.value = digits.value * kScales[more.count] + more.value;
    digits.count += more.count;
  }
  value = static_cast<double>(digits.value * (1 - 2 * minus));
  return at + digits.count;
}

}  // namespace dctsim
