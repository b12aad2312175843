#include "tools/readers/table/comments.h"

#include <algorithm>
#include <array>

#include "models/support/characters.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

/// A spreadsheet's error value, such as `#N/A` or `#DIV/0!`, is data and not a comment.
bool is_spreadsheet_error(std::string_view text) {
  constexpr std::array kErrors = {"#N/A",   "#DIV/0", "#VALUE!", "#REF!",
                                  "#NAME?", "#NUM!",  "#NULL!"};
  return std::any_of(kErrors.begin(), kErrors.end(),
                     [text](const char* error) { return starts_with(text, error); });
}

bool starts_line_comment(std::string_view rest, bool follows_digit) {
  switch (rest[0]) {
    case '#':
      return !is_spreadsheet_error(rest);
    case '%':
      return !follows_digit;
    case '/':  // `1//2` is a fraction in Julia, and a division in Python.
      return starts_with(rest, "//") && !(follows_digit && rest.size() > 2 && is_digit(rest[2]));
    default:
      return starts_with(rest, "```");
  }
}

}  // namespace

bool BlockComments::hides(std::string_view line) {
  const std::string_view mark = trimmed(line);
  if (!is_in_c_comment_ && (mark == "%{" || mark == "#{")) {
    ++depth_;
  } else if (depth_ > 0 && (mark == "%}" || mark == "#}")) {
    --depth_;
    return true;
  }
  return depth_ > 0;
}

std::size_t BlockComments::hidden_length(std::string_view rest) {
  if (!is_in_c_comment_ && !starts_with(rest, "/*")) {
    return 0;
  }
  const std::size_t end = rest.find("*/", is_in_c_comment_ ? 0 : 2);
  is_in_c_comment_ = end == std::string_view::npos;
  return is_in_c_comment_ ? rest.size() : end + 2;
}

std::string without_comments(std::string_view line, BlockComments& blocks, bool is_memory) {
  std::string text;
  for (std::string_view rest = blocks.hides(line) ? "" : line; !rest.empty();) {
    const std::size_t hidden = blocks.hidden_length(rest);
    const bool follows_digit = !text.empty() && is_digit(text.back());
    if (hidden == 0 &&
        (starts_line_comment(rest, follows_digit) || (is_memory && starts_with(rest, "//")))) {
      break;
    }
    text += hidden > 0 ? ' ' : rest[0];
    rest.remove_prefix(std::max<std::size_t>(hidden, 1));
  }
  return text;
}

}  // namespace dctsim
