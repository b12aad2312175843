#include "tools/readers/table/radix.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <set>

#include "models/support/bits.h"
#include "models/support/text.h"
#include "tools/readers/table/number_parser.h"

namespace dctsim {
namespace {

struct RadixWord {
  std::string text;
  int radix;
};

/// Takes off a prefix that states the radix. A Verilog size that is not the inputs' is left on.
RadixWord without_prefix(const std::string& word, int radix, int width) {
  const std::size_t tick = word.find('\'');
  if (tick == 0 || word.substr(0, tick + 1) == std::to_string(width) + "'") {
    const std::string rest = word.substr(tick + (word[tick + 1] == 's' ? 2 : 1));
    for (const auto& [letter, stated] : {std::pair('b', 2), {'d', 10}, {'h', 16}}) {
      if (rest[0] == letter) {
        return {rest.substr(1), stated};
      }
    }
  }
  if (starts_with(word, "0x")) {
    return {word.substr(2), 16};
  }
  return starts_with(word, "0b") && radix != 16 ? RadixWord{word.substr(2), 2}
                                                : RadixWord{word, radix};
}

bool has_only(const std::vector<std::string>& words, const char* letters) {
  return std::all_of(words.begin(), words.end(), [&](const std::string& word) {
    return word.find_first_not_of(letters) == std::string::npos;
  });
}

bool is_padded(const std::string& word) {
  return word.size() > 1 && word[0] == '0';
}

/// Words of only 0 and 1 are binary if one has leading zeros, or if many differ. A few, such as `0
/// 100 10`, may well be decimal.
bool looks_binary(const std::vector<std::string>& words) {
  constexpr std::size_t kVariety = 6;
  return has_only(words, "01") && (std::any_of(words.begin(), words.end(), is_padded) ||
                                   std::set(words.begin(), words.end()).size() >= kVariety);
}

/// Words look hexadecimal if all have one length, and one has leading zeros or an `e` that could
/// pass for an exponent. But many different words with no letter are decimal, unless their length
/// is exactly what the inputs' width needs.
bool looks_hexadecimal(const std::vector<std::string>& words, std::optional<int> width) {
  constexpr std::size_t kMany = 64;
  const int length = size_of(words.front());
  const auto is_as_long = [&](const std::string& word) { return size_of(word) == length; };
  const bool is_padded_anywhere = std::any_of(words.begin(), words.end(), is_padded);
  if (!std::all_of(words.begin(), words.end(), is_as_long)) {
    return false;
  }
  if (width && length == ceil_div(*width, 4)) {
    return is_padded_anywhere || !has_only(words, "0123456789");
  }
  return is_padded_anywhere && length % 2 == 0 &&
         std::set(words.begin(), words.end()).size() < kMany;
}

std::vector<std::string> all_fields(const std::vector<TextRow>& rows) {
  std::vector<std::string> words;
  for (const TextRow& row : rows) {
    words.insert(words.end(), row.fields.begin(), row.fields.end());
  }
  return words;
}

/// A binary or hexadecimal word without a sign, and the range of widths that are written with its
/// number of digits.
struct BitPattern {
  double value;
  int least_width;
  int most_width;
};

std::optional<BitPattern> bit_pattern(std::string_view field, int radix, int width) {
  const RadixWord digits = without_prefix(lower_case(field), radix, width);
  const auto value = parse_digits(digits.text, digits.radix);
  if (!value || digits.radix == 10) {
    return std::nullopt;
  }
  const int digit_bits = digits.radix == 2 ? 1 : 4;
  const int most = digit_bits * size_of(replaced(digits.text, "_", ""));
  const int used = std::ilogb(std::clamp(*value, 1.0, 0x1p64)) + 1;
  return BitPattern{*value, std::max(most - digit_bits + 1, used), most};
}

}  // namespace

std::optional<double> parse_digits(std::string_view digits, int radix) {
  constexpr std::string_view kHexDigits = "0123456789abcdef";
  if (digits.empty() || digits[0] == '_') {
    return std::nullopt;
  }
  double value = 0;
  for (const unsigned char letter : digits) {
    const std::size_t digit =
        kHexDigits.substr(0, radix).find(static_cast<char>(std::tolower(letter)));
    if (digit != std::string_view::npos) {
      value = value * radix + static_cast<double>(digit);
    } else if (letter != '_') {
      return std::nullopt;
    }
  }
  return value;
}

std::optional<double> parse_word(std::string_view field, int radix, const Inputs& inputs) {
  if (const auto decimal = radix == 10 ? parse_number(field) : std::nullopt) {
    return decimal;
  }
  const std::string word = lower_case(without_sign(field));
  const RadixWord digits = without_prefix(word, radix, inputs.width);
  const auto value = parse_digits(digits.text, digits.radix);
  // `0000_0101` is more likely binary than decimal.
  if (!value || (digits.radix == 10 && digits.text == word)) {
    return std::nullopt;
  }
  if (word.size() < field.size()) {
    return field[0] == '-' ? -*value : *value;
  }
  return digits.radix == 10 ? *value : inputs.value_of_bits(*value);
}

std::optional<std::string> suspected_radix(const std::vector<TextRow>& rows,
                                           std::optional<int> width, bool is_memory_file) {
  const std::vector<std::string> words = all_fields(rows);
  // The user cannot overrule this guess for a matrix, which has no --radix. So in a matrix, words
  // that have the same value in every radix, such as `01`, raise no doubt.
  const auto is_long = [&](const std::string& word) {
    return word.size() > 1 && (width || word.find_first_not_of('0') < word.size() - 1);
  };
  if (!has_only(words, "0123456789eE") || std::none_of(words.begin(), words.end(), is_long)) {
    return std::nullopt;
  }
  if (looks_binary(words)) {
    return radix_name(2);
  }
  if (is_memory_file || looks_hexadecimal(words, width)) {
    return radix_name(16);
  }
  return std::nullopt;
}

std::string advice_on_word(std::string_view field, int radix, const Inputs& inputs) {
  const auto word = bit_pattern(field, radix, inputs.width);
  if (!word) {
    return "";
  }
  std::vector<std::string> ways;
  if (const int most = std::min(word->most_width, 32); word->least_width <= most) {
    const std::string from =
        word->least_width < most ? fmt::format("{} to ", word->least_width) : "";
    ways.push_back(
        fmt::format("give the width at which the words were saved, --width {}{}", from, most));
  }
  if (word->most_width % inputs.width == 0) {
    ways.push_back(fmt::format("if each word packs {} samples, save them apart, a word for each",
                               word->most_width / inputs.width));
  }
  return joined(ways, "; or ");
}

std::optional<std::string> doubt_about_width(const std::vector<TextRow>& rows, int radix,
                                             const Inputs& inputs) {
  const std::vector<std::string> words = all_fields(rows);
  std::optional<std::string> doubt;
  for (const std::string& field : words) {
    const auto word = bit_pattern(field, radix, inputs.width);
    if (!word || field.size() != words.front().size() || word->most_width > 32) {
      return std::nullopt;
    }
    const bool has_other_digits =
        inputs.width > word->most_width || inputs.width <= word->most_width - (radix == 2 ? 1 : 4);
    const double ours = inputs.value_of_bits(word->value);
    const double theirs = Inputs{0, word->most_width, inputs.is_signed}.value_of_bits(word->value);
    if (!doubt && has_other_digits && ours != theirs && word->value < std::ldexp(1, inputs.width)) {
      doubt = fmt::format(
          "{} is taken as {} at --width {}; the words have the digits of {} bits, at which it is "
          "{}",
          excerpt(field), ours, inputs.width, word->most_width, theirs);
    }
  }
  return doubt;
}

std::optional<int> parse_width(std::string_view digits) {
  const auto width = parse_digits(digits, 10);
  return width >= 2 && width <= 52 ? std::optional(static_cast<int>(*width)) : std::nullopt;
}

const char* radix_name(int radix) {
  return radix == 10 ? "decimal" : (radix == 2 ? "binary" : "hexadecimal");
}

}  // namespace dctsim
