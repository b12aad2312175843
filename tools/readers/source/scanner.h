#pragma once

#include <string>
#include <string_view>

#include "models/support/line_reader.h"
#include "tools/readers/source/token.h"

namespace dctsim::source {

/// A position in a text, which is read line by line.
class Scanner {
 public:
  explicit Scanner(LineReader& lines) : lines_(lines) {}

  /// False at the end of the file.
  bool next_line();
  std::string_view rest() const { return std::string_view(line_).substr(at_); }
  Place place() const { return place_; }

  void skip(std::size_t bytes);
  void skip_rest() { skip(rest().size()); }
  /// Returns whether it skipped any blanks.
  bool skip_blanks();
  /// Skips `text` if it comes next.
  bool accept(std::string_view text);

  /// The next bytes as a token.
  Token take(Token::Kind kind, std::size_t bytes);
  /// The number that comes next, if one does; else a token of kind kEnd.
  Token take_number(Dialect dialect);
  /// The next character as a symbol, with `×` and its like as `*`.
  Token take_symbol();

 private:
  LineReader& lines_;
  std::string line_;
  std::size_t at_ = 0;
  Place place_;
};

/// The bytes of the letters and digits at the start of `text`.
std::size_t word_length(std::string_view text);

}  // namespace dctsim::source
