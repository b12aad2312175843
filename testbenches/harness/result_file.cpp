#include "testbenches/harness/result_file.h"

#include <algorithm>
#include <cstring>

#include "testbenches/scoreboard/decimal.h"

namespace dctsim {
namespace {

constexpr std::size_t kChunk = 1 << 17;
constexpr int kWidestKnown = 14;

}  // namespace

ResultFile::ResultFile(const std::string& path, const Architecture& design)
    : file_(path), buffer_(kChunk + design.outputs() * (kLongestDecimal + 1)) {
  for (int output = 0; output < design.outputs(); ++output) {
    const Format& format = design.output_format(output);
    const std::size_t words = format.width <= kWidestKnown ? 1 << format.width : 0;
    columns_.push_back({format.frac_bits, std::vector<Spelling>(words)});
  }
}

inline char* ResultFile::Column::write(char* to, std::int64_t word) {
  Spelling* const spelling = known.empty() ? nullptr : &known[word & (known.size() - 1)];
  if (spelling != nullptr && spelling->length > 0) {
    std::memcpy(to, spelling, sizeof(Spelling));
    return to + spelling->length;
  }
  char* end = write_decimal(to, word, frac_bits);
  *end++ = ',';
  if (spelling != nullptr && end - to <= size_of(spelling->text)) {
    std::copy(to, end, spelling->text.begin());
    spelling->length = end - to;
  }
  return end;
}

void ResultFile::write(const Batch& outputs) {
  with_lane(outputs.words.lane(), [&](auto zero) { write_as<decltype(zero)>(outputs); });
}

void ResultFile::write(const Words& result) {
  write_line([&](int output) { return result[output]; });
}

template <typename Value>
void ResultFile::write_as(const Batch& outputs) {
  const auto* const valid = outputs.flags.at<Value>(Batch::kValid);
  for (int cycle = 0; cycle < outputs.cycles; ++cycle) {
    if (valid[cycle] != 0) {
      write_line([&](int output) { return *outputs.words.at<Value>(output, cycle); });
    }
  }
}

template <typename WordAt>
void ResultFile::write_line(WordAt word_at) {
  char* end = buffer_.data() + used_;
  int output = 0;
  for (Column& column : columns_) {
    end = column.write(end, word_at(output++));
  }
  end[-1] = '\n';
  used_ = end - buffer_.data();
  if (used_ >= kChunk) {
    flush();
  }
}

void ResultFile::flush() {
  file_.write({buffer_.data(), used_});
  used_ = 0;
}

void ResultFile::commit() {
  flush();
  file_.commit();
}

}  // namespace dctsim
