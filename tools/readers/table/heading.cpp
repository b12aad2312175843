#include "tools/readers/table/heading.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <set>

#include "models/support/bits.h"
#include "models/support/characters.h"
#include "models/support/text.h"
#include "tools/readers/table/number_parser.h"
#include "tools/readers/table/radix.h"

namespace dctsim {
namespace {

using Words = std::vector<std::string>;

template <typename Test>
bool all_are(const Words& words, const Test& test) {
  return std::all_of(words.begin(), words.end(), test);
}

bool starts_with_numeral(std::string_view word) {
  while (!word.empty() && !Character(word).is_letter() && !Character(word).is_numeral()) {
    word.remove_prefix(Character(word).bytes);
  }
  return !word.empty() && Character(word).is_numeral();
}

/// Whether a word is meant as a value, though it may be a bad number, a formula or an error.
bool looks_like_data(const std::string& word) {
  const std::string bare = lower_case(without_sign(word));
  const bool is_signed_symbol = bare.size() < word.size() && is_ascii_letter(bare[0]);
  const std::string head = bare.substr(0, bare.find_first_of("({/*"));
  return is_signed_symbol || starts_with_numeral(bare) || bare[0] == '#' || bare == "n/a" ||
         is_one_of(bare, "nan na inf infinity null none true false") ||
         is_one_of(head, "sqrt cos sin ones zeros pi \\frac \\tfrac \\dfrac \\sqrt");
}

bool ends_with_operator(std::string_view line) {
  line = trimmed(line);
  const bool is_rule = ends_with(line, "**") || starts_with(line, "*");
  return !is_rule && (ends_with(line, "*") || ends_with(line, "×") || ends_with(line, "·"));
}

int longest_run_of_numbers(const TextRow& row) {
  int longest = 0;
  int run = 0;
  for (const std::string& word : words_in(row.text(), " \t,;")) {
    run = parse_number(word) ? run + 1 : 0;
    longest = std::max(longest, run);
  }
  return longest;
}

/// `g g h g` or `+ + - -`, where labels would all differ.
bool is_symbolic(const Words& fields) {
  const auto is_symbol = [](const std::string& field) {
    return !field.empty() &&
           field.find_first_not_of("_0123456789", Character(field).bytes) == std::string::npos;
  };
  return all_are(fields, is_symbol) &&
         std::set(fields.begin(), fields.end()).size() < fields.size();
}

/// `a,b,c` or `c0,c1,c2`.
bool counts_up(const Words& fields) {
  const std::string first = lower_case(fields.front());
  for (int column = 0; column < size_of(fields); ++column) {
    std::string expected = first;
    expected.back() = static_cast<char>(first.back() + column);
    if (lower_case(fields[column]) != expected) {
      return false;
    }
  }
  return first == "a" || (first.size() == 2 && (first[1] == '0' || first[1] == '1'));
}

bool could_be_hexadecimal(const TextRow& row, const TextRow& data) {
  const auto is_word = [](const std::string& field) { return parse_digits(field, 16).has_value(); };
  if (!all_are(row.fields, is_word) || (row.fields.size() == 1 && data.fields.size() != 1)) {
    return false;
  }
  const bool data_matches =
      row.fields.front().size() == 2 && all_are(data.fields, [&](const std::string& field) {
        return field.size() == 2 && is_word(field);
      });
  return data_matches || row.fields.size() == 1 || !counts_up(row.fields);
}

/// `T = 1/2` or `scale = 4`.
bool states_scale(const TextRow& row) {
  const Words sides = split(row.text(), '=');
  const Words value = words_in(sides.back());
  const std::string name = lower_case(trimmed(sides.front()));
  const auto is_value = [](const std::string& word) {
    return word == "-" || looks_like_data(word);
  };
  if (sides.size() != 2 || value.empty() || !is_value(value.front()) || names_a_size(name)) {
    return false;
  }
  return name.size() <= 2 || contains(name, "scal") || contains(name, "factor");
}

/// A simulator prints `x` and `z` for bits that it does not know.
bool is_unknown_word(const std::string& field) {
  return field.find_first_not_of("xXzZ") == std::string::npos;
}

}  // namespace

bool reads_as_words(std::string_view line) {
  const Words words = words_in(line, " \t,;");
  const auto numbers = std::count_if(words.begin(), words.end(), parse_number);
  const auto names = std::count_if(words.begin(), words.end(), std::not_fn(looks_like_data));
  return names > 0 && names >= numbers && !ends_with_operator(line);
}

bool names_a_size(std::string_view name) {
  return is_one_of(lower_case(name), "n k m size rows cols columns");
}

bool could_be_data(const TextRow& row, const TextRow& data, const TableRequest& request) {
  const int columns = size_of(data.fields);
  // As in `5//1st sample`, where no comment was seen.
  const bool has_glued_comment =
      starts_with_numeral(row.fields.front()) && contains(row.fields.front(), "//");
  if (has_glued_comment || longest_run_of_numbers(row) >= std::max(columns, 2) ||
      (!request.inputs && states_scale(row))) {
    return true;
  }
  if (request.inputs && !request.radix && could_be_hexadecimal(row, data)) {
    return true;
  }
  if (size_of(row.fields) != columns) {
    return false;
  }
  if (std::any_of(row.fields.begin(), row.fields.end(), looks_like_data)) {
    return true;
  }
  if (!request.inputs) {
    const bool has_no_units = row.separator != ' ' && row.fields == Words(columns, "-");
    return is_symbolic(row.fields) && !has_no_units;
  }
  return all_are(row.fields, is_unknown_word) && row.text() != "x" && row.text() != "X";
}

std::optional<int> misplaced_input(const TextRow& header) {
  std::vector<double> numbers;
  for (const std::string& field : header.fields) {
    const auto number = parse_number(std::string_view(field).substr(field.empty() ? 0 : 1));
    if (!number || lower_case(field)[0] != 'x') {
      return std::nullopt;
    }
    numbers.push_back(*number);
  }
  const auto misplaced = std::is_sorted_until(numbers.begin(), numbers.end());
  return misplaced == numbers.end() ? std::nullopt
                                    : std::optional<int>(misplaced - numbers.begin());
}

void note_headings(const std::string& file, const std::vector<TextRow>& headings,
                   const Notify& notify) {
  constexpr int kMostShown = 3;
  for (int index = 0; index < std::min(size_of(headings), kMostShown); ++index) {
    notify(fmt::format("{}, line {}: skipped the heading {}", file, headings[index].line,
                       excerpt(headings[index].text())));
  }
  if (size_of(headings) > kMostShown) {
    notify(fmt::format("{}: skipped {}, up to line {}", file,
                       counted(headings.size() - kMostShown, "more heading"),
                       headings.back().line));
  }
}

}  // namespace dctsim
