#include "models/table/row_splitter.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <utility>

#include "models/support/text.h"

namespace dctsim {
namespace {

constexpr auto kNowhere = std::string_view::npos;

/// Typeset characters in UTF-8, and what they mean in a table.
constexpr std::array<std::pair<std::string_view, std::string_view>, 12> kTypeset = {{
    {"\u2212", "-"},
    {"\u2013", "-"},
    {"\u2010", "-"},
    {"\u2011", "-"},
    {"\u00a0", " "},
    {"\u202f", " "},
    {"\u2009", " "},
    {"\u201c", "\""},
    {"\u201d", "\""},
    {"\ufeff", ""},
    {"\u200b", ""},
    {"\x1a", ""},  // The end-of-file mark of DOS.
}};

std::string plain_characters(std::string_view line) {
  std::string text(line);
  for (const auto& [typeset, plain] : kTypeset) {
    text = replaced(std::move(text), typeset, plain);
  }
  // Windows code pages have a dash and a hard space at bytes that cannot start a UTF-8 character.
  char previous = ' ';
  for (char& letter : text) {
    if ((previous & 0x80) == 0 && (letter == '\x96' || letter == '\xa0')) {
      letter = letter == '\x96' ? '-' : ' ';
    }
    previous = letter;
  }
  return text;
}

/// A spreadsheet's error value, such as `#N/A` or `#DIV/0!`, is data and not a comment.
bool is_spreadsheet_error(std::string_view text) {
  constexpr std::array kErrors = {"#N/A",   "#DIV/0", "#VALUE!", "#REF!",
                                  "#NAME?", "#NUM!",  "#NULL!"};
  return std::any_of(kErrors.begin(), kErrors.end(),
                     [text](const char* error) { return starts_with(text, error); });
}

std::string_view without_comment(std::string_view text) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::string_view rest = text.substr(at);
    const bool is_percentage =
        at > 0 && std::isdigit(static_cast<unsigned char>(text[at - 1])) != 0;
    if ((rest[0] == '#' && !is_spreadsheet_error(rest)) || (rest[0] == '%' && !is_percentage) ||
        starts_with(rest, "//") || starts_with(rest, "```")) {
      return text.substr(0, at);
    }
  }
  return text;
}

/// Where a bracketed table opens: at the start, after `T =`, or after `array(`.
std::size_t opening_bracket(std::string_view text) {
  const std::size_t bracket = text.find('[');
  if (bracket == kNowhere) {
    return kNowhere;
  }
  const std::string_view before = trimmed(text.substr(0, bracket));
  return before.empty() || before.back() == '=' || before.back() == '(' ? bracket : kNowhere;
}

/// The text with each quoted letter masked, so that it cannot pass for a separator.
std::string mask_quotes(std::string_view text) {
  std::string masked(text);
  bool quoted = false;
  for (char& letter : masked) {
    quoted = quoted != (letter == '"');
    letter = quoted ? '"' : letter;
  }
  return masked;
}

/// A semicolon, a comma, a tab, or a space that stands for any run of blanks.
char find_separator(const std::string& masked) {
  if (masked.find(';') != kNowhere) {
    return ';';
  }
  const bool has_blanks = masked.find_first_of(" \t") != kNowhere;
  const auto has = [&](const char* part) { return masked.find(part) != kNowhere; };
  if (has(",") && (!has_blanks || has(", ") || has(" ,") || has(",\t") || has("\t,"))) {
    return ',';
  }
  return has("\t") && !has(" ") ? '\t' : ' ';
}

std::string unquoted(std::string_view field) {
  field = trimmed(field);
  const bool is_quoted =
      field.size() >= 2 && field.front() == field.back() && (field[0] == '"' || field[0] == '\'');
  return std::string(is_quoted ? trimmed(field.substr(1, field.size() - 2)) : field);
}

std::vector<std::string> cut(std::string_view text, std::string_view masked,
                             std::string_view separators, bool keep_empty) {
  std::vector<std::string> fields;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(masked.find_first_of(separators, start), text.size());
    if (keep_empty || end > start) {
      fields.push_back(unquoted(text.substr(start, end - start)));
    }
    start = end + 1;
  }
  while (!fields.empty() && fields.back().empty()) {
    fields.pop_back();
  }
  return fields;
}

TextRow split_delimited(std::string_view text) {
  text = text.substr(0, text.find_last_not_of(",; \t") + 1);
  const std::string masked = mask_quotes(text);
  const char separator = find_separator(masked);
  if (separator == ' ') {
    return {cut(text, masked, " \t", false)};
  }
  return {cut(text, masked, {&separator, 1}, true), separator == ';'};
}

}  // namespace

std::vector<TextRow> RowSplitter::split_line(std::string_view line) {
  const std::string plain = plain_characters(line);
  const std::string_view text = trimmed(without_comment(plain));
  if (depth_ > 0) {
    return split_bracketed(text);
  }
  if (const std::size_t bracket = opening_bracket(text); bracket != kNowhere) {
    return split_bracketed(text.substr(bracket));
  }
  TextRow row = split_delimited(text);
  if (row.fields.empty()) {
    return {};
  }
  return {std::move(row)};
}

std::vector<TextRow> RowSplitter::split_bracketed(std::string_view text) {
  const std::size_t ellipsis = text.rfind("...");
  const bool continues = ellipsis != kNowhere && ellipsis + 3 == text.size();
  std::vector<TextRow> rows;
  for (const char letter : text.substr(0, continues ? ellipsis : kNowhere)) {
    if (letter == '[' || letter == ']' || letter == ';') {
      end_row(rows);
      depth_ += letter == '[' ? 1 : (letter == ']' && depth_ > 0 ? -1 : 0);
    } else if (depth_ > 0 || (letter != ')' && letter != ',')) {
      // What follows the last bracket, such as `/2` or `'`, is kept, so that it gets an error.
      pending_ += letter;
    }
  }
  // NumPy wraps a long row inside its own brackets.
  if (continues || depth_ > 1) {
    pending_ += ' ';
  } else {
    end_row(rows);
  }
  return rows;
}

void RowSplitter::end_row(std::vector<TextRow>& rows) {
  std::vector<std::string> fields = cut(pending_, pending_, ", \t", false);
  pending_.clear();
  if (!fields.empty()) {
    rows.push_back({std::move(fields)});
  }
}

}  // namespace dctsim
