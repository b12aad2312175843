#include "tools/readers/source/dialect.h"

#include <algorithm>

#include "models/support/characters.h"
#include "models/support/text.h"
#include "tools/readers/table/number_parser.h"
#include "tools/readers/table/row_splitter.h"

namespace dctsim::source {
namespace {

constexpr auto kNowhere = std::string_view::npos;

std::optional<Dialect> dialect_named_by(const std::string& extension) {
  if (is_one_of(extension, ".c .h .cc .cpp .hpp .cxx .inc")) {
    return Dialect::kC;
  }
  if (is_one_of(extension, ".py .json")) {
    return Dialect::kPython;
  }
  if (extension == ".tex") {
    return Dialect::kLatex;
  }
  return extension == ".m" ? std::optional(Dialect::kMatlab) : std::nullopt;
}

bool opens_or_closes_docstring(const std::string& line) {
  const auto has_one = [&](const char* quotes) {
    return contains(line, quotes) && line.find(quotes) == line.rfind(quotes);
  };
  return has_one(R"(""")") || has_one("'''");
}

/// The lines without their comments and docstrings.
std::vector<std::string> code_in(const std::vector<std::string>& lines) {
  std::vector<std::string> code;
  BlockComments comments;
  bool is_in_docstring = false;
  for (const std::string& line : lines) {
    if (opens_or_closes_docstring(line)) {
      is_in_docstring = !is_in_docstring;
    } else if (!is_in_docstring) {
      code.emplace_back(trimmed(without_comments(plain_characters(line), comments)));
    }
  }
  return code;
}

bool is_plain_row(const std::string& line) {
  BlockComments none;
  const std::vector<std::string> fields = split_row(line, none).fields;
  return !fields.empty() && std::all_of(fields.begin(), fields.end(), parse_number);
}

/// Where an array opens, and not a unit or an index in a heading such as `x[0]` or `Time [s]`.
std::size_t array_start(std::string_view line) {
  for (std::size_t at = line.find_first_of("[{"); at != kNowhere;
       at = line.find_first_of("[{", at + 1)) {
    const std::string_view before = trimmed(line.substr(0, at));
    const bool is_label = before.empty() && line.find(']') != kNowhere &&
                          std::none_of(line.begin(), line.end(), is_digit) && !contains(line, ";");
    const bool follows_word = std::any_of(before.begin(), before.end(), is_ascii_letter) &&
                              !contains("(*/-", before.substr(before.size() - 1));
    if (contains(before, "=") || ends_with(before, "return") ||
        starts_with(line.substr(at), "{{") || (!is_label && !follows_word)) {
      return at;
    }
  }
  return kNowhere;
}

bool shows_python(std::string_view line) {
  return starts_with(line, "import ") || starts_with(line, "def ") || contains(line, "np.") ||
         contains(line, "numpy.") || contains(line, "array(") || contains(line, "tensor(");
}

/// Whether a text starts with a list of lists, with no semicolons, and no two side by side.
bool is_nested_list(std::string_view text) {
  const std::string_view inside = trimmed(text.substr(1));
  if (!starts_with(inside, "[") && !shows_python(inside.substr(0, inside.find('[')))) {
    return false;
  }
  int depth = 0;
  char previous = ' ';
  for (const char letter : text) {
    if (letter == '[' && previous == ']') {
      return false;
    }
    previous = letter == ' ' ? previous : letter;
    depth += (letter == '[' ? 1 : 0) - (letter == ']' ? 1 : 0);
    if (letter == ';' || depth == 0) {
      return depth == 0;
    }
  }
  return true;
}

}  // namespace

std::optional<Dialect> dialect_of(const std::vector<std::string>& lines,
                                  const std::string& extension) {
  const std::optional<Dialect> named = dialect_named_by(extension);
  const std::vector<std::string> code = code_in(lines);
  const bool is_python = std::any_of(code.begin(), code.end(), shows_python);
  bool has_call = false;
  for (auto line = code.begin(); line != code.end(); ++line) {
    if (contains(*line, "\\begin{") || contains(*line, "\\documentclass")) {
      return Dialect::kLatex;
    }
    if (is_plain_row(*line)) {
      return std::nullopt;
    }
    has_call = has_call || (contains(*line, "=") && contains(*line, "("));
    const std::size_t start = array_start(*line);
    if (start == kNowhere) {
      continue;
    }
    const std::string rest = joined({line, code.end()}, "\n").substr(start);
    if (named || contains(rest, "\\begin{")) {
      return named.value_or(Dialect::kLatex);
    }
    if (is_python || (rest[0] == '[' && is_nested_list(rest))) {
      return Dialect::kPython;
    }
    return rest[0] == '{' ? Dialect::kC : Dialect::kMatlab;
  }
  if (named || !has_call) {
    return named;
  }
  return is_python ? Dialect::kPython : Dialect::kMatlab;
}

}  // namespace dctsim::source
