#include "models/graph/graph_syntax.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "models/support/characters.h"
#include "models/support/fail.h"
#include "models/support/text.h"
#include "models/transform/matrix.h"

namespace dctsim {
namespace {

constexpr int kLongestShift = 2 * Matrix::kMostEntryBits;
constexpr int kLastStage = 64;
constexpr int kNewestVersion = 2;

class LineParser {
 public:
  LineParser(std::string_view text, std::string place) : rest_(text), place_(std::move(place)) {}

  GraphLine parse() {
    GraphLine line{place_, name()};
    expect("=");
    line.operands.push_back(operand(take("-")));
    if (take("*")) {
      line.factor = factor();
    } else if (const bool subtracts = take("-"); subtracts || take("+")) {
      line.operands.push_back(operand(subtracts));
    }
    const bool has_two = line.operands.size() == 2;
    if (has_bare_shift_ && (has_two || line.factor || line.operands[0].negative)) {
      fail("{}: put the shift in parentheses, as in a - (b >> 1)", place_);
    }
    take(";");
    if (take("@")) {
      line.pin = pin();
      take(";");
    }
    expect_end(has_two || line.factor
                   ? "the end of the line, which has one adder at most, or one product"
                   : "+, -, * or a shift");
    return line;
  }

  int parse_stages() {
    expect("stages");
    const int stages = stage();
    expect_end("the end of the line");
    return stages;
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
    const int places =
        number(0, kLongestShift, fmt::format("a shift of 0 to {} places", kLongestShift));
    return is_left ? places : -places;
  }

  int stage() { return number(1, kLastStage, fmt::format("a stage from 1 to {}", kLastStage)); }

  StagePin pin() {
    const int first = stage();
    const int last = take("..") ? stage() : first;
    if (last < first) {
      fail("{}: the stages {}..{} run backwards", place_, first, last);
    }
    return {first, last, place_};
  }

  /// Such as `0.70703125` or `181/256`.
  double factor() {
    constexpr double kLargest = 1e15;
    double value = number(-kLargest, kLargest, "a constant");
    value /= take("/") ? number(1.0, kLargest, "a power of two") : 1;
    if (!Matrix::is_representable(value)) {
      const double near = std::round(256 * value);
      const bool has_near = near != 0 && Matrix::is_representable(near / 256);
      fail("{0}: {1} is no multiple of 2^-{2} below 2^{2}{3}", place_, value,
           Matrix::kMostEntryBits,
           has_near ? fmt::format("; with 8 fractional bits it would be {}/256", near) : "");
    }
    return value;
  }

  template <typename Number>
  Number number(Number least, Number most, const std::string& wanted) {
    rest_ = trimmed(rest_);
    Number value = least - 1;
    const char* end = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value).ptr;
    if (!(value >= least && value <= most)) {
      reject(wanted);
    }
    rest_.remove_prefix(end - rest_.data());
    return value;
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

  void expect_end(const std::string& wanted) const {
    if (!trimmed(rest_).empty()) {
      reject(wanted);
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

GraphLines parse_graph_lines(const std::string& text, const std::string& origin) {
  GraphLines file;
  bool is_version_one = false;
  int number = 0;
  for (const std::string& whole : split(text, '\n')) {
    const std::string line = plain_characters(whole.substr(0, whole.find('#')));
    const std::string place = fmt::format("{}, line {}", origin, ++number);
    const std::vector<std::string> words = words_in(line, " \t\r");
    const bool is_heading = file.lines.empty() && words.size() == 2 && !contains(line, "=");
    if (is_heading && words[0] == "version") {
      is_version_one = words[1] == "1";
      if (!is_version_one && words[1] != std::to_string(kNewestVersion)) {
        fail("{}: version {} needs a newer dctsim", place, excerpt(words[1]));
      }
    } else if (words.size() == 2 && words[0] == "stages" && !contains(line, "=")) {
      if (file.stages || !is_heading) {
        fail("{}: a file has one line 'stages', before its adders", place);
      }
      file.stages = LineParser(joined(words, " "), place).parse_stages();
    } else if (!words.empty()) {
      file.lines.push_back(LineParser(joined(words, " "), place).parse());
    }
    if (is_version_one && (file.stages || line.find_first_of("*@") != std::string::npos)) {
      fail("{}: stages and products need version 2, and this file says version 1", place);
    }
  }
  return file;
}

}  // namespace dctsim
