#pragma once

#include <vector>

#include "tools/readers/source/declaration.h"
#include "tools/readers/source/variables.h"
#include "tools/readers/table/row_splitter.h"

namespace dctsim::source {

/// Interprets a file statement by statement. A statement that cannot be read "spoils" the variables
/// that it might change: their values become unknown. So a file with much unrelated code can still
/// give the wanted array.
class Script {
 public:
  /// The name of an array that has none, as in MATLAB.
  static constexpr const char* kNameless = "ans";

  /// Reads the whole file. Consecutive rows without a name are joined into one array; with
  /// `stacks_arrays`, so are whole arrays without a name. Throws a Problem that affects every
  /// variable.
  Script(Tokens& tokens, bool stacks_arrays);

  Variables& variables() { return variables_; }
  const std::vector<TextRow>& headings() const { return headings_; }
  const std::optional<Problem>& first_problem() const { return first_problem_; }

 private:
  void statement();
  void directive();
  void type_definition();
  void name_type(const std::string& name, const std::vector<std::string>& words);
  void control();
  void returned_value();
  bool is_harmless();
  void nameless_value();
  void add_nameless(Array value);
  void give_up(const Problem& problem);
  void add_heading(const Problem& problem);
  void spoil_nameless(const Problem& problem);
  void spoil_named(const Problem& problem);
  const Array* value_of(const Token& name);
  Array expression();

  // In assignments.cpp.
  void multiple_assignment();
  void assignment(std::size_t target_length);
  Array assigned_value(const Token& name, const Token& operation);
  bool may_give_array() const;
  void spoil_if_changed(const Problem& problem);
  std::vector<std::string> resolved(std::vector<std::string> type_words) const;
  void define(const Declaration& declaration, Variable variable);

  Tokens& tokens_;
  const Glimpse& seen_;
  Dialect dialect_;
  bool stacks_arrays_;
  Lookup lookup_;
  Variables variables_;
  std::vector<TextRow> headings_;
  /// The variables whose values the statement has taken.
  std::set<std::string> used_;
  /// For each variable, the variables that were computed from it since a loop began.
  std::map<std::string, std::set<std::string>> looped_uses_;
  std::set<std::string> own_functions_;
  std::map<std::string, std::vector<std::string>> type_names_;
  std::vector<std::string> last_type_;
  /// The previous statement, if it might be a scale factor for the array that follows it.
  std::string possible_scale_;
  std::optional<Problem> first_problem_;
  bool changes_in_place_ = false;
  bool follows_array_ = false;
  bool has_branched_ = false;
  bool has_looped_ = false;
  bool has_only_rows_ = true;
};

}  // namespace dctsim::source
