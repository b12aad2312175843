#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

/// Reads arrays as they stand in source code. Nothing is run: one small grammar of constants serves
/// every language, and what lies outside it is refused.
namespace dctsim::source {

enum class Dialect { kMatlab, kPython, kC, kLatex };

struct Place {
  std::uint32_t line = 0;
  /// In characters, from 1.
  std::uint32_t column = 0;
};

struct Token {
  enum Kind { kNumber, kName, kText, kSymbol, kLineEnd, kEnd };

  Kind kind = kEnd;
  std::string text;
  Place place;
  bool follows_blank = false;
  double value = 0;

  bool is(std::string_view symbol) const {
    return kind == kSymbol && text.size() == symbol.size() && text[0] == symbol[0] &&
           (text.size() == 1 || text == symbol);
  }
  bool ends_line() const { return kind == kLineEnd || kind == kEnd; }
  bool opens() const { return is("(") || is("[") || is("{"); }
  bool closes() const { return is(")") || is("]") || is("}"); }
  /// For a number: it starts with `0x` or `0b`.
  bool is_bits() const {
    return text.size() > 2 && ((text[1] | ' ') == 'x' || (text[1] | ' ') == 'b');
  }
  /// For a number of C: it has the suffix of an unsigned integer, or is a hexadecimal one that only
  /// an `unsigned` holds.
  bool is_unsigned() const {
    const bool fills_int = value >= 0x1p31 && value < 0x1p32 && is_bits();
    return text.find_first_of("uU") != std::string::npos ||
           (fills_int && text.find_first_of("lL") == std::string::npos);
  }
  /// For a number of C: it has the suffix of a `float`.
  bool is_float() const { return !is_bits() && (text.back() | ' ') == 'f'; }
  bool ends_operand() const { return kind == kNumber || kind == kName || closes() || is("'"); }
};

class Lexer {
 public:
  virtual ~Lexer() = default;
  virtual Token next() = 0;
};

/// Source text that the grammar cannot read. It becomes an Error only if it affects the wanted
/// array.
struct Problem {
  Place place;
  std::string cause;
};

/// Advice that ends an error message about unsupported syntax: how to get a file that we can read.
inline const char* way_out(Dialect dialect) {
  if (dialect == Dialect::kC) {
    return "; for macros and headers, run the file through cpp -P, or else print the array as a "
           "table";
  }
  return dialect == Dialect::kLatex ? "; write the entries as plain numbers"
                                    : "; run the code yourself, and save the array as .mat, .npy "
                                      "or .csv";
}

template <typename... Args>
[[noreturn]] void refuse(Place place, fmt::format_string<Args...> format, Args&&... args) {
  throw Problem{place, fmt::format(format, std::forward<Args>(args)...)};
}

}  // namespace dctsim::source
