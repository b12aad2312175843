#include "tools/readers/source/script.h"

#include <algorithm>

#include "models/support/bits.h"
#include "models/support/text.h"
#include "tools/readers/source/number_type.h"
#include "tools/readers/table/heading.h"

namespace dctsim::source {
namespace {

constexpr std::string_view kLoops = "for parfor while do";
constexpr std::string_view kBranches =
    "if elif elseif else switch case otherwise try catch except with until return";
constexpr std::string_view kScopes = "function def class";
/// Statements that change no variable.
constexpr std::string_view kHarmless =
    "import from pass end endif endfor endwhile endfunction clc clear clearvars close format more "
    "pkg warning assert disp display print pprint printf fprintf save savetxt savemat dlmwrite "
    "csvwrite writematrix figure plot imagesc imshow show title hold subplot axis grid "
    "xlabel ylabel legend colormap tic toc rng seed set_printoptions";

bool is_keyword(const Token& token, std::string_view keywords) {
  return token.kind == Token::kName && is_one_of(token.text, keywords);
}

/// Such as `T = 1/2`, which a paper may print on the line above its matrix.
bool may_be_scale(const Glimpse& statement) {
  if (statement.assignments > 0) {
    return !statement.has_array && !names_a_size(statement.first.text);
  }
  const bool is_rule = starts_with(statement.text, "--");
  return !statement.has_array && !is_rule && !statement.first.is("#") &&
         (statement.first.is("-") || statement.first.is("\\frac") ||
          !reads_as_words(statement.text));
}

}  // namespace

Script::Script(Tokens& tokens, bool stacks_arrays)
    : tokens_(tokens),
      seen_(tokens.glimpse()),
      dialect_(tokens.dialect()),
      stacks_arrays_(stacks_arrays),
      lookup_([this](const Token& name) { return value_of(name); }),
      // In a paper or a C file, a later definition need not replace an earlier one, so they are
      // treated like the branches of an `if`.
      has_branched_(dialect_ == Dialect::kC || dialect_ == Dialect::kLatex) {
  while (tokens_.start_statement()) {
    used_.clear();
    try {
      statement();
    } catch (const Problem& problem) {
      tokens_.skip_statement();
      give_up(problem);
    }
    follows_array_ = seen_.has_array;
    possible_scale_ = may_be_scale(seen_) ? seen_.text : "";
  }
}

void Script::statement() {
  const Token& first = seen_.first;
  const bool may_be_keyword =
      first.kind == Token::kName && dialect_ != Dialect::kLatex && !tokens_.peek(1).is("=");
  const bool is_row =
      first.opens() && dialect_ != Dialect::kLatex && tokens_.peek(1).kind != Token::kName;
  if (first.is("#")) {
    directive();
  } else if (may_be_keyword && (is_keyword(first, kLoops) || is_keyword(first, kBranches) ||
                                is_keyword(first, kScopes))) {
    control();
  } else if (is_keyword(first, "typedef") ||
             (is_keyword(first, "using") && tokens_.peek(2).is("="))) {
    type_definition();
  } else if (const std::size_t length = is_row ? 0 : tokens_.target_length(); length > 0) {
    const bool has_several = dialect_ == Dialect::kPython ? tokens_.peek(1).is(",") : first.is("[");
    has_several ? multiple_assignment() : assignment(length);
  } else if (!is_row && is_harmless()) {
    tokens_.skip_statement();
  } else {
    nameless_value();
  }
}

/// A macro is text, so it stands for a value only if it is one number, name or group. It may also
/// stand for a type.
void Script::directive() {
  tokens_.take();
  if (is_keyword(tokens_.peek(), "define") && tokens_.peek(1).kind == Token::kName) {
    tokens_.take();
    const Declaration macro(tokens_, 1, lookup_);
    const std::string& start = tokens_.peek().text;
    const bool is_type = is_sized_type(start) || is_one_of(start, "const sc_dt") ||
                         (variables_.find(start) == nullptr && is_known_type(resolved({start})));
    Variable variable;
    try {
      if (is_type) {
        name_type(macro.name.text, read_type_words(tokens_, lookup_));
      }
      variable.value = Expression(tokens_, lookup_).read_operand();
      tokens_.expect_end();
    } catch (const Problem& problem) {
      variable.problem = problem;
    }
    define(macro, std::move(variable));
  }
  while (!tokens_.peek().ends_line()) {
    tokens_.take();
  }
  tokens_.skip_statement();
}

/// `typedef short coef;` or `using coef = short;`.
void Script::type_definition() {
  std::string name;
  if (tokens_.take().text == "using") {
    name = tokens_.take().text;
    tokens_.expect("=");
  }
  const std::vector<std::string> words = read_type_words(tokens_, lookup_);
  if (!words.empty()) {
    name_type(name.empty() ? words.back() : name, words);
  }
  tokens_.skip_statement();
}

/// If `#if` gives a type name two definitions, both are kept, and values must fit both types.
void Script::name_type(const std::string& name, const std::vector<std::string>& words) {
  std::vector<std::string> meanings = type_names_[name];
  meanings.insert(meanings.end(), words.begin(), words.end());
  type_names_[name] = resolved(meanings);
}

void Script::control() {
  const Token keyword = tokens_.take();
  const bool is_scope = is_keyword(keyword, kScopes);
  const Problem problem{
      keyword.place,
      fmt::format("{} may change the value, and the file is never run", excerpt(keyword.text))};
  has_looped_ = has_looped_ || (is_keyword(keyword, kLoops) && dialect_ != Dialect::kC);
  has_branched_ = has_branched_ || !is_scope || !variables_.empty();
  if (keyword.text == "return" && dialect_ == Dialect::kPython) {
    returned_value();
    return;
  }
  if (keyword.text == "def") {
    own_functions_.insert(tokens_.peek().text);
  }
  // In C, what follows the condition is a statement of its own.
  if (dialect_ == Dialect::kC && tokens_.peek().is("(")) {
    tokens_.skip_group();
  } else {
    tokens_.skip_statement();
  }
  if (is_scope || seen_.assignments > 0 || seen_.has_call || is_keyword(keyword, kLoops)) {
    spoil_named(problem);
  }
}

/// A Python function's return value counts as another array in the file, unless it is just a
/// variable.
void Script::returned_value() {
  if (tokens_.peek().kind == Token::kLineEnd || is_harmless()) {
    tokens_.skip_statement();
    return;
  }
  try {
    nameless_value();
  } catch (const Problem& problem) {
    tokens_.skip_statement();
    spoil_if_changed(problem);
    if (seen_.has_array || variables_.has_array_among(seen_.names)) {
      spoil_nameless(problem);
    }
  }
}

/// Such as `disp(T)`, `np.save(...)`, a docstring, or a variable that is only shown.
bool Script::is_harmless() {
  const Token& first = tokens_.peek();
  const Token& second = tokens_.peek(1);
  if (second.ends_line() || second.is(";")) {
    if (first.kind == Token::kText || variables_.find(first.text) != nullptr) {
      return true;
    }
  }
  std::size_t last = 0;
  while (last < 4 && tokens_.peek(last + 1).is(".")) {
    last += 2;
  }
  return is_keyword(tokens_.peek(last), kHarmless);
}

void Script::nameless_value() {
  const bool is_latex = dialect_ == Dialect::kLatex;
  if (is_latex && follows_array_ && (seen_.first.is("+") || seen_.first.is("-"))) {
    tokens_.refuse_next();
  }
  Array value = expression();
  if (value.rank == 0 && !is_latex) {
    refuse(seen_.first.place, "the number {} stands alone, and may be meant as a scale",
           excerpt(seen_.text));
  }
  if (value.rank > 0 && (!is_latex || seen_.has_array)) {
    add_nameless(std::move(value));
  }
}

void Script::add_nameless(Array value) {
  const Place place = seen_.first.place;
  if (!possible_scale_.empty() && used_.empty() && !stacks_arrays_) {
    refuse(place, "{} before this array may be its scale; join them with '*', or name the array",
           excerpt(possible_scale_));
  }
  has_only_rows_ = has_only_rows_ && value.rows == 1;
  Variable* whole = variables_.find(kNameless);
  if (whole == nullptr) {
    variables_.define(kNameless, {std::move(value), std::nullopt, true}, place);
  } else if (stacks_arrays_ || has_only_rows_) {
    append_rows(whole->value, value, place);
    whole->value.rank = std::max(2, whole->value.rank);
  } else {
    refuse(place, "this is a second array with no name; name each, and pick one with FILE:NAME");
  }
}

void Script::give_up(const Problem& problem) {
  const bool is_latex = dialect_ == Dialect::kLatex;
  first_problem_ = first_problem_.value_or(problem);
  changes_in_place_ = changes_in_place_ || seen_.assignments > 0;
  if (!is_latex) {
    spoil_named(problem);
  }
  if (seen_.has_array && (is_latex || !variables_.has_array_among(seen_.names))) {
    spoil_nameless(problem);
    return;
  }
  // A call of a script or of `eval` can change variables that it does not name. So can the unread
  // part of a LaTeX formula.
  const auto is_variable = [&](const std::string& name) {
    return variables_.find(name) != nullptr;
  };
  const bool is_opaque = !is_latex && dialect_ != Dialect::kC &&
                         std::none_of(seen_.names.begin(), seen_.names.end(), is_variable);
  const bool continues_array = follows_array_ && seen_.first.kind == Token::kSymbol &&
                               is_one_of(seen_.first.text, "* / + - ^ '");
  if (is_opaque || continues_array) {
    variables_.spoil_all(problem);
  }
  if (is_opaque && variables_.arrays().empty()) {
    add_heading(problem);
  }
}

void Script::add_heading(const Problem& problem) {
  if (!reads_as_words(seen_.text) || size_of(headings_) == kMostHeadings) {
    throw problem;
  }
  if (headings_.empty() || headings_.back().line != seen_.first.place.line) {
    headings_.push_back({{}, ',', seen_.first.place.line});
  }
  headings_.back().fields.push_back(seen_.text);
}

void Script::spoil_nameless(const Problem& problem) {
  if (variables_.find(kNameless) == nullptr) {
    variables_.define(kNameless, {{}, problem, true}, problem.place);
  }
  variables_.spoil(kNameless, problem);
}

void Script::spoil_named(const Problem& problem) {
  for (const std::string& name : seen_.names) {
    variables_.spoil(name, problem);
    if (dialect_ == Dialect::kPython) {
      variables_.spoil_relatives(name, problem);
    }
  }
}

const Array* Script::value_of(const Token& name) {
  if (own_functions_.count(name.text) > 0) {
    refuse(name.place, "{} is a function of this file, which is never run", excerpt(name.text));
  }
  const Variable* variable = variables_.find(name.text);
  if (variable == nullptr) {
    return nullptr;
  }
  used_.insert(name.text);
  if (variable->problem) {
    throw Problem(*variable->problem);
  }
  tokens_.spend(static_cast<double>(variable->value.size()), name.place);
  return &variable->value;
}

Array Script::expression() {
  Array value = Expression(tokens_, lookup_).read();
  tokens_.expect_end();
  return value;
}

}  // namespace dctsim::source
