#include "tools/report/text_table.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/support/bits.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

constexpr int kPageWidth = 100;

/// Counts characters, not the bytes that continue one in UTF-8.
int shown_width(const std::string& text) {
  return std::count_if(text.begin(), text.end(), [](char byte) { return (byte & 0xc0) != 0x80; });
}

std::string wrapped(std::string first_line, const std::string& text, int margin) {
  std::string page;
  std::string line = std::move(first_line);
  bool has_words = false;
  for (const std::string& word : split(text, ' ')) {
    if (has_words && shown_width(line) + 1 + shown_width(word) > kPageWidth) {
      page += line + "\n";
      line.assign(margin, ' ');
      has_words = false;
    }
    line += (has_words ? " " : "") + word;
    has_words = true;
  }
  return page + line + "\n";
}

}  // namespace

std::string TextTable::text() const {
  std::vector<int> widths(alignments_.size());
  for (const std::vector<std::string>& row : rows_) {
    for (int column = 0; column < size_of(row); ++column) {
      widths.at(column) = std::max(widths.at(column), shown_width(row[column]));
    }
  }
  std::string page;
  for (const std::vector<std::string>& row : rows_) {
    std::string line(indent_, ' ');
    for (int column = 0; column < size_of(row); ++column) {
      const std::string padding(widths[column] - shown_width(row[column]), ' ');
      line += alignments_[column] == 'l' ? row[column] + padding : padding + row[column];
      line += "  ";
    }
    page += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
  }
  return page;
}

std::string labelled(const std::string& label, const std::string& text, int margin) {
  return wrapped(fmt::format("  {:<{}} ", label, margin - 3), text, margin);
}

std::string paragraph(const std::string& text, int indent) {
  return wrapped(std::string(indent, ' '), text, indent);
}

}  // namespace dctsim
