#include "tools/readers/formats/coe_table.h"

#include <algorithm>
#include <cmath>

#include "models/support/bits.h"
#include "models/support/characters.h"
#include "models/support/fail.h"
#include "models/support/text.h"
#include "tools/readers/table/number_parser.h"
#include "tools/readers/table/radix.h"

namespace dctsim {
namespace {

constexpr std::string_view kRadixKeys = "memory_initialization_radix radix";
constexpr std::string_view kListKeys = "memory_initialization_vector coefdata";
constexpr std::string_view kWidthKeys = "coefficient_width coef_width width";

std::string key_of(std::string_view line) {
  const std::string plain = lower_case(plain_characters(line));
  const std::vector<std::string> words = words_in(plain, " \t=");
  return words.empty() ? "" : words.front();
}

/// Each line of the list is a row.
class CoeTable : public Table {
 public:
  CoeTable(std::unique_ptr<LineReader> lines, TableRequest request)
      : Table(lines->name()), lines_(std::move(lines)), request_(std::move(request)) {}

  bool next() override {
    words_.clear();
    while (words_.empty()) {
      if (rest_.empty() && !read_line()) {
        if (state_ != State::kAfterList && !(state_ == State::kInList && !awaits_word_)) {
          fail("{} has no whole memory_initialization_vector", name());
        }
        return false;
      }
      state_ == State::kInList ? read_words() : read_setting();
    }
    values_.resize(words_.size());
    for (int column = 0; column < size_of(words_); ++column) {
      values_[column] = parse(column);
    }
    note_doubt_about_width();
    return true;
  }

  bool is_word_list() const override { return true; }
  std::string spelling(int column) const override { return excerpt(words_[column]); }
  std::string advice_on_bits(int column) const override {
    return width_ ? "" : advice_on_word(words_[column], radix_.value_or(10), *request_.inputs);
  }

 private:
  enum class State { kBeforeList, kInList, kAfterList };

  std::string place(int column) const override {
    return text_place(lines_->line_number(), column + 1);
  }

  bool read_line() {
    const auto line = lines_->next();
    rest_ = trimmed(plain_characters(line.value_or("")));
    return line.has_value();
  }

  /// What stands before the next semicolon. After that comes a comment, unless it is a setting.
  std::string take_statement() {
    const std::size_t end = std::min(rest_.find(';'), rest_.size());
    std::string statement = rest_.substr(0, end);
    rest_.erase(0, end + 1);
    const std::string key = key_of(rest_);
    const bool is_setting =
        is_one_of(key, kRadixKeys) || is_one_of(key, kListKeys) || is_one_of(key, kWidthKeys);
    if (statement.empty() || !is_setting || !contains(rest_, "=")) {
      rest_.clear();
    }
    return statement;
  }

  void read_setting() {
    const std::string key = key_of(rest_);
    if (is_one_of(key, kListKeys) && state_ == State::kBeforeList) {
      start_list(key);
      return;
    }
    const std::string statement = take_statement();
    if (is_one_of(key, kRadixKeys) && !radix_) {
      read_radix(statement);
    } else if (is_one_of(key, kWidthKeys)) {
      read_width(statement);
    } else if (is_one_of(key, kRadixKeys) || is_one_of(key, kListKeys) ||
               (!statement.empty() && !contains(statement, "="))) {
      reject(0, fmt::format("{} is not understood here", excerpt(statement)));
    }
  }

  /// The width says which bit is the sign, and so means nothing to decimal words.
  void read_width(const std::string& statement) {
    if (radix_ == 10 || !request_.inputs) {
      return;
    }
    const std::vector<std::string> words = words_in(statement, " \t=");
    const auto width = words.size() == 2 ? parse_width(words[1]) : std::nullopt;
    if (!width) {
      reject(1, kWidthRule);
    }
    if (state_ == State::kAfterList && width != word_format().width) {
      reject(1, fmt::format("the words above were read at {} bits; put their width before them",
                            word_format().width));
    }
    width_ = width;
  }

