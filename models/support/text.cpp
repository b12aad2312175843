#include "models/support/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/algorithm/string/replace.hpp>
#include <cctype>
#include <cmath>
#include <numeric>

#include "models/support/bits.h"
#include "models/support/characters.h"
#include "models/support/fail.h"

namespace dctsim {
namespace {

std::string comparable(std::string_view name) {
  std::string letters = lower_case(name);
  const auto is_ignored = [](char letter) {
    return letter == '-' || letter == '_' || letter == ' ';
  };
  letters.erase(std::remove_if(letters.begin(), letters.end(), is_ignored), letters.end());
  return letters;
}

int edit_distance(std::string_view from, std::string_view to) {
  std::vector<int> costs(to.size() + 1);
  std::iota(costs.begin(), costs.end(), 0);
  for (const char letter : from) {
    int diagonal = costs[0]++;
    for (int column = 1; column < size_of(costs); ++column) {
      const int substitute = diagonal + (letter == to[column - 1] ? 0 : 1);
      diagonal = costs[column];
      costs[column] = std::min({substitute, costs[column] + 1, costs[column - 1] + 1});
    }
  }
  return costs.back();
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\r\n";
  const auto first = text.find_first_not_of(kBlanks);
  if (first == std::string_view::npos) {
    return {};
  }
  return text.substr(first, text.find_last_not_of(kBlanks) - first + 1);
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return lower;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts(1);
  for (const char letter : text) {
    if (letter == separator) {
      parts.emplace_back();
    } else {
      parts.back() += letter;
    }
  }
  return parts;
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  return fmt::format("{}", fmt::join(parts, separator));
}

bool starts_with(std::string_view text, std::string_view prefix) {
  return text.substr(0, prefix.size()) == prefix;
}

bool ends_with(std::string_view text, std::string_view suffix) {
  return text.size() >= suffix.size() && text.substr(text.size() - suffix.size()) == suffix;
}

bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

std::vector<std::string> words_in(std::string_view text, std::string_view separators) {
  std::vector<std::string> words;
  for (std::size_t start = text.find_first_not_of(separators); start < text.size();) {
    const std::size_t end = text.find_first_of(separators, start);
    words.emplace_back(text.substr(start, end - start));
    start = text.find_first_not_of(separators, end);
  }
  return words;
}

bool is_one_of(std::string_view word, std::string_view words) {
  while (!words.empty()) {
    const std::size_t length = std::min(words.find(' '), words.size());
    if (words.substr(0, length) == word) {
      return true;
    }
    words.remove_prefix(std::min(length + 1, words.size()));
  }
  return false;
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  boost::algorithm::replace_all(text, from, to);
  return text;
}

std::string filled(std::string_view pattern, const std::map<std::string, std::string>& values) {
  std::string text;
  while (!pattern.empty()) {
    const std::size_t close = pattern[0] == '@' ? pattern.find('@', 1) : std::string_view::npos;
    const auto value = close == std::string_view::npos
                           ? values.end()
                           : values.find(std::string(pattern.substr(1, close - 1)));
    const bool is_key = value != values.end();
    text += is_key ? value->second : pattern.substr(0, 1);
    pattern.remove_prefix(is_key ? close + 1 : 1);
  }
  return text;
}

std::string fingerprint(std::string_view text) {
  std::uint64_t hash = 0;
  for (const unsigned char byte : text) {
    hash = scramble(hash ^ byte);
  }
  return fmt::format("{:016x}", hash);
}

std::string printable(std::string_view text) {
  std::string clean(text);
  const auto is_control = [](unsigned char letter) { return letter < ' ' || letter == 0x7f; };
  std::replace_if(clean.begin(), clean.end(), is_control, '?');
  return clean;
}

std::string shell_word(std::string_view text) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 ||
           std::string_view("-_./").find(letter) != std::string_view::npos;
  };
  if (!text.empty() && std::all_of(text.begin(), text.end(), is_plain)) {
    return std::string(text);
  }
  return "'" + replaced(std::string(text), "'", "'\\''") + "'";
}

std::string UniqueNames::take(const std::string& wanted) {
  std::string name = wanted;
  for (int copy = 2; !taken_.insert(name).second; ++copy) {
    name = fmt::format("{}-{}", wanted, copy);
  }
  return name;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kLongest = 40;
  std::string shown;
  while (!text.empty() && shown.size() < kLongest) {
    const Character character(text);
    const bool is_utf8 = character.code < 0x80 || character.bytes > 1;
    shown += is_utf8 ? text.substr(0, character.bytes) : "?";
    text.remove_prefix(character.bytes);
  }
  return fmt::format("'{}{}'", printable(shown), text.empty() ? "" : "...");
}

std::string with_commas(std::uint64_t number) {
  std::string digits = std::to_string(number);
  for (int at = size_of(digits) - 3; at > 0; at -= 3) {
    digits.insert(at, ",");
  }
  return digits;
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", with_commas(count), noun, count == 1 ? "" : "s");
}

std::string significant(double value, int digits) {
  const int whole =
      value == 0 ? digits : 1 + static_cast<int>(std::floor(std::log10(std::abs(value))));
  return fmt::format("{:.{}f}", value, std::max(0, digits - whole));
}

std::string with_prefix(double value, std::string_view unit) {
  constexpr std::array kPrefixes = {"f", "p", "n", "u", "m", "", "k", "M", "G", "T"};
  int prefix = 5;
  while (std::abs(value) >= 999.5 && prefix + 1 < size_of(kPrefixes)) {
    value /= 1000;
    ++prefix;
  }
  while (value != 0 && std::abs(value) < 0.9995 && prefix > 0) {
    value *= 1000;
    --prefix;
  }
  const int decimals = value < 9.995 ? 2 : (value < 99.95 ? 1 : 0);
  const bool is_word = unit.size() > 4 && *kPrefixes[prefix] != '\0';
  return fmt::format("{:.{}f} {}{}{}", value, decimals, kPrefixes[prefix], is_word ? " " : "",
                     unit);
}

std::optional<std::string> match_name(std::string_view wanted,
                                      const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    if (comparable(name) == comparable(wanted)) {
      return name;
    }
  }
  return std::nullopt;
}

std::string suggestion(std::string_view wanted, const std::vector<std::string>& names) {
  std::string hint;
  int nearest = wanted.size() > 4 ? 3 : 2;
  for (const std::string& name : names) {
    const bool is_longer_form = starts_with(name, lower_case(wanted) + "-");
    const int distance = is_longer_form ? 0 : edit_distance(comparable(wanted), comparable(name));
    if (distance < nearest) {
      nearest = distance;
      hint = fmt::format(" Did you mean '{}'?", name);
    }
  }
  return hint;
}

std::string require_name(std::string_view what, std::string_view wanted,
                         const std::vector<std::string>& names) {
  if (const auto name = match_name(wanted, names)) {
    return *name;
  }
  fail("unknown {} {}.{} The choices are: {}", what, excerpt(wanted), suggestion(wanted, names),
       joined(names));
}

}  // namespace dctsim
