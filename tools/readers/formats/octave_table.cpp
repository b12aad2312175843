#include "tools/readers/formats/octave_table.h"

#include <algorithm>
#include <numeric>

#include "models/support/characters.h"
#include "models/support/fail.h"
#include "models/support/text.h"
#include "tools/readers/formats/stored_table.h"
#include "tools/readers/table/number_parser.h"
#include "tools/readers/table/radix.h"

namespace dctsim {
namespace {

/// A variable with more values than this is read row by row and not held whole, if it is stored by
/// rows.
constexpr std::size_t kFewValues = 1 << 16;

/// The key and value of a line such as `# rows: 2`. Other lines have an empty key.
std::pair<std::string, std::string> keyword_in(std::string_view line) {
  const std::size_t colon = line.find(':');
  if ((!starts_with(line, "# ") && !starts_with(line, "% ")) || colon == std::string_view::npos) {
    return {};
  }
  return {std::string(trimmed(line.substr(1, colon - 1))),
          std::string(trimmed(line.substr(colon + 1)))};
}

struct OctaveHeader {
  std::string name;
  std::string type;
  std::vector<std::size_t> shape;
  /// With `ndims`, the values follow column by column, one on each line.
  bool is_by_columns = false;

  std::size_t count() const {
    return shape.size() < 2
               ? 0
               : std::accumulate(shape.begin(), shape.end(), std::size_t{1}, std::multiplies());
  }
  bool is_container() const { return type == "cell" || ends_with(type, "struct"); }
  bool is_array() const {
    return is_container() || ends_with(type, "matrix") || ends_with(type, "range");
  }
};

/// Walks through the variables of a file.
class Variables {
 public:
  explicit Variables(std::unique_ptr<LineReader> lines) : lines_(std::move(lines)) { advance(); }

  /// Moves to the values of the next array that is no part of a cell or structure.
  std::optional<OctaveHeader> next_array() {
    while (line_) {
      if (keyword_in(*line_).first != "name") {
        advance();
        continue;
      }
      const bool is_nested = nested_ > 0;
      nested_ -= is_nested ? 1 : 0;
      if (OctaveHeader header = read_header(); header.is_array() && !is_nested) {
        return header;
      }
    }
    return std::nullopt;
  }

  /// The next line of values, which must have `count` of them.
  void read_values(std::size_t count, std::vector<double>& values) {
    values_line_ = lines_->line_number();
    const std::vector<std::string> words = words_in(line_.value_or(""));
    if (words.size() != count) {
      fail("{}, line {}: this line has {}, but the header promises {}", name(), values_line_,
           counted(words.size(), "value"), count);
    }
    for (std::size_t column = 0; column < count; ++column) {
      const auto value = parse_number(words[column]);
      if (!value) {
        fail("{}, {}: {} is not a finite number", name(), text_place(values_line_, column + 1),
             excerpt(words[column]));
      }
      values.push_back(*value);
    }
    advance();
  }

  /// Refuses values past those that the header promised.
  void end_values() const {
    if (line_ && !is_at_comment()) {
      fail("{}, line {}: there are more values than the header promises", name(),
           lines_->line_number());
    }
  }

  const std::string& name() const { return lines_->name(); }
  std::uint64_t values_line() const { return values_line_; }

 private:
  bool is_at_comment() const { return line_ && contains("#%", line_->substr(0, 1)); }

  void advance() {
    do {
      const auto line = lines_->next();
      line_ = line ? std::optional(std::string(trimmed(plain_characters(*line)))) : std::nullopt;
    } while (line_ && line_->empty());
  }

  std::size_t length(const std::string& text) const {
    const auto value = parse_digits(text, 10);
    if (!value || *value >= 0x1p31) {
      fail("{}, line {}: {} is not a length", name(), lines_->line_number(), excerpt(text));
    }
    return static_cast<std::size_t>(*value);
  }

  OctaveHeader read_header() {
    OctaveHeader header{keyword_in(*line_).second};
    for (advance(); is_at_comment(); advance()) {
      const auto [key, value] = keyword_in(*line_);
      if (key == "name") {
        break;
      }
      if (key == "type") {
        header.type = replaced(value, "global ", "");
      } else if (key == "rows" || key == "columns") {
        header.shape.push_back(length(value));
      } else if (key == "length" && header.is_container()) {
        nested_ += length(value);
      } else if (key == "ndims") {
        advance();
        header.is_by_columns = true;
        for (const std::string& word : words_in(line_.value_or(""))) {
          header.shape.push_back(length(word));
        }
      }
    }
    nested_ += header.type == "cell" ? header.count() : 0;
    return header;
  }

