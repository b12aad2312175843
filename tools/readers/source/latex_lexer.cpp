#include "tools/readers/source/latex_lexer.h"

#include <algorithm>
#include <deque>
#include <utility>

#include "models/support/characters.h"
#include "models/support/text.h"
#include "tools/readers/source/scanner.h"

namespace dctsim::source {
namespace {

constexpr std::string_view kMatrices =
    "matrix bmatrix pmatrix Bmatrix array smallmatrix bsmallmatrix psmallmatrix rsmallmatrix "
    "bNiceMatrix pNiceMatrix";
constexpr std::string_view kDisplays =
    "equation displaymath math align alignat flalign gather multline eqnarray IEEEeqnarray dmath";
constexpr std::string_view kLayouts = "aligned gathered split";
constexpr std::string_view kSpacing =
    ", ; : ! > quad qquad enspace thinspace displaystyle textstyle scriptstyle nonumber notag "
    "hline hdashline toprule midrule bottomrule small footnotesize scriptsize tiny hfill rm bf";
constexpr std::string_view kSpacingWithArgument =
    "phantom hphantom vphantom hspace vspace label tag cline noalign";
constexpr std::string_view kSizes = "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr";
constexpr std::string_view kFonts =
    "mathbf mathrm mathit mathsf mathcal mathbb bm boldsymbol text textbf textrm textit mbox "
    "operatorname";
constexpr std::string_view kAccents = "hat widehat tilde widetilde";

/// The letters and digits of a name, without font commands such as `\mathbf`.
std::string bare_name(std::string_view text) {
  std::string name;
  for (const std::string& word : words_in(replaced(std::string(text), "\\", " \\"), " {}")) {
    const bool is_command = word[0] == '\\';
    name += is_command && is_one_of(word.substr(1), kFonts) ? "" : word.substr(is_command ? 1 : 0);
  }
  return name;
}

/// A fragment with no `$` or display before its first matrix is all one formula.
bool starts_in_prose(const std::vector<std::string>& lines) {
  for (const std::string& whole : lines) {
    const std::string line = whole.substr(0, whole.find('%'));
    const std::size_t matrix =
        std::min({line.find("matrix}"), line.find("matrix*}"), line.find("{array}")});
    for (const char* mark : {"$", "\\[", "\\(", "\\documentclass", "\\section"}) {
      if (line.find(mark) < matrix) {
        return true;
      }
    }
    for (const std::string& display : words_in(kDisplays)) {
      if (line.find("\\begin{" + display) < matrix) {
        return true;
      }
    }
    if (matrix != std::string::npos) {
      return false;
    }
  }
  return true;
}

class LatexLexer : public Lexer {
 public:
  explicit LatexLexer(LineReader& lines)
      : scanner_(lines), is_in_prose_(starts_in_prose(lines.look_ahead())) {}

  Token next() override {
    while (ready_.empty()) {
      scanner_.skip_blanks();
      place_ = scanner_.place();
      if (!scanner_.rest().empty() && scanner_.rest()[0] != '%') {
        scan();
      } else if (!scanner_.next_line()) {
        emit(Token::kEnd, "");
      }
    }
    Token token = std::move(ready_.front());
    ready_.pop_front();
    last_line_ = token.place.line;
    return token;
  }

 private:
  void emit(Token::Kind kind, std::string text) {
    ready_.push_back({kind, std::move(text), place_});
  }
  void emit_symbol(std::string text) { emit(Token::kSymbol, std::move(text)); }

  void set_prose(bool is_prose) {
    is_in_prose_ = is_prose;
    emit(Token::kLineEnd, "");
  }

  void scan() {
    if (scanner_.rest()[0] == '$') {
      scan_dollars();
    } else if (scanner_.accept("\\")) {
      scan_command(take_command());
    } else if (!is_in_prose_ && scanner_.accept(":=")) {
      emit_symbol("=");
    } else if (!is_in_prose_ && scanner_.accept("{-}")) {
      emit_symbol("-");
    } else if (is_in_prose_ || scanner_.rest()[0] == '~') {
      last_prose_ = scanner_.take_symbol();
    } else if (Token number = scanner_.take_number(Dialect::kLatex); number.kind != Token::kEnd) {
      ready_.push_back(std::move(number));
    } else if (const Character first(scanner_.rest()); first.is_letter()) {
      emit_name(scanner_.take(Token::kName, first.bytes).text);
    } else {
      scan_symbol(scanner_.take_symbol().text);
    }
  }

