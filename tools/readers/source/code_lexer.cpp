#include "tools/readers/source/code_lexer.h"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "models/support/characters.h"
#include "models/support/fail.h"
#include "models/support/text.h"
#include "tools/readers/source/scanner.h"
#include "tools/readers/table/comments.h"

namespace dctsim::source {
namespace {

constexpr std::array<std::string_view, 18> kLongSymbols = {"...", ".*", "./", ".^", "**", "//",
                                                           "<<",  "::", "==", "+=", "-=", "*=",
                                                           "/=",  "++", "--", "<=", ">=", "!="};

class CodeLexer : public Lexer {
 public:
  CodeLexer(LineReader& lines, Dialect dialect)
      : scanner_(lines), file_(lines.name()), dialect_(dialect) {}

  Token next() override {
    Token token = scan();
    depth_ = std::max(0, depth_ + (token.opens() ? 1 : 0) - (token.closes() ? 1 : 0));
    awaits_operand_ = follows_operand_ && depth_ == 0 && token.kind == Token::kSymbol &&
                      is_one_of(token.text, "= * /");
    follows_operand_ = token.ends_operand();
    is_line_start_ = token.kind == Token::kLineEnd;
    return token;
  }

 private:
  Token scan() {
    for (bool follows_blank = false;; follows_blank = true) {
      follows_blank = scanner_.skip_blanks() || follows_blank;
      if (scanner_.rest().empty()) {
        if (auto end = end_line()) {
          return *end;
        }
      } else if (const bool is_plain = is_plain_next(); is_plain || !skip_comment()) {
        Token token = is_plain ? take_plain() : take_token(follows_blank);
        token.follows_blank = follows_blank;
        return token;
      }
    }
  }

  /// The quick path, for what a long array is made of.
  bool is_plain_next() const {
    const std::string_view rest = scanner_.rest();
    const bool is_sign = rest[0] == '-' && rest.size() > 1 && is_digit(rest[1]);
    return !comments_.is_open() &&
           (is_digit(rest[0]) || is_sign || rest[0] == ',' || rest[0] == '[' || rest[0] == ']');
  }

  Token take_plain() {
    return is_digit(scanner_.rest()[0]) ? scanner_.take_number(dialect_)
                                        : scanner_.take(Token::kSymbol, 1);
  }

  std::optional<Token> end_line() {
    const Place place = scanner_.place();
    const bool is_token = is_line_end_a_token();
    is_in_directive_ = is_in_directive_ && is_continued_;
    const bool was_continued = is_continued_;
    is_line_start_ = true;
    if (!scanner_.next_line()) {
      if (comments_.is_open()) {
        fail("{}, line {}: the file ends inside a comment", file_, place.line);
      }
      return Token{Token::kEnd, "", place};
    }
    // A comment on a line of its own does not end a continued line.
    const std::string_view line = trimmed(scanner_.rest());
    is_continued_ = was_continued && dialect_ == Dialect::kMatlab && starts_with(line, "%");
    if (comments_.hides(line) || std::exchange(hides_next_line_, false)) {
      scanner_.skip_rest();
    }
    return is_token ? std::optional(Token{Token::kLineEnd, "", place}) : std::nullopt;
  }

  bool is_line_end_a_token() const {
    if (is_continued_ || dialect_ == Dialect::kC) {
      return !is_continued_ && is_in_directive_;
    }
    return !awaits_operand_ && (dialect_ == Dialect::kMatlab || depth_ == 0);
  }

  bool skip_comment() {
    const std::string_view rest = scanner_.rest();
    if (const std::size_t hidden = comments_.hidden_length(rest); hidden > 0) {
      scanner_.skip(hidden);
      return true;
    }
    const bool continues = (rest[0] == '\\' && trimmed(rest).size() == 1) ||
                           (dialect_ == Dialect::kMatlab && starts_with(rest, "..."));
    is_continued_ = is_continued_ || continues;
    if (continues || starts_line_comment(rest)) {
      hides_next_line_ = !continues && dialect_ == Dialect::kC && ends_with(rest, "\\");
      scanner_.skip_rest();
    }
    return scanner_.rest().empty();
  }

