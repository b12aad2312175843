#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "tools/readers/table/comments.h"

namespace dctsim {

struct TextRow {
  std::vector<std::string> fields;
  /// A semicolon, a comma, a tab, or a space that stands for any run of blanks.
  char separator = ' ';
  std::uint64_t line = 0;
  /// A leading tab may be mere indentation, so it does not start an empty field.
  bool starts_with_tab = false;

  std::string text() const;
};

/// Cuts a line into fields, and knows separators, quotes and comments. An empty line has none.
TextRow split_row(std::string_view line, BlockComments& blocks, bool is_memory = false);

}  // namespace dctsim
