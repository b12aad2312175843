#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "models/support/line_reader.h"
#include "tools/readers/table/row_splitter.h"
#include "tools/readers/table/table.h"

namespace dctsim {

/// What a file's name or header says of it.
struct MemoryLayout {
  bool is_memory_file = false;
  /// In ModelSim's own format, lines start with an address such as `8:`, in this radix.
  std::optional<int> address_radix;
};

/// Streams a text with a row on each line, as spreadsheets and scripts save it, or as `$readmemh`
/// reads it. Headings are passed over with a note; anything else that is no number is an Error.
class PlainTable : public Table {
 public:
  PlainTable(std::unique_ptr<LineReader> lines, TableRequest request, MemoryLayout layout);

  bool next() override;
  bool is_word_list() const override { return is_word_list_; }
  std::string spelling(int column) const override;
  std::string advice_on_bits(int column) const override;

 private:
  std::string place(int column) const override {
    return text_place(row_.line, column + (has_index_ ? 2 : 1));
  }
  int radix() const { return request_.radix.value_or(10); }
  bool is_memory() const { return radix() != 10 || layout_.is_memory_file; }

  bool read_plain_integers();
  bool read_row();
  bool read_first_row();
  void take_addresses();
  std::optional<double> address_in(const std::string& field) const;
  bool is_heading();
  void find_index(std::vector<TextRow>& headings);
  void drop_index(TextRow& row) const;
  std::vector<TextRow> first_rows();
  void check_radix();
  void note_numbered_columns() const;
  void parse_row();
  std::optional<double> parse(const std::string& field) const;
  double parse_field(int column) const;
  [[noreturn]] void reject_field(int column) const;

  std::unique_ptr<LineReader> lines_;
  TableRequest request_;
  MemoryLayout layout_;
  BlockComments comments_;
  TextRow row_;
  bool is_past_headings_ = false;
  bool is_word_list_ = false;
  /// The first column only numbers the rows.
  bool has_index_ = false;
  /// Where in a memory the next word goes.
  std::uint64_t address_ = 0;
  std::string decimal_marks_;
};

}  // namespace dctsim
