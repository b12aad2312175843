#include "tools/readers/formats/mif_table.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>

#include "models/support/characters.h"
#include "models/support/fail.h"
#include "models/support/text.h"
#include "tools/readers/formats/stored_table.h"
#include "tools/readers/table/number_parser.h"
#include "tools/readers/table/radix.h"

namespace dctsim {
namespace {

constexpr std::size_t kDeepestMif = 1 << 22;

/// Cuts lines into words and marks, in lower case. Comments follow `--`, or lie between two `%`.
struct MifLexer {
  void add(std::string_view line) {
    const std::string plain = replaced(lower_case(plain_characters(line)), "..", " .. ");
    std::string spaced;
    for (std::string_view rest = plain; !rest.empty(); rest.remove_prefix(1)) {
      if (!is_in_comment && starts_with(rest, "--")) {
        break;
      }
      const char letter = rest[0];
      is_in_comment = is_in_comment != (letter == '%');
      if (is_in_comment || letter == '%') {
        spaced += ' ';
      } else {
        spaced +=
            contains("=;:[]", {&letter, 1}) ? std::string{' ', letter, ' '} : std::string{letter};
      }
    }
    const std::vector<std::string> more = words_in(spaced);
    words.insert(words.end(), more.begin(), more.end());
  }

  std::deque<std::string> words;
  bool is_in_comment = false;
};

/// Fills the whole memory, since a later line may write over a range that an earlier one set.
class MifReader {
 public:
  MifReader(LineReader& lines, const TableRequest& request) : lines_(lines), request_(request) {}

  std::vector<double> read() {
    while (!accept("content")) {
      read_setting();
    }
    expect("begin");
    if (memory_.empty() || !width_) {
      reject("DEPTH and WIDTH must stand before the content");
    }
    if (request_.radix && request_.radix != data_radix_) {
      reject(
          fmt::format("the file's radix is {}, but --radix is {}", data_radix_, *request_.radix));
    }
    while (!accept("end")) {
      read_entry();
    }
    accept(";");
    if (has_more()) {
      reject(excerpt(take()) + " stands after END");
    }
    const auto gap =
        std::find_if(memory_.begin(), memory_.end(), [](double word) { return std::isnan(word); });
    if (gap != memory_.end()) {
      reject(fmt::format(
          "no word is given for the address {0} (hexadecimal {0:x}); give one, or lower DEPTH",
          gap - memory_.begin()));
    }
    return std::move(memory_);
  }

 private:
  void read_setting() {
    const std::string key = take();
    expect("=");
    const std::string value = take();
    if (key == "depth") {
      const auto depth = parse_digits(value, 10);
      if (!depth || *depth < 1 || *depth > kDeepestMif) {
        reject("DEPTH must be 1 to " + with_commas(kDeepestMif));
      }
      memory_.assign(static_cast<std::size_t>(*depth), NAN);
      spend(memory_.size());
    } else if (key == "width") {
      width_ = parse_width(value);
      if (!width_) {
        reject(kWidthRule);
      }
    } else if (key == "address_radix" || key == "data_radix") {
      (key == "data_radix" ? data_radix_ : address_radix_) = radix_named(value);
    } else {
      reject(excerpt(key) + " is not a setting of a .mif file");
    }
    expect(";");
  }

  int radix_named(const std::string& name) const {
    static const std::map<std::string, int> radices = {
        {"bin", 2}, {"oct", 8}, {"dec", 10}, {"uns", 10}, {"hex", 16}};
    const auto radix = radices.find(name);
    if (radix == radices.end()) {
      reject("the radix must be BIN, OCT, DEC, UNS or HEX");
    }
    return radix->second;
  }

