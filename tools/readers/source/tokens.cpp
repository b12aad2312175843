#include "tools/readers/source/tokens.h"

#include <algorithm>

#include "models/support/text.h"

namespace dctsim::source {
namespace {

bool assigns(const Token& token) {
  return token.kind == Token::kSymbol && token.text.back() == '=' &&
         is_one_of(token.text, "= += -= *= /=");
}

}  // namespace

Token Tokens::take() {
  observe(peek());
  return std::move(ring_[next_++ % ring_.size()]);
}

void Tokens::observe(const Token& token) {
  constexpr std::size_t kLongestText = 80;
  if (glimpse_.text.size() < kLongestText) {
    glimpse_.text.append(token.follows_blank && !glimpse_.text.empty() ? 1 : 0, ' ');
    glimpse_.text += token.text;
  }
  if (token.kind == Token::kName) {
    glimpse_.names.insert(token.text);
  } else if (token.opens()) {
    const bool is_index = follows_operand_ && !token.follows_blank && dialect_ != Dialect::kLatex;
    const bool is_array = dialect_ == Dialect::kC ? token.is("{") : token.is("[") && !is_index;
    glimpse_.has_array = glimpse_.has_array || is_array;
    glimpse_.has_call = glimpse_.has_call || (token.is("(") && follows_operand_);
    outermost_ = depth_++ == 0 ? token.place : outermost_;
  } else if (token.closes()) {
    depth_ = std::max(0, depth_ - 1);
  } else if (depth_ == 0 && assigns(token)) {
    ++glimpse_.assignments;
  }
  follows_operand_ = token.ends_operand();
  follows_number_ = token.kind == Token::kNumber;
}

bool Tokens::accept(std::string_view symbol) {
  const bool is_next = peek().is(symbol);
  if (is_next) {
    take();
  }
  return is_next;
}

void Tokens::expect(std::string_view symbol) {
  if (!accept(symbol)) {
    refuse_next();
  }
}

void Tokens::refuse_next() {
  const Token& token = peek();
  if (token.ends_line()) {
    refuse(token.place, "the expression ends too soon");
  }
  if (token.is("...")) {
    refuse(token.place, "'...' stands for values that are left out; print the whole array");
  }
  refuse(token.place, "{} is not understood here{}", excerpt(token.text), way_out(dialect_));
}

void Tokens::spend(double entries, Place place) {
  constexpr double kFree = 1 << 22;
  constexpr double kForEachToken = 8;
  // Small arrays get an extra allowance, so that a matrix is still readable after large arrays have
  // reached the limit.
  const double reserve = entries <= 64 * 64 ? 1 << 20 : 0;
  if (entries_spent_ + entries > kFree + reserve + kForEachToken * static_cast<double>(next_)) {
    refuse(place, "up to here, the file has too much to compute; save the result itself");
  }
  entries_spent_ += entries;
}

bool Tokens::separates(const Token& token) const {
  if (dialect_ == Dialect::kC && token.is("}")) {
    return glimpse_.assignments == 0;
  }
  if (dialect_ == Dialect::kC && token.is("{")) {
    return glimpse_.assignments == 0 && !glimpse_.has_array && !starts_values_;
  }
  return token.kind == Token::kLineEnd || token.is(";") ||
         (token.is(",") && (dialect_ == Dialect::kMatlab || dialect_ == Dialect::kLatex));
}

/// Whether a brace that starts a statement of C opens values, and not a block.
bool Tokens::is_at_values() {
  const Token& first = peek(1);
  return peek().is("{") && (first.kind == Token::kNumber || first.opens() || first.is("-") ||
                            first.is("+") || peek(2).is(","));
}

bool Tokens::start_statement() {
  // A brace that ended the last statement opens its block.
  next_ += peek().is("{") && !glimpse_.text.empty() ? 1 : 0;
  glimpse_ = {};
  for (;; ++next_) {
    starts_values_ = dialect_ == Dialect::kC && is_at_values();
    if (!separates(peek()) && !peek().is(",")) {
      break;
    }
  }
  glimpse_.first = peek();
  follows_operand_ = false;
  return peek().kind != Token::kEnd;
}

void Tokens::expect_end() {
  if (!peek().is(",")) {
    if (peek().kind != Token::kEnd && (!separates(peek()) || peek().is("{"))) {
      refuse_next();
    }
    return;
  }
  // After an assignment, a comma may only lead to the next one: `a = 0, 5` does not give 0.
  const bool may_follow = peek(1).ends_line() || peek(1).is(",") || peek(1).kind == Token::kName;
  if (glimpse_.assignments > 0 ? dialect_ == Dialect::kPython || !may_follow
                               : dialect_ == Dialect::kLatex && !may_follow) {
    take();
    refuse_next();
  }
}

void Tokens::skip_group() {
  const int outside = depth_;
  expect("(");
  while (depth_ > outside && peek().kind != Token::kEnd) {
    take();
  }
}

void Tokens::skip_statement() {
  const auto is_over = [&] {
    // A formula of LaTeX may well open a bracket that it never closes.
    const bool is_forced = dialect_ == Dialect::kLatex && peek().kind == Token::kLineEnd;
    return is_forced || peek().kind == Token::kEnd || (depth_ == 0 && separates(peek()));
  };
  while (!is_over()) {
    take();
  }
  if (std::exchange(depth_, 0) > 0 && peek().kind == Token::kEnd) {
    refuse(outermost_, "the file ends before the closing bracket");
  }
}

std::size_t Tokens::target_length() {
  int depth = 0;
  for (std::size_t length = 0; length < kLongestTarget; ++length) {
    const Token& token = peek(length);
    const bool opens_values =
        dialect_ == Dialect::kC && token.is("{") && length > 0 && peek(length - 1).is("]");
    if (depth == 0 && (assigns(token) || opens_values)) {
      return length;
    }
    if (token.kind == Token::kEnd || (depth == 0 && (separates(token) || token.is("{")))) {
      break;
    }
    depth += (token.opens() ? 1 : 0) - (token.closes() ? 1 : 0);
  }
  return 0;
}

}  // namespace dctsim::source
