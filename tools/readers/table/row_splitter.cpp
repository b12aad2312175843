#include "tools/readers/table/row_splitter.h"

#include <algorithm>

#include "models/support/characters.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

constexpr auto kNowhere = std::string_view::npos;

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

}  // namespace

std::string TextRow::text() const {
  return joined(fields, {&separator, 1});
}

TextRow split_row(std::string_view line, BlockComments& blocks, bool is_memory) {
  const std::string plain = without_comments(plain_characters(line), blocks, is_memory);
  std::string_view text = trimmed(plain);
  text = text.substr(0, text.find_last_not_of(",; \t") + 1);
  const std::string masked = mask_quotes(text);
  const char separator = find_separator(masked);
  TextRow row{
      separator == ' ' ? cut(text, masked, " \t", false) : cut(text, masked, {&separator, 1}, true),
      separator};
  row.starts_with_tab = starts_with(plain, "\t");
  return row;
}

}  // namespace dctsim
