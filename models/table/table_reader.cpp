#include "models/table/table_reader.h"

#include <algorithm>
#include <functional>

#include "models/support/bits.h"
#include "models/support/fail.h"
#include "models/support/text.h"
#include "models/table/number_parser.h"
#include "models/table/quick_integer.h"

namespace dctsim {
namespace {

constexpr int kMostHeaderRows = 1000;

/// The words of a row, cut at every separator, so that `about 1,2,3` shows its three numbers.
std::vector<std::string> words_of(const TextRow& row) {
  std::vector<std::string> words = split(replaced(joined(row.fields, " "), ",", " "), ' ');
  words.erase(std::remove(words.begin(), words.end(), ""), words.end());
  return words;
}

bool has_data_field(const TextRow& row) {
  return std::any_of(row.fields.begin(), row.fields.end(), looks_like_data);
}

/// Mostly words, such as `x0,x1`, `Run 3` or `Saved 2024-05-01 10:30`.
bool may_be_heading(const TextRow& row) {
  const std::vector<std::string> words = words_of(row);
  const auto numbers = std::count_if(words.begin(), words.end(), parse_number);
  const auto names = std::count_if(words.begin(), words.end(), std::not_fn(looks_like_data));
  return names > 0 && names >= numbers;
}

/// Where a header such as `x1,x0,x2` names the inputs out of order.
std::optional<int> misplaced_input(const TextRow& header) {
  std::vector<double> numbers;
  for (const std::string& field : header.fields) {
    const auto number = parse_number(std::string_view(field).substr(field.empty() ? 0 : 1));
    if (!number || lower_case(field)[0] != 'x') {
      return std::nullopt;
    }
    numbers.push_back(*number);
  }
  const auto misplaced = std::is_sorted_until(numbers.begin(), numbers.end());
  return misplaced == numbers.end() ? std::nullopt
                                    : std::optional<int>(misplaced - numbers.begin());
}

}  // namespace

bool TableReader::next() {
  if (past_header_ && waiting_.empty() && !splitter_.is_unfinished() && read_plain_integers()) {
    return true;
  }
  if (!(past_header_ ? read_row() : read_first_row())) {
    return false;
  }
  parse_row();
  return true;
}

/// The quick path, for a line like the last one that holds only integers and one kind of separator.
bool TableReader::read_plain_integers() {
  const char* const start = lines_.buffered().data();
  const char* const end = start + lines_.buffered().size();
  const char* at = read_integer(start, end, values_.front());
  const char separator = at != nullptr ? *at : '\0';
  if (separator != ',' && separator != ' ' && separator != '\t' && separator != ';') {
    return false;
  }
  for (auto value = values_.begin() + 1; value != values_.end(); ++value) {
    at = *at == separator ? read_integer(at + 1, end, *value) : nullptr;
    if (at == nullptr) {
      return false;
    }
  }
  at += *at == '\r' ? 1 : 0;
  if (*at != '\n') {
    return false;
  }
  lines_.skip_line(at + 1 - start);
  row_.line = lines_.line_number();
  row_.text.fields.clear();
  return true;
}

bool TableReader::read_row() {
  while (waiting_.empty()) {
    const auto line = lines_.next();
    if (!line && splitter_.is_unfinished()) {
      fail("{}, line {}: the file ends before the closing bracket", name(), lines_.line_number());
    }
    if (!line) {
      return false;
    }
    if (line->find('\0') != std::string_view::npos) {
      fail("{}, line {}: this is not a text file", name(), lines_.line_number());
    }
    for (TextRow& row : splitter_.split_line(*line)) {
      waiting_.push_back({lines_.line_number(), std::move(row)});
    }
  }
  row_ = std::move(waiting_.front());
  waiting_.pop_front();
  return true;
}

/// Passes over headings. One that has a number in it and is as long as the data is a damaged row.
bool TableReader::read_first_row() {
  std::vector<NumberedRow> doubtful;
  for (int headings = 0; headings < kMostHeaderRows && !past_header_; ++headings) {
    if (!read_row()) {
      if (doubtful.empty()) {
        return false;
      }
      row_ = doubtful.front();
      return true;
    }
    past_header_ = !may_be_heading(row_.text);
    if (const auto column = misplaced_input(row_.text)) {
      reject(*column,
             "columns are taken in the order x0, x1 and so on, but this header has another");
    }
    if (!past_header_ && has_data_field(row_.text)) {
      doubtful.push_back(row_);
    }
  }
  const auto damaged = std::find_if(doubtful.begin(), doubtful.end(), [&](const NumberedRow& row) {
    return row.text.fields.size() == row_.text.fields.size();
  });
  if (damaged != doubtful.end()) {
    row_ = *damaged;
  }
  return true;
}

void TableReader::parse_row() {
  for (const std::string& field : row_.text.fields) {
    for (const char mark : {',', '.'}) {
      const bool is_proof = field.find(mark) != std::string::npos && parse_number(field) &&
                            !may_group_thousands(field, mark);
      if (is_proof && decimal_marks_.find(mark) == std::string::npos) {
        decimal_marks_ += mark;
      }
    }
  }
  values_.resize(row_.text.fields.size());
  for (int column = 0; column < size_of(values_); ++column) {
    values_[column] = parse_field(column);
  }
}

double TableReader::parse_field(int column) const {
  const std::string& field = row_.text.fields[column];
  if (field.empty()) {
    reject(column, "the value is missing");
  }
  const auto value = parse_number(field);
  if (!value) {
    reject(column, fmt::format("{} is not a finite number", excerpt(field)));
  }
  const auto is_ambiguous = [&](char mark) {
    return may_group_thousands(field, mark) && decimal_marks_.find(mark) == std::string::npos;
  };
  if (is_ambiguous(',') || (row_.text.has_semicolons && is_ambiguous('.'))) {
    reject(column, fmt::format("{} may have a decimal mark or a thousands separator; save the "
                               "file without separators, or with other than three decimals",
                               excerpt(field)));
  }
  return *value;
}

std::string TableReader::spelling(int column) const {
  return row_.text.fields.empty() ? fmt::format("'{}'", values_[column])
                                  : excerpt(row_.text.fields[column]);
}

void TableReader::reject(int column, const std::string& cause) const {
  fail("{}, line {}, column {}: {}", name(), row_.line, column + 1, cause);
}

}  // namespace dctsim