  /// A sign, a number or an operator just outside the dollars may be meant as part of the formula.
  void scan_dollars() {
    const bool closes_inline = is_inline_ && !is_in_prose_;
    is_inline_ = closes_inline || !scanner_.accept("$$");
    scanner_.skip(is_inline_ ? 1 : 0);
    const Token before = std::exchange(last_prose_, {});
    set_prose(!is_in_prose_);
    const std::string_view rest = scanner_.rest();
    if (is_in_prose_ && scanner_.accept("\\textsuperscript")) {
      emit_symbol("^");
    } else if (is_in_prose_ && !rest.empty() && contains("/*^", rest.substr(0, 1))) {
      ready_.push_back(scanner_.take_symbol());
    } else if (!is_in_prose_ && before.place.line == place_.line &&
               (before.is("-") || before.is("*") || is_digit(before.text[0]))) {
      ready_.push_back(before);
      emit(Token::kLineEnd, "");
    }
  }

  void scan_symbol(const std::string& symbol) {
    if (symbol == "^") {
      scan_power();
    } else if (is_one_of(symbol, matrices_ > 0 ? "&" : ". ;")) {
      emit_symbol(",");
    } else if (symbol == "{" || symbol == "[") {
      emit_symbol("(");
    } else if (symbol == "}" || symbol == "]") {
      emit_symbol(")");
    } else if (is_one_of(symbol, "' ;") || (symbol == "," && matrices_ > 0)) {
      // These are ambiguous, so the grammar must refuse them: a prime need not mean a transpose,
      // and `0,5` may have a decimal comma.
      emit_symbol(symbol + " in a formula");
    } else if (symbol != "&") {
      emit_symbol(symbol);
    }
  }

  void scan_power() {
    if (is_one_of(bare_name(peek_argument()), "T t top intercal")) {
      take_argument();
      emit_symbol("'");
    } else {
      emit_symbol("^");
      split_off_digit();
    }
  }

  void scan_command(const std::string& command) {
    if (command == "begin" || command == "end") {
      scan_environment(command == "begin", replaced(take_argument(), "*", ""));
    } else if (is_one_of(command, "[ ( ] )")) {
      set_prose(command == "]" || command == ")");
    } else if (is_in_prose_ || trimmed(command).empty() || is_one_of(command, kSpacing)) {
      return;
    } else if (is_one_of(command, kSpacingWithArgument)) {
      take_argument();
    } else if (command == "\\" || command == "cr") {
      skip_option();
      emit_symbol(matrices_ > 0 ? ";" : ",");
    } else if (is_one_of(command, "setlength renewcommand")) {
      skip_setting();
    } else if (command == "arraycolsep") {
      scanner_.skip(std::min(scanner_.rest().find_first_of(" \\"), scanner_.rest().size()));
    } else if (is_one_of(command, kSizes)) {
      scanner_.accept(".");
    } else {
      scan_term(command);
    }
  }

  void skip_setting() {
    const std::string setting = take_argument();
    if (!is_one_of(setting, "\\arraycolsep \\arraystretch")) {
      emit_symbol(setting);
    }
    take_argument();
  }

  void scan_term(const std::string& command) {
    if (is_one_of(command, "cdot times")) {
      emit_symbol("*");
    } else if (is_one_of(command, "triangleq coloneqq equiv")) {
      emit_symbol("=");
    } else if (is_one_of(command, "frac tfrac dfrac sfrac nicefrac")) {
      emit_symbol("\\frac");
      if (split_off_digit()) {
        split_off_digit();
      }
    } else if (command == "sqrt" && !starts_with(trimmed(scanner_.rest()), "[")) {
      emit_symbol("√");
      split_off_digit();
    } else if (is_one_of(command, "{ lbrack")) {
      emit_symbol("(");
    } else if (is_one_of(command, "} rbrack")) {
      emit_symbol(")");
    } else if (is_one_of(command, kFonts) || is_one_of(command, kAccents)) {
      scan_styled(command);
    } else {
      emit_name(is_one_of(command, "pi cos sin") ? command : "\\" + command);
    }
  }

