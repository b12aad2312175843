#include "tools/readers/formats/console_table.h"

#include <algorithm>

#include "models/support/bits.h"
#include "models/support/fail.h"
#include "models/support/text.h"
#include "tools/readers/formats/stored_table.h"
#include "tools/readers/table/heading.h"
#include "tools/readers/table/number_parser.h"
#include "tools/readers/table/radix.h"

namespace dctsim {
namespace {

/// Counted from 1.
struct ColumnSpan {
  double first;
  double last;
};

/// `Columns 1 through 6`, `Columns 7 and 8:` or `Column 9`.
std::optional<ColumnSpan> span_in(const TextRow& row) {
  const std::vector<std::string> words = words_in(row.text(), " \t:");
  const bool is_one = words.size() == 2 && words[0] == "Column";
  if (!is_one &&
      !(words.size() == 4 && words[0] == "Columns" && is_one_of(words[2], "through and"))) {
    return std::nullopt;
  }
  const auto first = parse_digits(words[1], 10);
  const auto last = parse_digits(words.back(), 10);
  return first && last ? std::optional(ColumnSpan{*first, *last}) : std::nullopt;
}

/// The `e+03` of `1.0e+03 *`. Joined to a number's digits, it scales them with no rounding.
std::optional<std::string> exponent_in(const TextRow& row) {
  const std::vector<std::string>& fields = row.fields;
  if (fields.size() != 2 || fields[1] != "*" || !contains(fields[0], "e")) {
    return std::nullopt;
  }
  const std::size_t at = fields[0].find('e');
  const bool is_power_of_ten =
      parse_number(fields[0].substr(0, at)) == 1 && parse_number(fields[0]);
  return is_power_of_ten ? std::optional(fields[0].substr(at)) : std::nullopt;
}

/// `Column 1` alone is more likely a spreadsheet's header.
bool starts_console_array(const TextRow& row) {
  const auto span = span_in(row);
  return exponent_in(row) || (span && span->last > 1);
}

class ConsoleReader {
 public:
  ConsoleReader(LineReader& lines, const TableRequest& request) : lines_(lines) {
    std::vector<TextRow> headings;
    while (advance() && !starts_console_array(row_)) {
      headings.push_back(row_);
    }
    note_headings(lines_.name(), headings, request.notify);
    if (const auto exponent = exponent_in(row_)) {
      exponent_ = *exponent;
      request.notify(fmt::format(
          "{}, line {}: the values are scaled by 1{}, and have only the digits that were shown",
          lines_.name(), row_.line, exponent_));
      advance();
    }
    do {
      read_part();
    } while (!row_.fields.empty());
  }

  StoredArray array() {
    StoredArray array{lines_.name(), {rows_.size(), columns_}};
    array.value = [rows = std::move(rows_), columns = columns_](std::size_t index) {
      return rows[index / columns][index % columns];
    };
    return array;
  }

 private:
  /// Moves to the next line that is not blank or a bare prompt. At the end, the row has no fields.
  bool advance() {
    while (const auto line = lines_.next()) {
      row_ = split_row(*line, comments_);
      row_.line = lines_.line_number();
      if (!row_.fields.empty() && row_.text() != ">>") {
        return true;
      }
    }
    row_.fields.clear();
    return false;
  }

  void read_part() {
    const auto span = span_in(row_);
    if (span && span->first != static_cast<double>(columns_ + 1)) {
      reject(1, fmt::format("column {} is due here; copy the whole array", columns_ + 1));
    }
    const double width = span ? span->last - span->first + 1 : size_of(row_.fields);
    if (span) {
      advance();
    }
    std::size_t count = 0;
    for (; !row_.fields.empty() && !span_in(row_); advance(), ++count) {
      rows_.resize(std::max(rows_.size(), columns_ == 0 ? count + 1 : 0));
      if (count == rows_.size()) {
        reject(0, "this line is past the last row of the first columns");
      }
      append_row(rows_[count], width);
    }
    if (count == 0 || count < rows_.size()) {
      reject(0, "rows are missing before this point; copy the whole array");
    }
    columns_ = rows_.front().size();
  }

  void append_row(std::vector<double>& values, double width) const {
    for (int column = 0; column < size_of(row_.fields); ++column) {
      const std::string& field = row_.fields[column];
      const bool is_plain =
          field.find_first_of(exponent_.empty() ? "," : ",/") == std::string::npos;
      const auto value = is_plain ? parse_number(field + exponent_) : std::nullopt;
      if (!value) {
        reject(column, excerpt(field) + " is not a finite number");
      }
      values.push_back(*value);
    }
    if (size_of(row_.fields) != width) {
      reject(0, fmt::format("this row has {}, where {} are due",
                            counted(row_.fields.size(), "value"), width));
    }
  }

  [[noreturn]] void reject(int column, const std::string& cause) const {
    fail("{}, {}: {}", lines_.name(), text_place(row_.line, column + 1), cause);
  }

  LineReader& lines_;
  BlockComments comments_;
  TextRow row_;
  std::string exponent_;
  std::vector<std::vector<double>> rows_;
  std::size_t columns_ = 0;
};

}  // namespace

bool is_console_text(const std::vector<std::string>& first_lines, const TableRequest& request) {
  BlockComments comments;
  for (const std::string& line : first_lines) {
    const TextRow row = split_row(line, comments);
    if (starts_console_array(row)) {
      return true;
    }
    if (!row.fields.empty() && (!reads_as_words(row.text()) || could_be_data(row, {}, request))) {
      break;
    }
  }
  return false;
}

std::unique_ptr<Table> open_console_table(LineReader& lines, const TableRequest& request) {
  constexpr int kLargestConsoleMib = 16;
  lines.limit_to(kLargestConsoleMib);
  return std::make_unique<StoredTable>(ConsoleReader(lines, request).array(), BlockAxis::kLast,
                                       request);
}

}  // namespace dctsim
