#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tools/readers/source/expression.h"

namespace dctsim::source {

/// What stands before an `=`: a name, with any type and lengths, as in `const int T[2][4]`.
struct Declaration {
  /// Reads `length` tokens. An index, or anything else that is not a whole variable, is a Problem.
  Declaration(Tokens& tokens, std::size_t length, const Lookup& lookup);

  /// The value as such a variable would hold it. With `needs_rows`, a flat list that cannot be cut
  /// into its rows is a Problem.
  Array applied_to(Array value, bool needs_rows) const;

  /// A word of the type that the file does not define; empty if the type is known.
  std::string unknown_type() const;

  Token name;
  std::vector<std::string> type_words;
  /// None where the length is left out, or is not known.
  std::vector<std::optional<double>> lengths;

 private:
  void read_length(Tokens& tokens, const Lookup& lookup, std::uint64_t end);

  Dialect dialect_;
  /// The first token of each length whose value is unknown, such as the macro `ROWS`.
  std::vector<std::string> unknown_lengths_;
};

/// The words of a type of C or C++, up to the first token that cannot be part of one.
std::vector<std::string> read_type_words(Tokens& tokens, const Lookup& lookup);

}  // namespace dctsim::source
