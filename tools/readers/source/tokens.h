#pragma once

#include <array>
#include <memory>
#include <set>
#include <string>

#include "tools/readers/source/token.h"

namespace dctsim::source {

/// A summary of a statement's tokens, which is available even if the statement cannot be parsed.
struct Glimpse {
  Token first;
  /// The statement's start, for a message.
  std::string text;
  std::set<std::string> names;
  int assignments = 0;
  bool has_array = false;
  bool has_call = false;
};

/// A stream of tokens, statement by statement, with look-ahead.
class Tokens {
 public:
  Tokens(std::unique_ptr<Lexer> lexer, Dialect dialect)
      : lexer_(std::move(lexer)), dialect_(dialect) {}

  Dialect dialect() const { return dialect_; }
  const Token& peek(std::size_t ahead = 0) {
    while (read_ <= next_ + ahead) {
      ring_[read_++ % ring_.size()] = lexer_->next();
    }
    return ring_[(next_ + ahead) % ring_.size()];
  }
  Token take();
  bool accept(std::string_view symbol);
  void expect(std::string_view symbol);
  [[noreturn]] void refuse_next();
  bool follows_number() const { return follows_number_; }
  std::uint64_t taken() const { return next_; }

  /// Moves to the next statement. False at the end of the file.
  bool start_statement();
  void expect_end();
  /// Passes over what is left of the statement. A bracket that never closes is a Problem.
  void skip_statement();
  /// Passes over parentheses and all that they hold.
  void skip_group();
  /// How many tokens stand before the statement's `=`, `*=` or the like; 0 if it has none.
  std::size_t target_length();
  const Glimpse& glimpse() const { return glimpse_; }

  /// Counts entries that are about to be computed or copied, against a limit that grows with the
  /// file's length, so that a few lines cannot fill the disk. Passing the limit is a Problem.
  void spend(double entries, Place place);

 private:
  static constexpr std::size_t kLongestTarget = 64;

  bool separates(const Token& token) const;
  bool is_at_values();
  void observe(const Token& token);

  std::unique_ptr<Lexer> lexer_;
  Dialect dialect_;
  /// The tokens from `next_` to `read_`, which count from the start of the file.
  std::array<Token, kLongestTarget> ring_;
  std::uint64_t next_ = 0;
  std::uint64_t read_ = 0;
  double entries_spent_ = 0;
  Glimpse glimpse_;
  int depth_ = 0;
  Place outermost_;
  bool starts_values_ = false;
  bool follows_operand_ = false;
  bool follows_number_ = false;
};

}  // namespace dctsim::source
