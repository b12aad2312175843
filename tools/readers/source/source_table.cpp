#include "tools/readers/source/source_table.h"

#include <algorithm>
#include <cmath>

#include "models/support/bits.h"
#include "models/support/fail.h"
#include "models/support/text.h"
#include "tools/readers/source/code_lexer.h"
#include "tools/readers/source/latex_lexer.h"
#include "tools/readers/source/script.h"
#include "tools/readers/table/heading.h"

namespace dctsim::source {
namespace {

class SourceTable : public Table {
 public:
  SourceTable(std::string name, Array array, std::optional<Inputs> inputs)
      : Table(std::move(name)), array_(std::move(array)), inputs_(inputs) {}

  bool next() override {
    start_ += values_.size();
    values_.resize(std::min(is_word_list() ? 1 : array_.columns, array_.size() - start_));
    for (int column = 0; column < size_of(values_); ++column) {
      const Entry entry = array_.entries[start_ + column];
      values_[column] =
          entry.is_bits && inputs_ ? inputs_->value_of_bits(entry.value) : entry.value;
      if (!std::isfinite(entry.value)) {
        reject(column, "the value is not a finite number");
      }
    }
    return !values_.empty();
  }

  bool is_word_list() const override { return inputs_ && array_.rows == 1; }

 private:
  std::string place(int column) const override {
    const Place at = array_.entries[start_ + std::min(column, size_of(values_) - 1)].place;
    return text_place(at.line, at.column);
  }

  Array array_;
  std::optional<Inputs> inputs_;
  std::size_t start_ = 0;
};

/// Refuses an array that looks like a matrix, but means something else in its own language.
void check_matrix(const Array& array, Dialect dialect) {
  if (array.size() == 0) {
    return;
  }
  const Place first = array.entries[0].place;
  for (std::size_t index = 0; dialect == Dialect::kMatlab && index < array.size(); ++index) {
    if (array.entries[index].is_bits) {
      refuse(array.entries[index].place, "in MATLAB, this entry makes the whole array unsigned");
    }
  }
  if (array.rank > 2) {
    refuse(first, "the array has {} dimensions, and a matrix has two", array.rank);
  }
  if (array.rank == 1 && array.entries[array.size() - 1].place.line > first.line) {
    refuse(first,
           "this flat list of {} values has no rows; give each row its own brackets, or "
           "give the shape",
           array.size());
  }
}

Variable wanted_variable(Script& script, const std::string& file, const std::string& wanted) {
  Variables& variables = script.variables();
  const std::vector<std::string>& names = variables.arrays();
  if (names.empty() && script.first_problem()) {
    throw Problem(*script.first_problem());
  }
  // Where no array can be read, the last one's problem says more than a list of names.
  const bool none_is_known = std::all_of(names.begin(), names.end(), [&](const std::string& name) {
    return variables.find(name)->problem.has_value();
  });
  const bool takes_last = wanted.empty() && none_is_known && !names.empty();
  Variable& variable =
      *variables.find(takes_last ? names.back() : choose_variable(file, names, wanted));
  if (variable.problem) {
    throw Problem(*variable.problem);
  }
  return std::move(variable);
}

void note_assumptions(const Variable& variable, const std::string& file,
                      const TableRequest& request) {
  if (!variable.unknown_type.empty()) {
    request.notify(fmt::format(
        "{}: the type {} is not defined here, so the values are taken as written; cpp -P brings "
        "in a header",
        file, excerpt(variable.unknown_type)));
  }
  if (variable.value.rank > 2 && request.inputs && request.inputs->takes_blocks) {
    request.notify(file + ": each innermost list is a vector, and so a column of its block");
  }
}

}  // namespace

std::unique_ptr<Table> open_source_table(LineReader& lines, Dialect dialect,
                                         const std::string& variable, const TableRequest& request) {
  constexpr int kLargestMatrixFileMib = 16;
  if (!request.inputs) {
    lines.limit_to(kLargestMatrixFileMib);
  }
  Tokens tokens(dialect == Dialect::kLatex ? latex_lexer(lines) : code_lexer(lines, dialect),
                dialect);
  try {
    Script script(tokens, request.inputs.has_value());
    Variable wanted = wanted_variable(script, lines.name(), variable);
    if (!request.inputs) {
      check_matrix(wanted.value, dialect);
    }
    note_headings(lines.name(), script.headings(), request.notify);
    note_assumptions(wanted, lines.name(), request);
    return std::make_unique<SourceTable>(lines.name(), std::move(wanted.value), request.inputs);
  } catch (const Problem& problem) {
    fail("{}, {}: {}", lines.name(), text_place(problem.place.line, problem.place.column),
         problem.cause);
  }
}

}  // namespace dctsim::source
