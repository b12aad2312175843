#include "models/graph/graph_syntax.h"

#include <algorithm>
#include <charconv>

#include "models/support/characters.h"
#include "models/support/fail.h"
#include "models/support/text.h"
#include "models/transform/matrix.h"

namespace dctsim {
namespace {

constexpr int kLongestShift = 2 * Matrix::kMostEntryBits;

class LineParser {
 public:
  LineParser(std::string_view text, std::string place) : rest_(text), place_(std::move(place)) {}

  GraphLine parse() {
    GraphLine line{place_, name()};
    expect("=");
    line.operands.push_back(operand(take("-")));
    if (const bool subtracts = take("-"); subtracts || take("+")) {
      line.operands.push_back(operand(subtracts));
    }
    const bool has_two = line.operands.size() == 2;
    if (has_bare_shift_ && (has_two || line.operands[0].negative)) {
      fail("{}: put the shift in parentheses, as in a - (b >> 1)", place_);
    }
    take(";");
    if (!trimmed(rest_).empty()) {
      reject(has_two ? "the end of the line, which has one adder at most" : "+, - or a shift");
    }
    return line;
  }

 private:
  GraphLine::Operand operand(bool negative) {
    const bool is_enclosed = take("(");
    GraphLine::Operand result{take("0") ? "" : name(), shift(), negative};
    if (is_enclosed) {
      expect(")");
    }
    has_bare_shift_ = has_bare_shift_ || (!is_enclosed && result.shift != 0);
    return result;
  }

  int shift() {
    const bool is_left = take("<<");
    if (!is_left && !take(">>")) {
      return 0;
    }
    rest_ = trimmed(rest_);
    int places = -1;
    const char* end = std::from_chars(rest_.data(), rest_.data() + rest_.size(), places).ptr;
    if (places < 0 || places > kLongestShift) {
      reject(fmt::format("a shift of 0 to {} places", kLongestShift));
    }
    rest_.remove_prefix(end - rest_.data());
    return is_left ? places : -places;
  }

  std::string name() {
    rest_ = trimmed(rest_);
    std::string word(rest_.begin(), std::find_if_not(rest_.begin(), rest_.end(), is_word_letter));
    if (word.empty() || is_digit(word.front())) {
      reject("a name");
    }
    rest_.remove_prefix(word.size());
    return word;
  }

  bool take(std::string_view symbol) {
    rest_ = trimmed(rest_);
    const bool is_there = starts_with(rest_, symbol);
    rest_.remove_prefix(is_there ? symbol.size() : 0);
    return is_there;
  }

  void expect(std::string_view symbol) {
    if (!take(symbol)) {
      reject(excerpt(symbol));
    }
  }

  [[noreturn]] void reject(const std::string& wanted) const {
    const std::string_view found = trimmed(rest_);
    fail("{}: expected {}, and found {}", place_, wanted,
         found.empty() ? "nothing" : excerpt(found));
  }

  std::string_view rest_;
  std::string place_;
  /// Languages differ on what a shift takes of a sum.
  bool has_bare_shift_ = false;
};

}  // namespace

std::vector<GraphLine> parse_graph_lines(const std::string& text, const std::string& origin) {
  std::vector<GraphLine> lines;
  int number = 0;
  for (const std::string& whole : split(text, '\n')) {
    const std::string line = plain_characters(whole.substr(0, whole.find('#')));
    const std::string place = fmt::format("{}, line {}", origin, ++number);
    const std::vector<std::string> words = words_in(line, " \t\r");
    if (lines.empty() && words.size() == 2 && words[0] == "version") {
      if (words[1] != "1") {
        fail("{}: version {} needs a newer dctsim", place, excerpt(words[1]));
      }
    } else if (!words.empty()) {
      lines.push_back(LineParser(joined(words, " "), place).parse());
    }
  }
  return lines;
}

}  // namespace dctsim
