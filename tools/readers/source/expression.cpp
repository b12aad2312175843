#include "tools/readers/source/expression.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/support/text.h"
#include "tools/readers/source/arithmetic.h"
#include "tools/readers/source/functions.h"
#include "tools/readers/source/number_type.h"

namespace dctsim::source {
namespace {

constexpr int kDeepest = 50;
constexpr std::string_view kModules = "np numpy math std torch jnp fractions";

}  // namespace

Array Expression::read(bool is_in_row) {
  const bool was_in_row = std::exchange(is_in_row_, is_in_row && dialect_ != Dialect::kLatex);
  Array value = sum();
  while (tokens_.peek().is("<<")) {
    const Token operation = tokens_.take();
    value = operated(value, operation, sum());
  }
  is_in_row_ = was_in_row;
  return value;
}

Array Expression::operated(const Array& left, const Token& operation, const Array& right) {
  const auto rows = static_cast<double>(std::max(left.rows, right.rows));
  const auto columns = static_cast<double>(std::max(left.columns, right.columns));
  tokens_.spend(rows * columns, operation.place);
  return operate(left, operation, right, dialect_);
}

bool Expression::starts_next_entry() {
  return is_in_row_ && tokens_.peek().follows_blank;
}

Array Expression::sum() {
  Array value = term();
  while (tokens_.peek().is("+") || tokens_.peek().is("-")) {
    if (starts_next_entry() && !tokens_.peek(1).follows_blank) {
      break;
    }
    const Token operation = tokens_.take();
    value = operated(value, operation, term());
  }
  return value;
}

/// Papers leave out the sign of a product: `2a` and `\frac12 T`, or in plain text `1/2 [1 1]`.
bool Expression::starts_factor(const Array& left) {
  const Token& next = tokens_.peek();
  if (dialect_ != Dialect::kLatex) {
    return dialect_ == Dialect::kMatlab && !is_in_row_ && left.rank == 0 && next.is("[");
  }
  const bool is_mixed_number = next.is("\\frac") && tokens_.follows_number();
  return next.kind == Token::kName || next.opens() || next.is("√") ||
         (next.is("\\frac") && !is_mixed_number);
}

Array Expression::term() {
  Array value = signed_power();
  for (bool follows_division = false;;) {
    const Token& next = tokens_.peek();
    const bool is_written = next.kind == Token::kSymbol && is_one_of(next.text, "* / .* ./ @");
    if (!is_written && !starts_factor(value)) {
      return value;
    }
    const Token operation = is_written ? tokens_.take() : Token{Token::kSymbol, "*", next.place};
    const Array factor = signed_power();
    if (follows_division && !is_written && factor.rank == 0) {
      refuse(operation.place, "this factor may be above or below the line; use \\frac");
    }
    value = operated(value, operation, factor);
    follows_division = operation.is("/");
  }
}

Array Expression::signed_power() {
  const Place place = tokens_.peek().place;
  bool is_negative = false;
  while (tokens_.peek().is("+") || tokens_.peek().is("-")) {
    is_negative = is_negative != tokens_.take().is("-");
  }
  return is_negative ? negated(power(), place) : power();
}

Array Expression::power() {
  Array base = with_suffixes(primary());
  // In Python and C, `^` is an exclusive or.
  const bool has_carets = dialect_ == Dialect::kMatlab || dialect_ == Dialect::kLatex;
  const Token& next = tokens_.peek();
  if (!next.is("**") && !(has_carets && (next.is("^") || next.is(".^")))) {
    return base;
  }
  const Token operation = tokens_.take();
  if (base.rank == 2 && tokens_.peek().text == "T" && lookup_(tokens_.peek()) == nullptr) {
    return transposed(base, tokens_.take().place);
  }
  const bool is_negative = tokens_.accept("-");
  const Array exponent = primary();
  return operated(base, operation, is_negative ? negated(exponent, operation.place) : exponent);
}

Array Expression::with_suffixes(Array value) {
  for (;;) {
    const Token& next = tokens_.peek();
    if (next.is("'")) {
      value = transposed(value, tokens_.take().place);
    } else if (next.is(".") && tokens_.peek(1).kind == Token::kName) {
      value = method(value);
    } else if (next.opens() && dialect_ != Dialect::kLatex && !starts_next_entry() &&
               !starts_factor(value)) {
      refuse(next.place, "an index is not followed; write the array whole");
    } else {
      return value;
    }
  }
}

Array Expression::method(const Array& object) {
  tokens_.expect(".");
  const Token name = tokens_.take();
  if (name.text == "T") {
    return transposed(object, name.place);
  }
  if (name.text == "astype") {
    tokens_.expect("(");
    Array value = converted(object, {type_name()}, dialect_);
    tokens_.expect(")");
    return value;
  }
  if (!is_one_of(name.text, "transpose reshape copy")) {
    refuse(name.place, "the method {} is not one that dctsim knows{}", excerpt(name.text),
           way_out(dialect_));
  }
  return called(name, {object});
}

Array Expression::primary() {
  if (++depth_ > kDeepest) {
    refuse(tokens_.peek().place, "brackets are nested more than {} deep", kDeepest);
  }
  Array value;
  if (tokens_.peek().kind == Token::kNumber) {
    value = number(tokens_.take());
  } else if (tokens_.peek().kind == Token::kName) {
    value = named();
  } else if (tokens_.accept("(")) {
    value = parenthesised();
  } else if (tokens_.accept(dialect_ == Dialect::kC ? "{" : "[")) {
    const bool has_lists = dialect_ == Dialect::kC || dialect_ == Dialect::kPython;
    value = has_lists ? list({}, dialect_ == Dialect::kC ? "}" : "]") : rows();
  } else if (tokens_.peek().is("√")) {
    const Token root{Token::kName, "sqrt", tokens_.take().place};
    value = call(root, {primary()}, tokens_);
  } else if (tokens_.peek().is("\\frac")) {
    const Token line{Token::kSymbol, "/", tokens_.take().place};
    const Array above = latex_argument();
    value = operated(above, line, latex_argument());
  } else {
    tokens_.refuse_next();
  }
  --depth_;
  return value;
}

Array Expression::number(const Token& token) const {
  Array value = Array::scalar({token.value, token.place, token.is_bits()});
  const bool is_whole = token.is_bits() || (token.value == std::floor(token.value) &&
                                            token.text.find_first_of(".eEfF") == std::string::npos);
  if (dialect_ == Dialect::kC && is_whole) {
    const bool is_long = token.value > UINT32_MAX || contains(lower_case(token.text), "l");
    value.type = token.is_unsigned() ? integer_of(is_long ? 64 : 32, false) : integer_of(64, true);
  }
  value.float_bits = dialect_ == Dialect::kC && token.is_float() ? 32 : 64;
  return value;
}

Array Expression::latex_argument() {
  if (tokens_.peek().kind == Token::kNumber && tokens_.peek().text.size() > 1) {
    tokens_.refuse_next();
  }
  return primary();
}

/// A group, a tuple of Python, or a cast of C.
Array Expression::parenthesised() {
  if (dialect_ == Dialect::kC && tokens_.peek(1).is(")") && is_known_type({tokens_.peek().text}) &&
      lookup_(tokens_.peek()) == nullptr) {
    const std::string type = type_name();
    tokens_.expect(")");
    const Place place = tokens_.peek().place;
    return converted(tokens_.accept("-") ? negated(primary(), place) : primary(), {type}, dialect_);
  }
  const Place place = tokens_.peek().place;
  Array value = read();
  if (dialect_ == Dialect::kPython && tokens_.accept(",")) {
    Array items;
    add_item(items, value, place);
    return list(std::move(items), ")");
  }
  tokens_.expect(")");
  return value;
}

Array Expression::named() {
  if (const Array* variable = lookup_(tokens_.peek())) {
    tokens_.take();
    return *variable;
  }
  Token name = tokens_.take();
  if (is_one_of(name.text, kModules) && (tokens_.accept(".") || tokens_.accept("::"))) {
    name = tokens_.take();
    while (tokens_.accept(".")) {
      name.text += "." + tokens_.take().text;
    }
  }
  if (is_one_of(name.text, "pi π M_PI")) {
    return Array::scalar({M_PI, name.place});
  }
  const bool is_call = tokens_.peek().is("(") && !starts_next_entry();
  if (is_call && is_known_function(name.text)) {
    return called(name, {});
  }
  if (is_call || name.text[0] == '\\') {
    refuse(name.place, "{} is not a function that dctsim knows, and the file is never run{}",
           excerpt(name.text), way_out(dialect_));
  }
  refuse(name.place, "{} is not defined above{}", excerpt(name.text), way_out(dialect_));
}

Array Expression::called(const Token& name, std::vector<Array> arguments) {
  std::string type;
  tokens_.expect("(");
  while (!tokens_.accept(")")) {
    if (tokens_.peek().text == "dtype" && tokens_.peek(1).is("=")) {
      tokens_.take();
      tokens_.take();
      type = type_name();
    } else if (tokens_.peek(1).is("=")) {
      tokens_.refuse_next();
    } else if (is_one_of(name.text, "array asarray matrix") && arguments.size() == 1) {
      type = type_name();
    } else {
      arguments.push_back(read());
    }
    if (!tokens_.peek().is(")")) {
      tokens_.expect(",");
    }
  }
  Array value = call(name, arguments, tokens_);
  return type.empty() ? value : converted(std::move(value), {type}, dialect_);
}

std::string Expression::type_name() {
  const bool is_torch = tokens_.peek().text == "torch";
  if (is_one_of(tokens_.peek().text, kModules) && tokens_.peek(1).is(".")) {
    tokens_.take();
    tokens_.take();
  }
  if (!is_known_type({tokens_.peek().text})) {
    refuse(tokens_.peek().place, "{} is not a type of real numbers that dctsim knows",
           excerpt(tokens_.peek().text));
  }
  const std::string name = tokens_.take().text;
  return is_torch && name == "float" ? "float32" : name;
}

}  // namespace dctsim::source
