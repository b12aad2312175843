#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace dctsim {

inline bool is_digit(char letter) {
  return letter >= '0' && letter <= '9';
}

inline bool is_ascii_letter(char letter) {
  return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
}

inline bool is_word_letter(char letter) {
  return is_ascii_letter(letter) || is_digit(letter) || letter == '_';
}

/// The first character of a text that is not empty.
struct Character {
  /// A byte that is not UTF-8 is taken as one of a Windows code page.
  explicit Character(std::string_view text);

  /// What a name may start with, in any script.
  bool is_letter() const;
  /// A digit of any script, or a fraction.
  bool is_numeral() const;
  /// The value of `½` and its like.
  std::optional<double> fraction() const;

  char32_t code;
  std::size_t bytes = 1;
};

/// A line with its typeset dashes, blanks and quotes as a keyboard has them.
std::string plain_characters(std::string_view line);

}  // namespace dctsim
