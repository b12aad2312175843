#include "tools/readers/table/index_column.h"

#include <algorithm>

#include "models/support/bits.h"
#include "models/support/characters.h"
#include "models/support/lists.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

/// What pandas calls the column once it has read such a file itself.
constexpr std::string_view kUnnamed = "Unnamed: 0";

}  // namespace

bool has_second_index(const TextRow& header) {
  const std::size_t place = header.text().rfind(kUnnamed);
  return place > 0 && place != std::string::npos;
}

bool lacks_name_for_index(const TextRow& header, const std::vector<TextRow>& rows) {
  const std::vector<std::string>& first = rows.front().fields;
  if (rows.size() < 2 || header.fields.size() < 2 || header.fields.size() + 1 != first.size()) {
    return false;
  }
  // A short matrix may well start its rows with 1 and 2, under a title of a few words.
  const auto is_numbered = [](const std::string& name) {
    return std::any_of(name.begin(), name.end(), is_digit);
  };
  return first.front() == "0" || rows.size() > 2 ||
         std::all_of(header.fields.begin(), header.fields.end(), is_numbered);
}

std::optional<TextRow> names_after_index(const TextRow& header, const TextRow& data) {
  TextRow names = header;
  if (const std::string text = header.text(); starts_with(text, kUnnamed)) {
    BlockComments none;
    names.fields = split_row(text.substr(kUnnamed.size()), none).fields;
    names.starts_with_tab = true;
  }
  if (!names.fields.empty() && names.fields.front().empty()) {
    names.fields.erase(names.fields.begin());
  } else if (!names.starts_with_tab || data.starts_with_tab) {
    return std::nullopt;
  }
  // A spreadsheet's title may stand in any cell. Spare names belong to columns with no values.
  const int count = size_of(names.fields);
  const bool is_title =
      count > 1 && std::count(names.fields.begin(), names.fields.end(), "") == count - 1;
  const int columns = size_of(data.fields) - 1;
  const bool fits =
      count > 0 && columns > 0 && (names.starts_with_tab ? count == columns : count >= columns);
  return fits && !is_title ? std::optional(names) : std::nullopt;
}

bool is_numbering(const std::vector<std::string>& fields) {
  const int first = !fields.empty() && fields.front() == "1" ? 1 : 0;
  for (int index = 0; index < size_of(fields); ++index) {
    if (fields[index] != std::to_string(first + index)) {
      return false;
    }
  }
  return !fields.empty();
}

bool has_numbered_rows(const std::vector<TextRow>& rows) {
  return is_numbering(mapped(rows, [](const TextRow& row) { return row.fields.front(); }));
}

}  // namespace dctsim
