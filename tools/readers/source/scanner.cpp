#include "tools/readers/source/scanner.h"

#include <algorithm>
#include <charconv>
#include <optional>

#include "models/support/characters.h"
#include "models/support/text.h"
#include "tools/readers/source/number_type.h"
#include "tools/readers/table/radix.h"

namespace dctsim::source {
namespace {

struct Number {
  std::size_t length = 0;
  std::optional<double> value;
};

Number prefixed_number(std::string_view text) {
  const std::size_t length = word_length(text);
  const std::string word = lower_case(text.substr(0, length));
  const std::string digits = word.substr(2, word.find_last_not_of("ul") - 1);
  return {length, parse_digits(digits, word[1] == 'x' ? 16 : 2)};
}

Number decimal_number(std::string_view text, Dialect dialect) {
  double value = 0;
  const auto format =
      dialect == Dialect::kLatex ? std::chars_format::fixed : std::chars_format::general;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, format);
  std::size_t length = end - text.data();
  const std::string_view rest = text.substr(length);
  // The point of `2./x` belongs to the operator, and a full stop may end a formula.
  const bool is_operator =
      dialect == Dialect::kMatlab && !rest.empty() && contains("*/^'.", rest.substr(0, 1));
  if (text[length - 1] == '.' && (is_operator || dialect == Dialect::kLatex)) {
    return {length - 1, value};
  }
  const std::size_t suffix = dialect == Dialect::kLatex ? 0 : word_length(rest);
  const bool is_c_suffix =
      dialect == Dialect::kC && is_one_of(lower_case(rest.substr(0, suffix)), "f l ll u ul ull");
  const bool is_octal = dialect == Dialect::kC && length > 1 && text[0] == '0' &&
                        std::all_of(text.data(), end, is_digit) && value > 7;
  const std::string_view digits = text.substr(0, length);
  const bool is_binary =
      length > 3 && text[0] == '0' && digits.find_first_not_of("01") == std::string_view::npos;
  const bool is_known =
      error == std::errc() && !is_octal && !is_binary && (suffix == 0 || is_c_suffix);
  return {length + suffix, is_known ? std::optional(value) : std::nullopt};
}

}  // namespace

bool Scanner::next_line() {
  const auto line = lines_.next();
  if (line) {
    line_ = plain_characters(*line);
    at_ = 0;
    place_ = {static_cast<std::uint32_t>(lines_.line_number()), 1};
  }
  return line.has_value();
}

void Scanner::skip(std::size_t bytes) {
  for (const char byte : rest().substr(0, bytes)) {
    place_.column += (byte & 0xc0) == 0x80 ? 0 : 1;
    ++at_;
  }
}

bool Scanner::skip_blanks() {
  const std::size_t start = at_;
  while (line_[at_] == ' ' || line_[at_] == '\t' || line_[at_] == '\f') {
    ++at_;
    ++place_.column;
  }
  return at_ > start;
}

bool Scanner::accept(std::string_view text) {
  const bool is_next = starts_with(rest(), text);
  skip(is_next ? text.size() : 0);
  return is_next;
}

Token Scanner::take(Token::Kind kind, std::size_t bytes) {
  Token token{kind, std::string(rest().substr(0, bytes)), place_};
  skip(bytes);
  return token;
}

Token Scanner::take_number(Dialect dialect) {
  const std::string_view text = rest();
  const char second = text.size() > 1 ? text[1] : ' ';
  Number number;
  if (text[0] == '0' && dialect != Dialect::kLatex && contains("xXbB", {&second, 1})) {
    number = prefixed_number(text);
  } else if (is_digit(text[0]) || (text[0] == '.' && is_digit(second))) {
    number = decimal_number(text, dialect);
  } else if (const Character first(text); first.fraction()) {
    number = {first.bytes, first.fraction()};
  } else {
    return {};
  }
  // A number that we cannot read, such as `2i`, becomes a symbol, which the grammar then refuses.
  Token token = take(number.value ? Token::kNumber : Token::kSymbol, number.length);
  token.value = nearest_float(number.value.value_or(0), token.is_float() ? 32 : 64);
  return token;
}

Token Scanner::take_symbol() {
  const Character character(rest());
  Token token = take(Token::kSymbol, character.bytes);
  if (character.code == U'×' || character.code == U'·' || character.code == U'⋅') {
    token.text = "*";
  } else if (character.code == U'ᵀ') {
    token.text = "'";
  }
  return token;
}

std::size_t word_length(std::string_view text) {
  std::size_t length = 0;
  while (length < text.size()) {
    const Character character(text.substr(length));
    if (!character.is_letter() && !is_digit(text[length])) {
      break;
    }
    length += character.bytes;
  }
  return length;
}

}  // namespace dctsim::source
