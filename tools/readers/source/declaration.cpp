#include "tools/readers/source/declaration.h"

#include <algorithm>

#include "models/support/characters.h"
#include "models/support/text.h"
#include "tools/readers/source/number_type.h"
#include "tools/readers/source/scanner.h"

namespace dctsim::source {
namespace {

bool is_type_punctuation(const Token& token) {
  return token.kind == Token::kNumber ||
         (token.kind == Token::kSymbol && is_one_of(token.text, ":: : < > ,"));
}

/// A size, or else the text of the argument, such as `AP_RND` or a macro from another file.
std::string read_type_argument(Tokens& tokens, const Lookup& lookup) {
  const auto is_at_end = [&] {
    const Token& next = tokens.peek();
    return next.is(",") || next.is(">") || next.is(";") || next.ends_line();
  };
  std::string text = tokens.peek().text;
  try {
    const Array size = Expression(tokens, lookup).read();
    text = size.rank == 0 && is_at_end() ? fmt::format("{}", size.entries[0].value) : "?";
  } catch (const Problem&) {
    text = word_length(text) > 0 && !is_digit(text[0]) ? text : "?";
  }
  while (!is_at_end()) {
    tokens.take();
  }
  return text;
}

/// A name. A sized type keeps its arguments, as in `ap_fixed<8,2>`.
Token read_type_word(Tokens& tokens, const Lookup& lookup) {
  Token word = tokens.take();
  if (is_sized_type(word.text) && tokens.accept("<")) {
    std::vector<std::string> arguments;
    do {
      arguments.push_back(read_type_argument(tokens, lookup));
    } while (tokens.accept(","));
    tokens.expect(">");
    word.text += "<" + joined(arguments, ",") + ">";
  }
  return word;
}

/// Such as `alignas` or `ALIGNED`, which change no value.
bool is_attribute(const Token& token) {
  return contains(lower_case(token.text), "align") ||
         is_one_of(token.text, "__attribute__ __declspec");
}

bool is_at_macro_call(Tokens& tokens) {
  const Token& name = tokens.peek();
  const bool is_in_capitals =
      name.text.size() > 1 &&
      name.text.find_first_of("abcdefghijklmnopqrstuvwxyz") == std::string::npos;
  return name.kind == Token::kName && (is_in_capitals || is_attribute(name)) &&
         tokens.peek(1).is("(");
}

[[noreturn]] void refuse_macro(const Token& macro) {
  refuse(macro.place, "the macro {} may hide a name or a type; run the file through cpp -P",
         excerpt(macro.text));
}

}  // namespace

std::vector<std::string> read_type_words(Tokens& tokens, const Lookup& lookup) {
  std::vector<std::string> words;
  for (;;) {
    if (tokens.peek().kind == Token::kName) {
      words.push_back(read_type_word(tokens, lookup).text);
    } else if (is_type_punctuation(tokens.peek())) {
      tokens.take();
    } else {
      return words;
    }
  }
}

Declaration::Declaration(Tokens& tokens, std::size_t length, const Lookup& lookup)
    : dialect_(tokens.dialect()) {
  const std::uint64_t end = tokens.taken() + length;
  const bool is_c = dialect_ == Dialect::kC;
  std::optional<Token> macro;
  while (tokens.taken() < end) {
    const Token next = tokens.peek();
    if (is_c && length > 1 && is_at_macro_call(tokens)) {
      tokens.take();
      tokens.skip_group();
      if (type_words.size() < 2 && tokens.peek().kind != Token::kName) {
        refuse_macro(next);
      }
      macro = is_attribute(next) ? macro : next;
    } else if (next.kind == Token::kName && (name.text.empty() || dialect_ != Dialect::kLatex)) {
      type_words.push_back(name.text);
      name = is_c ? read_type_word(tokens, lookup) : tokens.take();
      lengths.clear();
    } else if (next.is("[") && is_c && type_words.size() > 1) {
      read_length(tokens, lookup, end);
    } else if (next.is(":") && dialect_ == Dialect::kPython && type_words.size() == 1) {
      while (tokens.taken() < end) {  // An annotation, which changes nothing.
        tokens.take();
      }
    } else if (next.is(".") && !name.text.empty() && lookup(name) == nullptr) {
      tokens.take();
      name.text += "." + tokens.take().text;
    } else if (is_c && is_type_punctuation(next)) {
      tokens.take();
    } else if ((next.opens() || next.is(".")) && lookup(name) != nullptr) {
      refuse(next.place, "an assignment into {} is not followed; write the array whole",
             excerpt(name.text));
    } else {
      tokens.refuse_next();
    }
  }
  if (name.text.empty() || tokens.taken() > end) {
    tokens.refuse_next();
  }
  if (macro && !is_known_type(type_words)) {
    refuse_macro(*macro);
  }
}

/// What stands between the brackets that come next. It may be a macro from another file.
void Declaration::read_length(Tokens& tokens, const Lookup& lookup, std::uint64_t end) {
  tokens.expect("[");
  const Token first = tokens.peek();
  std::optional<double> length;
  try {
    const Array value = Expression(tokens, lookup).read();
    if (value.rank == 0 && tokens.peek().is("]")) {
      length = value.entries[0].value;
    }
  } catch (const Problem&) {
    length.reset();
  }
  while (tokens.taken() < end && !tokens.take().is("]")) {
  }
  lengths.push_back(length);
  if (!length && !first.is("]")) {
    unknown_lengths_.push_back(excerpt(first.text));
  }
}

std::string Declaration::unknown_type() const {
  if (dialect_ != Dialect::kC || is_known_type(type_words)) {
    return "";
  }
  const auto word = std::find_if(type_words.begin(), type_words.end(), [](const std::string& text) {
    return !text.empty() &&
           !is_one_of(text, "auto const constexpr extern inline static volatile std array vector");
  });
  return word == type_words.end() ? "" : *word;
}

Array Declaration::applied_to(Array value, bool needs_rows) const {
  if (is_known_type(type_words)) {
    value = converted(std::move(value), type_words, dialect_);
  }
  if (needs_rows && lengths.size() == 2 && value.rank == 1 && !lengths[1] && lengths[0] != 1) {
    refuse(name.place,
           "the rows of this flat list depend on {}, which this file does not define; "
           "run it through cpp -P",
           joined(unknown_lengths_, " and "));
  }
  if (lengths.size() == 2 && value.rank == 1 && lengths[1] >= 1 && lengths[1] < 0x1p31) {
    const auto columns = static_cast<std::size_t>(*lengths[1]);
    value = reshaped(value, value.size() / columns, columns, name.place);
  }
  // C would fill with zeros what the braces leave out.
  const auto differs = [](const std::optional<double>& length, std::size_t count) {
    return length && *length != static_cast<double>(count);
  };
  const bool lacks_rows = lengths.size() == 2 && differs(lengths[0], value.rows);
  if (!lengths.empty() && (lacks_rows || differs(lengths.back(), value.columns))) {
    refuse(name.place, "{} is declared with another shape than its values have, {}",
           excerpt(name.text), value.shape());
  }
  // `std::array` takes braces of its own around the rows.
  if (lengths.empty() && value.rank > 2 &&
      std::count(type_words.begin(), type_words.end(), "array") > 0) {
    value.rank = 2;
  }
  value.rank = std::max(value.rank, lengths.size() > 2 ? 3 : 0);
  return value;
}

}  // namespace dctsim::source
