#include "tools/readers/file_source.h"

#include <algorithm>
#include <cmath>

#include "models/support/fail.h"
#include "models/support/text.h"
#include "tools/readers/formats/open_table.h"

namespace dctsim {
namespace {

/// The options that would make room for a value.
std::string advice_for(double value, const Format& format) {
  if (std::abs(value) > 0x1p33) {
    return "no width fits it, since inputs have at most 32 bits";
  }
  const auto whole = static_cast<std::int64_t>(value);
  const int signed_bits = std::max(2, 1 + bit_length(whole < 0 ? -whole - 1 : whole));
  const int unsigned_bits = signed_bits - 1;
  std::vector<std::string> ways;
  if (whole < 0 && !format.is_signed && signed_bits <= 32) {
    ways.push_back(
        fmt::format("--width {} without --unsigned", std::max(signed_bits, format.width)));
  } else if (format.is_signed && signed_bits <= 32) {
    ways.push_back(fmt::format("--width {}", signed_bits));
  }
  if (whole >= 0 && unsigned_bits <= 32) {
    ways.push_back(unsigned_bits == format.width
                       ? "--unsigned"
                       : fmt::format("--width {} --unsigned", unsigned_bits));
  }
  return ways.empty() ? "no width fits it, since inputs have at most 32 bits"
                      : fmt::format("{} would fit it", joined(ways, " or "));
}

Inputs inputs_of(const Architecture& design) {
  return {design.inputs(), design.input_format().width, design.input_format().is_signed,
          design.contract.vectors_per_block > 1};
}

}  // namespace

FileSource::FileSource(const VectorFile& file, const Architecture& design)
    : table_(open_table({file.path, inputs_of(design), file.radix, file.notify})),
      notify_(file.notify),
      format_(design.input_format()),
      inputs_(design.inputs()),
      vectors_per_block_(design.contract.vectors_per_block) {}

int FileSource::read(Stream& words, int from, int most) {
  const int count = with_lane(
      words.lane(), [&](auto zero) { return read_as<decltype(zero)>(words, from, most); });
  if (count < most) {
    check_end();
  }
  return count;
}

template <typename Value>
int FileSource::read_as(Stream& words, int from, int most) {
  const auto lowest = static_cast<double>(format_.lowest());
  const auto highest = static_cast<double>(format_.highest());
  const std::vector<double>& values = table_->values();
  for (int count = 0; count < most; ++count, ++vectors_) {
    for (int input = 0; input < inputs_; ++input, ++column_) {
      if (column_ >= size_of(values) && !next_row()) {
        if (input > 0) {
          fail("{} ends inside a vector: each is {} words, and the last has only {}",
               table_->name(), inputs_, input);
        }
        return count;
      }
      const double value = values[column_];
      if (value < lowest || value > highest ||
          static_cast<double>(static_cast<Value>(value)) != value) {
        reject_value(column_);
      }
      *words.at<Value>(input, from + count) = static_cast<Value>(value);
    }
  }
  return most;
}

bool FileSource::next_row() {
  if (!table_->next()) {
    return false;
  }
  column_ = 0;
  const int length = size_of(table_->values());
  const bool is_first = first_length_ == 0;
  first_length_ = is_first ? length : first_length_;
  if (length != (first_length_ == 1 ? 1 : inputs_) && !table_->is_word_list()) {
    reject_length();
  }
  if (is_first && length != 1 && length != inputs_) {
    notify_(fmt::format("{} starts with a line of {} words; each {} words in turn make a vector",
                        table_->name(), length, inputs_));
  }
  return true;
}

void FileSource::check_end() const {
  if (vectors_ == 0) {
    fail("{} holds no vectors", table_->name());
  }
  if (const std::uint64_t extra = vectors_ % vectors_per_block_; extra != 0) {
    fail("{} ends inside a block: each block is {} vectors, and the last has only {}",
         table_->name(), vectors_per_block_, extra);
  }
}

void FileSource::reject_length() const {
  const int count = size_of(table_->values());
  if (first_length_ == 1 && inputs_ > 1) {
    table_->reject(1, fmt::format("this row has {} values, but the first has only one", count));
  }
  std::string cause =
      fmt::format("this row has {}, but the design takes {}", counted(count, "value"), inputs_);
  if (vectors_ == 0) {
    cause += count == inputs_ + 1 ? "; remove any column of row numbers or labels"
                                  : "; if the vectors are stored as columns, transpose the file";
  }
  table_->reject(std::min(count, inputs_), cause);
}

void FileSource::reject_value(int column) const {
  const double value = table_->values()[column];
  if (value != std::floor(value)) {
    table_->reject(column, fmt::format("{} is a fraction, but inputs are integers; scale and round "
                                       "the vectors",
                                       table_->spelling(column)));
  }
  const std::string spelling = table_->spelling(column);
  std::string advice = table_->advice_on_bits(column);
  if (advice.empty()) {
    const bool may_be_binary = spelling.find_first_not_of("'01") == std::string::npos;
    advice = advice_for(value, format_) + (may_be_binary ? "; binary words need --radix 2" : "");
  }
  table_->reject(column, fmt::format("{} is outside {} to {}, the range of {} {} bits; {}",
                                     spelling, format_.lowest(), format_.highest(), format_.width,
                                     format_.is_signed ? "signed" : "unsigned", advice));
}

}  // namespace dctsim
