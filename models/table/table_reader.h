#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "models/table/line_reader.h"
#include "models/table/row_splitter.h"

namespace dctsim {

/// Streams the rows of numbers in a vector or matrix file, as people save them. A title or header
/// before the first row is passed over; anything else that is no number is an Error.
class TableReader {
 public:
  explicit TableReader(const std::string& path) : lines_(path) {}

  /// Moves to the next row. False at the end of the file.
  bool next();

  const std::vector<double>& values() const { return values_; }

  /// A value of the current row as the file spells it, in quotes.
  std::string spelling(int column) const;

  /// Throws an Error that names the file, the current line and `column`, counted from 0.
  [[noreturn]] void reject(int column, const std::string& cause) const;

  const std::string& name() const { return lines_.name(); }

 private:
  struct NumberedRow {
    std::uint64_t line = 0;
    TextRow text;
  };

  bool read_plain_integers();
  bool read_row();
  bool read_first_row();
  void parse_row();
  double parse_field(int column) const;

  LineReader lines_;
  RowSplitter splitter_;
  std::deque<NumberedRow> waiting_;
  NumberedRow row_;
  std::vector<double> values_;
  bool past_header_ = false;
  std::string decimal_marks_;
};

}  // namespace dctsim