  Inputs word_format() const {
    Inputs format = *request_.inputs;
    format.width = width_.value_or(format.width);
    return format;
  }

  void read_radix(const std::string& statement) {
    const std::vector<std::string> words = words_in(statement, " \t=");
    if (words.size() != 2 || !is_one_of(words[1], "2 10 16")) {
      reject(1, "the radix must be 2, 10 or 16");
    }
    radix_ = std::stoi(words[1]);
    if (request_.radix && request_.radix != radix_) {
      reject(1, fmt::format("the file's radix is {}, but --radix is {}", *radix_, *request_.radix));
    }
    if (!request_.inputs && radix_ != 10) {
      reject(1, "these words have no sign without a width; write a matrix in decimal");
    }
  }

  void start_list(const std::string& key) {
    if (!radix_ && !request_.radix) {
      reject(0, "no memory_initialization_radix stands before the words; add it, or give --radix");
    }
    radix_ = radix_ ? radix_ : request_.radix;
    rest_.erase(0, rest_.find_first_not_of(" \t=", lower_case(rest_).find(key) + key.size()));
    state_ = State::kInList;
  }

  /// A semicolon ends the list, unless it starts a line of comment.
  void read_words() {
    if (starts_with(rest_, ";")) {
      awaits_word_ = awaits_word_ && rest_.size() > 1;
      rest_.clear();
      return;
    }
    state_ = contains(rest_, ";") ? State::kAfterList : state_;
    const std::string list = take_statement();
    if (contains(joined(words_in(list), ""), ",,")) {
      reject(0, "a value is missing between two commas");
    }
    words_ = words_in(list, " \t,");
    awaits_word_ = words_.empty() ? awaits_word_ : ends_with(trimmed(list), ",");
  }

  void note_doubt_about_width() {
    if (width_ || !request_.inputs || has_doubted_) {
      return;
    }
    TextRow row;
    row.fields = words_;
    if (const auto doubt = doubt_about_width({row}, radix_.value_or(10), *request_.inputs)) {
      request_.notify(name() + ": " + *doubt);
      has_doubted_ = true;
    }
  }

  double parse(int column) const {
    const int radix = radix_.value_or(10);
    const auto value = request_.inputs ? parse_word(words_[column], radix, word_format())
                                       : parse_number(words_[column]);
    if (!value) {
      reject(column, fmt::format("{} is not a {} number", spelling(column), radix_name(radix)));
    }
    if (width_ && radix != 10 && std::abs(*value) >= std::ldexp(1, *width_)) {
      reject(column, fmt::format("{} is wider than the {} bits that the file states",
                                 spelling(column), *width_));
    }
    return *value;
  }

  std::unique_ptr<LineReader> lines_;
  TableRequest request_;
  /// What is left of the line.
  std::string rest_;
  State state_ = State::kBeforeList;
  std::optional<int> radix_;
  std::optional<int> width_;
  std::vector<std::string> words_;
  /// The list so far is empty or ends with a comma, so the file would be cut short if it ended.
  bool awaits_word_ = true;
  bool has_doubted_ = false;
};

}  // namespace

bool is_coe(const std::vector<std::string>& first_lines) {
  constexpr int kLinesSeen = 100;
  const auto end = first_lines.begin() + std::min(size_of(first_lines), kLinesSeen);
  return std::any_of(first_lines.begin(), end, [](const std::string& line) {
    const std::string key = key_of(line);
    return starts_with(key, "memory_initialization_") ||
           (key == "coefdata" && !contains(line, "["));
  });
}

std::unique_ptr<Table> open_coe_table(std::unique_ptr<LineReader> lines,
                                      const TableRequest& request) {
  return std::make_unique<CoeTable>(std::move(lines), request);
}

}  // namespace dctsim
