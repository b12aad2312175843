#pragma once

#include <functional>
#include <string>
#include <vector>

#include "tools/readers/source/array.h"
#include "tools/readers/source/tokens.h"

namespace dctsim::source {

/// The value of a variable, or null if there is none of that name.
using Lookup = std::function<const Array*(const Token& name)>;

/// Reads and computes an expression:
///
///     expression = sum { "<<" sum }
///     sum        = term { ("+" | "-") term }
///     term       = signed { [ "*" | "/" | ".*" | "./" | "@" ] signed }
///     signed     = { "+" | "-" } power
///     power      = primary { "'" | "." method } [ ("^" | "**") { "+" | "-" } primary ]
///     primary    = number | name | function "(" arguments ")" | "(" expression ")" | brackets
///                | "\frac" primary primary | "√" primary
class Expression {
 public:
  Expression(Tokens& tokens, Lookup lookup)
      : tokens_(tokens), dialect_(tokens.dialect()), lookup_(std::move(lookup)) {}

  /// In a `row`, blanks separate entries, so that `1 -1` is two of them and `1 - 1` is one.
  Array read(bool is_in_row = false);
  /// Reads only the rule `signed` of the grammar above.
  Array read_operand() { return signed_power(); }

 private:
  Array sum();
  Array term();
  Array signed_power();
  Array power();
  Array with_suffixes(Array value);
  Array method(const Array& object);
  Array primary();
  Array number(const Token& token) const;
  Array latex_argument();
  Array parenthesised();
  Array named();
  Array called(const Token& name, std::vector<Array> arguments);
  std::string type_name();
  Array operated(const Array& left, const Token& operation, const Array& right);
  bool starts_next_entry();
  bool starts_factor(const Array& left);

  // In brackets.cpp.
  Array rows();
  Array row(bool& has_only_rows);
  Array list(Array items, std::string_view closer);
  void add_item(Array& items, const Array& item, Place place) const;
  bool add_plain_number(Array& row);
  Array entry();

  Tokens& tokens_;
  Dialect dialect_;
  Lookup lookup_;
  bool is_in_row_ = false;
  int depth_ = 0;
};

}  // namespace dctsim::source