  bool starts_line_comment(std::string_view rest) const {
    if (rest[0] != '%' && !starts_with(rest, "//")) {
      return (rest[0] == '#' && dialect_ != Dialect::kC) || starts_with(rest, "```");
    }
    // In Python and C a comment mark can also be an operator, as `%` is. It then starts a comment
    // only where an operator would make no sense.
    const bool may_be_operator =
        dialect_ == Dialect::kPython || (dialect_ == Dialect::kC && rest[0] == '%');
    return !may_be_operator || !follows_operand_ || starts_with_two_words(rest);
  }

  static bool starts_with_two_words(std::string_view comment) {
    const std::vector<std::string> words = words_in(comment.substr(comment[0] == '%' ? 1 : 2));
    return words.size() > 1 && word_length(words[0]) == words[0].size() &&
           word_length(words[1]) > 0 && !is_one_of(words[1], "if for and or");
  }

  Token take_token(bool follows_blank) {
    if (Token number = scanner_.take_number(dialect_); number.kind != Token::kEnd) {
      return number;
    }
    const std::string_view rest = scanner_.rest();
    if (const std::size_t length = word_length(rest); length > 0) {
      return scanner_.take(Token::kName, length);
    }
    if (rest[0] == '#' && is_line_start_) {
      is_in_directive_ = true;
    }
    const bool opens_verilog_array = dialect_ == Dialect::kC && starts_with(rest, "'{");
    if (opens_verilog_array || starts_with(rest, ".'")) {
      scanner_.skip(1);
      return scanner_.take_symbol();
    }
    const bool transposes =
        follows_operand_ && (!follows_blank || depth_ == 0) && dialect_ == Dialect::kMatlab;
    if (rest[0] == '"' || (rest[0] == '\'' && !transposes)) {
      return take_text();
    }
    for (const std::string_view symbol : kLongSymbols) {
      if (rest[0] == symbol[0] && starts_with(rest, symbol)) {
        return scanner_.take(Token::kSymbol, symbol.size());
      }
    }
    return scanner_.take_symbol();
  }

  /// A quote that is never closed is a symbol.
  Token take_text() {
    const std::string_view rest = scanner_.rest();
    if (starts_with(rest, R"(""")") || starts_with(rest, "'''")) {
      return take_long_text(std::string(rest.substr(0, 3)));
    }
    const bool has_escapes = dialect_ != Dialect::kMatlab || rest[0] == '"';
    std::size_t end = 1;
    while (end < rest.size() && rest[end] != rest[0]) {
      end += has_escapes && rest[end] == '\\' ? 2 : 1;
    }
    if (end >= rest.size()) {
      return scanner_.take_symbol();
    }
    Token token = scanner_.take(Token::kText, end + 1);
    token.text = token.text.substr(1, end - 1);
    return token;
  }

  Token take_long_text(const std::string& quotes) {
    Token token = scanner_.take(Token::kText, quotes.size());
    while (!contains(scanner_.rest(), quotes)) {
      if (!scanner_.next_line()) {
        fail("{}, line {}: the file ends inside this string", file_, token.place.line);
      }
    }
    scanner_.skip(scanner_.rest().find(quotes) + quotes.size());
    return token;
  }

  Scanner scanner_;
  std::string file_;
  Dialect dialect_;
  BlockComments comments_;
  int depth_ = 0;
  bool follows_operand_ = false;
  bool awaits_operand_ = false;
  bool is_line_start_ = true;
  bool is_continued_ = true;
  bool is_in_directive_ = false;
  bool hides_next_line_ = false;
};

}  // namespace

std::unique_ptr<Lexer> code_lexer(LineReader& lines, Dialect dialect) {
  return std::make_unique<CodeLexer>(lines, dialect);
}

}  // namespace dctsim::source