  /// `\mathbf{T}` is a name, `\text{ where }` ends a statement, and `\mathbf{-1}` is a group.
  void scan_styled(const std::string& command) {
    const std::string name = bare_name(peek_argument());
    const bool is_accent = is_one_of(command, kAccents);
    if (is_one_of(name, "where with and")) {
      take_argument();
      emit(Token::kLineEnd, "");
    } else if (name == "-" && !is_accent) {
      take_argument();
      emit_symbol(name);
    } else if (is_accent || (is_ascii_letter(name[0]) && word_length(name) == name.size())) {
      take_argument();
      emit_name(is_accent ? name + "_" + command : name);
    }
  }

  void scan_environment(bool begins, const std::string& name) {
    if (is_one_of(name, kDisplays)) {
      set_prose(!begins);
    } else if (is_one_of(name, kMatrices)) {
      if (is_in_prose_ && begins) {
        emit_symbol("\\begin outside a formula");
      }
      is_in_prose_ = false;
      matrices_ = std::max(0, matrices_ + (begins ? 1 : -1));
      emit_symbol(begins ? "[" : "]");
      if (!begins && scanner_.accept("_")) {  // Such as its size.
        take_argument();
      }
    } else if (!is_in_prose_ && !is_one_of(name, kLayouts)) {
      emit_symbol(fmt::format("\\{}{{{}}}", begins ? "begin" : "end", name));
    }
    if (begins) {
      skip_option();
    }
    if (begins && is_one_of(name, "array alignat IEEEeqnarray")) {
      take_argument();
    }
  }

  void emit_name(std::string name) {
    if (scanner_.accept("_")) {
      name += "_" + bare_name(take_argument());
    }
    if (starts_with(scanner_.rest(), "^{(") && matrices_ == 0) {
      scanner_.skip(1);
      name += bare_name(take_argument());
    }
    // On a new line, `b =` starts a new statement, and does not multiply the previous line by `b`.
    if (matrices_ == 0 && place_.line > last_line_ && starts_with(trimmed(scanner_.rest()), "=")) {
      emit(Token::kLineEnd, "");
    }
    emit(Token::kName, std::move(name));
  }

  /// An argument without braces is one character: `\frac12` is a half.
  bool split_off_digit() {
    scanner_.skip_blanks();
    if (scanner_.rest().empty() || !is_digit(scanner_.rest()[0])) {
      return false;
    }
    ready_.push_back(scanner_.take(Token::kNumber, 1));
    ready_.back().value = ready_.back().text[0] - '0';
    return true;
  }

  /// Such as the `[2pt]` of `\\[2pt]`, or the `[r]` of an environment.
  void skip_option() {
    const std::string_view rest = scanner_.rest();
    const std::size_t end = rest.find(']');
    if (starts_with(rest, "[") && end != std::string_view::npos && is_ascii_letter(rest[end - 1])) {
      scanner_.skip(end + 1);
    }
  }

  static std::size_t command_length(std::string_view text) {
    const auto letters = std::find_if_not(text.begin(), text.end(), is_ascii_letter) - text.begin();
    return std::max<std::size_t>(letters, text.empty() ? 0 : 1);
  }

  std::string take_command() {
    return scanner_.take(Token::kName, command_length(scanner_.rest())).text;
  }

  /// A group with its braces, a command with any group after it, or a character.
  std::string_view peek_argument() {
    scanner_.skip_blanks();
    const std::string_view rest = scanner_.rest();
    std::size_t length = starts_with(rest, "\\") ? 1 + command_length(rest.substr(1)) : 0;
    if (!starts_with(rest.substr(length), "{")) {
      return rest.substr(0, std::max<std::size_t>(length, 1));
    }
    for (int depth = 0; length < rest.size();) {
      depth += rest[length] == '{' ? 1 : (rest[length] == '}' ? -1 : 0);
      ++length;
      if (depth == 0) {
        break;
      }
    }
    return rest.substr(0, length);
  }

  std::string take_argument() {
    const std::string text = scanner_.take(Token::kText, peek_argument().size()).text;
    return starts_with(text, "{") && ends_with(text, "}") ? text.substr(1, text.size() - 2) : text;
  }

  Scanner scanner_;
  bool is_in_prose_;
  bool is_inline_ = false;
  Token last_prose_;
  std::deque<Token> ready_;
  Place place_;
  int matrices_ = 0;
  std::uint32_t last_line_ = 0;
};

}  // namespace

std::unique_ptr<Lexer> latex_lexer(LineReader& lines) {
  return std::make_unique<LatexLexer>(lines);
}

}  // namespace dctsim::source
