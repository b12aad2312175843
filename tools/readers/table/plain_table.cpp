#include "tools/readers/table/plain_table.h"

#include <algorithm>
#include <cmath>

#include "models/support/bits.h"
#include "models/support/fail.h"
#include "models/support/text.h"
#include "tools/readers/table/heading.h"
#include "tools/readers/table/index_column.h"
#include "tools/readers/table/number_parser.h"
#include "tools/readers/table/quick_integer.h"
#include "tools/readers/table/radix.h"

namespace dctsim {
namespace {

const char* after_spaces(const char* at) {
  while (*at == ' ') {
    ++at;
  }
  return at;
}

}  // namespace

PlainTable::PlainTable(std::unique_ptr<LineReader> lines, TableRequest request, MemoryLayout layout)
    : Table(lines->name()),
      lines_(std::move(lines)),
      request_(std::move(request)),
      layout_(layout) {}

bool PlainTable::next() {
  const bool is_first = !is_past_headings_;
  if (is_first || radix() != 10 || has_index_ || comments_.is_open() || !read_plain_integers()) {
    if (!(is_first ? read_first_row() : read_row())) {
      return false;
    }
    parse_row();
  }
  if (is_first) {
    check_radix();
    note_numbered_columns();
  }
  address_ += values_.size();
  return true;
}

/// The quick path, for a line like the last one that holds only integers and one kind of separator.
bool PlainTable::read_plain_integers() {
  const char* const start = lines_->buffered().data();
  const char* const end = start + lines_->buffered().size();
  const char* at = read_integer(after_spaces(start), end, values_.front());
  if (at == nullptr) {
    return false;
  }
  const char separator = *at == ' ' || *at == '\t' || *at == ';' ? *at : ',';
  for (auto value = values_.begin() + 1; value != values_.end(); ++value) {
    at = *at == separator ? read_integer(after_spaces(at + 1), end, *value) : nullptr;
    if (at == nullptr) {
      return false;
    }
  }
  at += *at == '\r' ? 1 : 0;
  if (*at != '\n') {
    return false;
  }
  lines_->skip_line(at + 1 - start);
  row_.line = lines_->line_number();
  row_.fields.clear();
  return true;
}

bool PlainTable::read_row() {
  while (const auto line = lines_->next()) {
    row_ = split_row(*line, comments_, is_memory());
    row_.line = lines_->line_number();
    drop_index(row_);
    take_addresses();
    if (!row_.fields.empty()) {
      return true;
    }
  }
  if (comments_.is_open()) {
    fail("{}, line {}: the file ends inside a comment", name(), lines_->line_number());
  }
  return false;
}

/// Vectors are read in one pass, so an address cannot jump: it must be that of the next word.
void PlainTable::take_addresses() {
  std::vector<std::string>& fields = row_.fields;
  for (int column = 0; request_.inputs && column < size_of(fields);) {
    const std::string& field = fields[column];
    const auto address = address_in(field);
    if (!address) {
      ++column;
      continue;
    }
    if (!request_.radix) {
      reject(column, fmt::format("{} is the address of a memory file; say what its words are, "
                                 "with --radix 16 or --radix 2",
                                 excerpt(field)));
    }
    const std::uint64_t due = address_ + column;
    if (due == 0 && *address < 0x1p53 && std::fmod(*address, request_.inputs->count) == 0) {
      address_ = static_cast<std::uint64_t>(*address);
    } else if (*address != static_cast<double>(due)) {
      const std::string spelled =
          layout_.address_radix == 10 ? std::to_string(due) : fmt::format("@{:x}", due);
      reject(column, fmt::format("the address {} stands where {} is due; the words must follow "
                                 "one another, with no gap or overlap",
                                 excerpt(field), spelled));
    }
    fields.erase(fields.begin() + column);
    is_word_list_ = true;
  }
}

std::optional<double> PlainTable::address_in(const std::string& field) const {
  if (layout_.address_radix && ends_with(field, ":")) {
    return parse_digits(field.substr(0, field.size() - 1), *layout_.address_radix);
  }
  return field[0] == '@' ? parse_digits(field.substr(1), 16) : std::nullopt;
}

bool PlainTable::is_heading() {
  // Such as `,0,1,2`, which pandas writes for columns with no names.
  if (row_.fields.front().empty() || row_.starts_with_tab) {
    const std::vector<TextRow> rows = first_rows();
    const auto names = rows.size() > 1 ? names_after_index(row_, rows[1]) : std::nullopt;
    if (names && is_numbering(names->fields)) {
      return true;
    }
  }
  const auto is_word = [&](const std::string& field) { return parse(field).has_value(); };
  const bool has_word =
      radix() != 10 && std::any_of(row_.fields.begin(), row_.fields.end(), is_word);
  return !has_word && !is_word_list_ && reads_as_words(row_.text());
}

/// Skips headings. A heading that might be damaged data is taken as the first row, so that the user
/// gets an error and no row is lost silently.
bool PlainTable::read_first_row() {
  std::vector<TextRow> headings;
  bool has_data = read_row();
  for (; has_data && is_heading() && size_of(headings) < kMostHeadings; has_data = read_row()) {
    headings.push_back(row_);
  }
  if (has_data && !headings.empty()) {
    find_index(headings);
  }
  for (const TextRow& heading : headings) {
    if (const auto column = misplaced_input(heading)) {
      row_ = heading;
      reject(*column,
             "columns are taken in the order x0, x1 and so on, but this header has another");
    }
    if (could_be_data(heading, has_data ? row_ : heading, request_)) {
      row_ = heading;
      return true;
    }
  }
  note_headings(name(), headings, request_.notify);
  is_past_headings_ = has_data;
  is_word_list_ = is_word_list_ || (is_memory() && row_.separator != ',');
  return has_data;
}

/// A first column is dropped as an index only if its name is blank and it counts the rows. If just
/// one of the two holds, the column is ambiguous, and the file is refused.
void PlainTable::find_index(std::vector<TextRow>& headings) {
  const std::vector<TextRow> rows = first_rows();
  const bool counts_rows = has_numbered_rows(rows);
  if (std::any_of(headings.begin(), headings.end(), has_second_index)) {
    reject(1, "the header has no name for this column; save the table with index=False");
  }
  // A row of units may follow the header.
  const auto header = std::find_if(headings.begin(), headings.end(), [&](const TextRow& heading) {
    return names_after_index(heading, row_).has_value();
  });
  const auto names = header == headings.end() ? std::nullopt : names_after_index(*header, row_);
  if (!names) {
    if (counts_rows && lacks_name_for_index(headings.back(), rows)) {
      reject(0, "the header has no name for this column, which counts the rows; remove it");
    }
    return;
  }
  const bool is_title = names->fields.size() == 1 && !is_numbering(names->fields);
  if (is_title && !counts_rows) {
    return;
  }
  if (!counts_rows || names->fields.front().empty()) {
    reject(0,
           "the header has no name for this column; name it if it is data, or else remove it, "
           "as index=False does in pandas");
  }
  request_.notify(
      fmt::format("{}, line {}: skipped this header and the first column, which numbers the rows",
                  name(), names->line));
  has_index_ = true;
  drop_index(row_);
  headings.erase(header);
  if (misplaced_input(*names)) {
    headings.push_back(*names);
  }
}

void PlainTable::drop_index(TextRow& row) const {
  if (has_index_ && !row.fields.empty()) {
    row.fields.erase(row.fields.begin());
    // A row with only its number has lost its values, and is not a blank line.
    row.fields.resize(std::max<std::size_t>(row.fields.size(), 1));
  }
}

/// The current row, and some that follow it.
std::vector<TextRow> PlainTable::first_rows() {
  constexpr int kRowsSeen = 256;
  std::vector<TextRow> rows = {row_};
  BlockComments comments = comments_;
  for (const std::string& line : lines_->look_ahead()) {
    if (size_of(rows) == kRowsSeen) {
      break;
    }
    if (TextRow row = split_row(line, comments, is_memory()); !row.fields.empty()) {
      drop_index(row);
      rows.push_back(std::move(row));
    }
  }
  return rows;
}

void PlainTable::check_radix() {
  const std::optional<Inputs>& inputs = request_.inputs;
  if (const auto doubt =
          inputs ? doubt_about_width(first_rows(), radix(), *inputs) : std::nullopt) {
    request_.notify(name() + ": " + *doubt);
  }
  if (request_.radix) {
    return;
  }
  const auto width = inputs ? std::optional(inputs->width) : std::nullopt;
  if (const auto radix = suspected_radix(first_rows(), width, layout_.is_memory_file)) {
    reject(0, fmt::format("the words look {}; {}", *radix,
                          inputs ? "say what they are, with --radix 2, --radix 10 or --radix 16"
                                 : "write a matrix in decimal, with signs and no leading zeros, in "
                                   "a .txt or .csv file"));
  }
}

void PlainTable::note_numbered_columns() const {
  bool is_numbered = !has_index_ && row_.separator == ',' && values_.size() > 2;
  for (int column = 0; column < size_of(values_); ++column) {
    is_numbered = is_numbered && row_.fields[column] == std::to_string(column);
  }
  if (is_numbered) {
    request_.notify(
        fmt::format("{}, line {}: took {} for data; if it is the header of a pandas "
                    "table, save that with header=False",
                    name(), row_.line, excerpt(row_.text())));
  }
}

void PlainTable::parse_row() {
  for (const std::string& field : row_.fields) {
    for (const char mark : {',', '.'}) {
      const bool is_proof = field.find(mark) != std::string::npos && parse_number(field) &&
                            !may_group_thousands(field, mark);
      if (is_proof && decimal_marks_.find(mark) == std::string::npos) {
        decimal_marks_ += mark;
      }
    }
  }
  values_.resize(row_.fields.size());
  for (int column = 0; column < size_of(values_); ++column) {
    values_[column] = parse_field(column);
  }
}

std::optional<double> PlainTable::parse(const std::string& field) const {
  return request_.inputs ? parse_word(field, radix(), *request_.inputs) : parse_number(field);
}

double PlainTable::parse_field(int column) const {
  const std::string& field = row_.fields[column];
  const auto value = parse(field);
  if (!value) {
    reject_field(column);
  }
  const auto is_ambiguous = [&](char mark) {
    return may_group_thousands(field, mark) && decimal_marks_.find(mark) == std::string::npos;
  };
  if (is_ambiguous(',') || (row_.separator == ';' && is_ambiguous('.'))) {
    reject(column, fmt::format("{} may have a decimal mark or a thousands separator; save the "
                               "file without separators, or with other than three decimals",
                               excerpt(field)));
  }
  return *value;
}

void PlainTable::reject_field(int column) const {
  const std::string& field = row_.fields[column];
  if (field.empty()) {
    reject(column, "the value is missing");
  }
  std::string cause = fmt::format("{} is not a {} number", excerpt(field),
                                  radix() == 10 ? "finite" : radix_name(radix()));
  if (request_.inputs && radix() != 16 && parse_digits(field, 16)) {
    cause += "; binary and hexadecimal words need --radix 2 or --radix 16";
  }
  if (contains(field, "//")) {
    cause += "; if // starts a comment, put a space before it";
  } else if (!is_past_headings_) {
    cause += "; this line could be data, so if it is a heading, put # before it";
  }
  reject(column, cause);
}

std::string PlainTable::spelling(int column) const {
  return row_.fields.empty() ? Table::spelling(column) : excerpt(row_.fields[column]);
}

std::string PlainTable::advice_on_bits(int column) const {
  return row_.fields.empty() ? "" : advice_on_word(row_.fields[column], radix(), *request_.inputs);
}

}  // namespace dctsim
