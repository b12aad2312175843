// The part of Script that follows assignments.

#include <algorithm>

#include "models/support/bits.h"
#include "models/support/text.h"
#include "tools/readers/source/arithmetic.h"
#include "tools/readers/source/script.h"

namespace dctsim::source {
namespace {

/// What changes an argument or an object in Python.
constexpr std::string_view kChangers =
    "out fill sort pop append extend insert remove reverse resize put itemset fill_diagonal copyto "
    "shuffle";

Variable known(Array value) {
  const bool is_array = value.size() > 1;
  return {std::move(value), std::nullopt, is_array};
}

/// Whether a variable is a placeholder that is filled in later, such as `T = zeros(8)`.
bool is_blank(const Variable& variable) {
  for (std::size_t index = 0; index < variable.value.size(); ++index) {
    if (variable.value.entries[index].value != 0) {
      return false;
    }
  }
  return !variable.problem;
}

}  // namespace

/// Python's `a, b = 1, 0.5`, and MATLAB's `[m, n] = size(T)`.
void Script::multiple_assignment() {
  std::vector<Declaration> names;
  const bool has_brackets = tokens_.accept("[");
  do {
    names.emplace_back(tokens_, 1, lookup_);
  } while (tokens_.accept(",") || tokens_.peek().kind == Token::kName);
  if (has_brackets) {
    tokens_.expect("]");
  }
  std::vector<Variable> values;
  try {
    while (values.size() < names.size()) {
      tokens_.expect(values.empty() ? "=" : ",");
      values.push_back(known(Expression(tokens_, lookup_).read()));
    }
    tokens_.expect_end();
  } catch (const Problem& problem) {
    tokens_.skip_statement();
    spoil_if_changed(problem);
    values.assign(names.size(), {{}, problem, seen_.has_array && !has_brackets});
  }
  for (int index = 0; index < size_of(names); ++index) {
    define(names[index], std::move(values[index]));
  }
}

void Script::assignment(std::size_t target_length) {
  Declaration target(tokens_, target_length, lookup_);
  // As for `b` in `int a = 1, b = 2`.
  const bool shares_type = dialect_ == Dialect::kC && target.type_words.size() == 1;
  last_type_ = target.type_words = shares_type ? last_type_ : resolved(target.type_words);

  // Dropping the `=` leaves the operator: `*` for `*=`, and nothing for a plain assignment.
  Token operation = tokens_.peek().is("{") ? Token{Token::kSymbol, "="} : tokens_.take();
  operation.text.pop_back();
  Variable variable;
  try {
    variable = known(target.applied_to(assigned_value(target.name, operation), !stacks_arrays_));
    variable.unknown_type = target.unknown_type();
  } catch (const Problem& problem) {
    tokens_.skip_statement();
    spoil_if_changed(problem);
    first_problem_ = first_problem_.value_or(problem);
    variable = {{}, problem, may_give_array()};
  }
  if (dialect_ == Dialect::kPython && !operation.text.empty()) {
    changes_in_place_ = true;
    variables_.spoil_relatives(target.name.text,
                               {operation.place, "this changes in place what may be a view"});
  }
  define(target, std::move(variable));
}

Array Script::assigned_value(const Token& name, const Token& operation) {
  Array value = expression();
  if (operation.text.empty()) {
    return value;
  }
  const Array* before = value_of(name);
  if (before == nullptr) {
    refuse(name.place, "{} is not defined above", excerpt(name.text));
  }
  return operate(*before, operation, value, dialect_);
}

bool Script::may_give_array() const {
  if (seen_.has_array || dialect_ == Dialect::kC) {
    return seen_.has_array;
  }
  return variables_.has_array_among(seen_.names) || (seen_.has_call && dialect_ != Dialect::kLatex);
}

/// An unreadable expression is assumed to leave its variables unchanged, unless it shows signs of
/// changing them, such as a call of a function that works in place.
void Script::spoil_if_changed(const Problem& problem) {
  const auto changes = [&](const std::string& name) {
    return is_one_of(name, kChangers) || (changes_in_place_ && own_functions_.count(name) > 0);
  };
  const bool calls_changer =
      dialect_ == Dialect::kPython && std::any_of(seen_.names.begin(), seen_.names.end(), changes);
  if (calls_changer || (dialect_ != Dialect::kLatex && seen_.assignments > 1)) {
    spoil_named(problem);
  }
}

std::vector<std::string> Script::resolved(std::vector<std::string> type_words) const {
  for (const std::string& word : std::vector(type_words)) {
    if (const auto meaning = type_names_.find(word); meaning != type_names_.end()) {
      type_words.insert(type_words.end(), meaning->second.begin(), meaning->second.end());
    }
  }
  std::sort(type_words.begin(), type_words.end());
  type_words.erase(std::unique(type_words.begin(), type_words.end()), type_words.end());
  return type_words;
}

void Script::define(const Declaration& declaration, Variable variable) {
  const Token& name = declaration.name;
  const Variable* earlier = variables_.find(name.text);
  if (earlier != nullptr && has_branched_) {
    variable.problem = {name.place, fmt::format("which value {} has depends on how the file runs",
                                                excerpt(name.text))};
  } else if (earlier != nullptr && earlier->is_array && used_.count(name.text) == 0 &&
             !is_blank(*earlier) && !variable.problem) {
    variable.problem = {name.place, fmt::format("{} is defined twice; give each array its own name",
                                                excerpt(name.text))};
  }
  // Variables that were computed from this one become unknown too, since the loop's next iteration
  // would compute them again.
  if (has_looped_ && earlier != nullptr) {
    for (const std::string& other : looped_uses_[name.text]) {
      variables_.spoil(other, *variable.problem);
    }
  }
  for (const std::string& source : has_looped_ ? used_ : std::set<std::string>()) {
    looped_uses_[source].insert(name.text);
  }
  variable.is_constant =
      dialect_ == Dialect::kC && contains(joined(declaration.type_words), "const");
  variable.origins = seen_.names;
  variables_.define(name.text, std::move(variable), name.place);
}

}  // namespace dctsim::source
