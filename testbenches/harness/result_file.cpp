#include "testbenches/harness/result_file.h"

#include "testbenches/scoreboard/decimal.h"

namespace dctsim {
namespace {

constexpr std::size_t kChunk = 1 << 17;

}  // namespace

ResultFile::ResultFile(const std::string& path, const Architecture& design)
    : file_(path), buffer_(kChunk + design.outputs() * (kLongestDecimal + 1)) {
  for (int output = 0; output < design.outputs(); ++output) {
    frac_bits_.push_back(design.output_format(output).frac_bits);
  }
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
  for (int output = 0; output < size_of(frac_bits_); ++output) {
    end = write_decimal(end, word_at(output), frac_bits_[output]);
    *end++ = ',';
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