  /// `4 : 1 2;` sets two words. `[4..7] : 1 2;` repeats them through the range.
  void read_entry() {
    const bool is_range = accept("[");
    const std::size_t first = read_address();
    std::size_t last = first;
    if (is_range) {
      expect("..");
      last = read_address();
      expect("]");
    }
    expect(":");
    std::vector<double> words;
    do {
      words.push_back(read_word());
    } while (!accept(";"));
    last = is_range ? last : first + words.size() - 1;
    if (last >= memory_.size() || last + 1 < first + words.size()) {
      reject("these words do not fit in their range of addresses, or in DEPTH");
    }
    spend(last + 1 - first);
    for (std::size_t address = first; address <= last; ++address) {
      memory_[address] = words[(address - first) % words.size()];
    }
  }

  std::size_t read_address() {
    const std::string word = take();
    const auto address = parse_digits(word, address_radix_);
    if (!address || *address >= static_cast<double>(memory_.size())) {
      reject(fmt::format("{} is not an address below DEPTH, in radix {}", excerpt(word),
                         address_radix_));
    }
    return static_cast<std::size_t>(*address);
  }

  double read_word() {
    const std::string word = take();
    const Inputs format{0, width_.value_or(0), request_.inputs->is_signed};
    const auto size = parse_digits(data_radix_ == 10 ? without_sign(word) : word, data_radix_);
    if (!size || *size >= std::ldexp(1, format.width)) {
      reject(fmt::format("{} is not a word of {} bits in radix {}", excerpt(word), format.width,
                         data_radix_));
    }
    if (data_radix_ != 10) {
      return format.value_of_bits(*size);
    }
    return word[0] == '-' ? -*size : *size;
  }

  /// Limits the total of words written, so that a few large address ranges cannot take minutes.
  void spend(std::size_t words) {
    words_written_ += words;
    if (words_written_ > 16 * kDeepestMif) {
      reject("the memory is written over too many times; give each address once");
    }
  }

  bool has_more() {
    while (lexer_.words.empty()) {
      const auto line = lines_.next();
      if (!line) {
        return false;
      }
      lexer_.add(*line);
    }
    return true;
  }

  std::string take() {
    if (!has_more()) {
      reject("the file ends before END");
    }
    std::string word = std::move(lexer_.words.front());
    lexer_.words.pop_front();
    return word;
  }

  bool accept(std::string_view word) {
    const bool is_next = has_more() && lexer_.words.front() == word;
    if (is_next) {
      lexer_.words.pop_front();
    }
    return is_next;
  }

  void expect(std::string_view word) {
    if (!accept(word)) {
      reject(fmt::format("{} stands where '{}' is due", excerpt(take()), word));
    }
  }

  [[noreturn]] void reject(const std::string& cause) const {
    fail("{}, line {}: {}", lines_.name(), lines_.line_number(), cause);
  }

  LineReader& lines_;
  const TableRequest& request_;
  MifLexer lexer_;
  std::optional<int> width_;
  int address_radix_ = 16;
  int data_radix_ = 16;
  /// NaN where no word is given yet.
  std::vector<double> memory_;
  std::size_t words_written_ = 0;
};

}  // namespace

bool is_mif(const std::vector<std::string>& first_lines) {
  constexpr std::size_t kWordsSeen = 32;
  MifLexer lexer;
  const std::deque<std::string>& words = lexer.words;
  for (auto line = first_lines.begin(); line != first_lines.end() && words.size() < kWordsSeen;
       ++line) {
    lexer.add(*line);
  }
  return !words.empty() && is_one_of(words.front(), "depth width address_radix data_radix") &&
         contains(joined({words.begin(), words.end()}, " "), "content begin");
}

std::unique_ptr<Table> open_mif_table(LineReader& lines, const TableRequest& request) {
  if (!request.inputs) {
    fail("{} is a memory file, whose words have no rows; write a matrix as a table", lines.name());
  }
  std::vector<double> memory = MifReader(lines, request).read();
  StoredArray array{lines.name(), {memory.size()}};
  array.value = [words = std::move(memory)](std::size_t index) { return words[index]; };
  return std::make_unique<StoredTable>(std::move(array), BlockAxis::kFirst, request);
}

}  // namespace dctsim