  std::unique_ptr<LineReader> lines_;
  std::optional<std::string> line_;
  std::uint64_t values_line_ = 0;
  /// The members of cells and structures that are still to come.
  std::size_t nested_ = 0;
};

/// Unless the user picked this array, it must be the only one.
void refuse_others(Variables& variables, const OctaveHeader& first, const std::string& wanted) {
  std::vector<std::string> names = {first.name};
  while (const auto header = wanted.empty() ? variables.next_array() : std::nullopt) {
    names.push_back(header->name);
  }
  choose_variable(variables.name(), names, wanted);
}

class StreamedTable : public Table {
 public:
  StreamedTable(Variables variables, OctaveHeader header, std::string wanted)
      : Table(variables.name()),
        variables_(std::move(variables)),
        header_(std::move(header)),
        wanted_(std::move(wanted)) {}

  bool next() override {
    values_.clear();
    if (rows_ == header_.shape[0]) {
      variables_.end_values();
      refuse_others(variables_, header_, wanted_);
      return false;
    }
    variables_.read_values(header_.shape[1], values_);
    ++rows_;
    return true;
  }

 private:
  std::string place(int column) const override {
    return text_place(variables_.values_line(), column + 1);
  }

  Variables variables_;
  OctaveHeader header_;
  std::string wanted_;
  std::size_t rows_ = 0;
};

bool is_full(const OctaveHeader& header) {
  const std::vector<std::string> words = words_in(header.type);
  return header.type == "matrix" ||
         (words.size() == 2 && (is_one_of(words[0], "float bool") || contains(words[0], "int")));
}

/// All the values, in the order of the file. A diagonal matrix gets its zeros.
std::vector<double> read_all(Variables& variables, const OctaveHeader& header) {
  std::vector<double> values;
  const std::size_t columns = header.shape[1];
  while (values.size() < header.count()) {
    if (is_full(header)) {
      variables.read_values(header.is_by_columns ? 1 : columns, values);
    } else if (values.size() / columns == values.size() % columns) {
      variables.read_values(1, values);
    } else {
      values.push_back(0);
    }
  }
  variables.end_values();
  return values;
}

void check_type(const OctaveHeader& header, const std::string& name) {
  const bool is_small_diagonal = ends_with(header.type, "diagonal matrix") &&
                                 !contains(header.type, "complex") && header.count() <= kFewValues;
  if (!is_full(header) && !is_small_diagonal) {
    fail("{} is of the type {}; save a full array of real numbers", name, excerpt(header.type));
  }
  if (header.shape.size() < 2 ||
      (header.shape.size() > 2 && !(header.is_by_columns && is_full(header)))) {
    fail("{} has {}; reshape it to two", name, counted(header.shape.size(), "dimension"));
  }
}

OctaveHeader find_array(Variables& variables, const std::string& wanted) {
  std::vector<std::string> names;
  while (const auto header = variables.next_array()) {
    if (wanted.empty() || header->name == wanted) {
      return *header;
    }
    names.push_back(header->name);
  }
  choose_variable(variables.name(), names, wanted);
  throw std::logic_error("an array that is not there was chosen");
}

}  // namespace

bool is_octave_text(const std::vector<std::string>& first_lines) {
  const auto is_header = [](const std::string& first, const std::string& second) {
    return keyword_in(plain_characters(first)).first == "name" &&
           keyword_in(second).first == "type";
  };
  const auto header = std::adjacent_find(first_lines.begin(), first_lines.end(), is_header);
  return header != first_lines.end() &&
         std::all_of(first_lines.begin(), header, [](const std::string& line) {
           return contains("#%", trimmed(plain_characters(line)).substr(0, 1));
         });
}

std::unique_ptr<Table> open_octave_table(std::unique_ptr<LineReader> lines,
                                         const std::string& variable, const TableRequest& request) {
  Variables variables(std::move(lines));
  const OctaveHeader header = find_array(variables, variable);
  const std::string name = variables.name() + ":" + printable(header.name);
  if (!is_full(header) && !contains(header.type, "diagonal")) {
    refuse_others(variables, header, variable);
  }
  check_type(header, name);
  if (!header.is_by_columns && header.count() > kFewValues && header.shape[0] > 1) {
    return std::make_unique<StreamedTable>(std::move(variables), header, variable);
  }
  if (header.shape.size() != 2) {
    check_stored_shape(name, header.shape, BlockAxis::kLast, request);
  }
  auto value = [values = read_all(variables, header)](std::size_t index) { return values[index]; };
  refuse_others(variables, header, variable);
  const auto order =
      header.is_by_columns ? StoredArray::Order::kByColumns : StoredArray::Order::kByRows;
  return std::make_unique<StoredTable>(StoredArray{name, header.shape, order, std::move(value)},
                                       BlockAxis::kLast, request);
}

}  // namespace dctsim
