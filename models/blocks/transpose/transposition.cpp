#include "models/blocks/transpose/transposition.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/blocks/control/counter.h"
#include "models/blocks/transpose/buffer_parts.h"

namespace dctsim {
namespace {

/// The words of a row, whose flag is the last of `shifts`.
std::vector<NetId> add_row(Builder& builder, const buffer::Slot& slot, Wiring latest,
                           const std::vector<std::vector<NetId>>& shifts) {
  const int row = size_of(shifts) - 1;
  for (int delay = 0; delay < row; ++delay) {
    const Register skew =
        passing(builder, latest, shifts[delay].back(), fmt::format("gclk{}", delay));
    latest = builder.add(fmt::format("skew{}_{}", row, delay), slot.format, skew);
  }
  std::vector<NetId> words(shifts[row].size());
  for (int column = size_of(words) - 1; column >= 0; --column) {
    const Register word = builder.holding(latest, shifts[row][column], fmt::format("gclk{}", row));
    words[column] = builder.add(fmt::format("row{}_{}", row, column), slot.format, word);
    latest = words[column];
  }
  return words;
}

}  // namespace

TransposedWord transposed_word(const Datapath& columns) {
  int frac_bits = 0;
  for (const Datapath::Output& output : columns.outputs) {
    frac_bits = std::max(frac_bits, output.format.frac_bits);
  }
  TransposedWord word;
  Range all;
  for (const Datapath::Output& output : columns.outputs) {
    const int places = frac_bits - output.format.frac_bits;
    const Range range{shifted_wide(output.range.low, places),
                      shifted_wide(output.range.high, places)};
    word.ranges.push_back(range);
    all = {std::min(all.low, range.low), std::max(all.high, range.high)};
  }
  word.format = narrowest_format(all, false, frac_bits);
  return word;
}

Bus add_shift_buffer(Builder& builder, const Bus& input, int columns, const Format& word) {
  const Signal count = add_counter(builder, "column", builder.signal(input.valid), columns);
  const NetId last_column =
      buffer::add_match(builder, "last_column", input.valid, count, columns - 1);
  std::vector<std::vector<NetId>> shifts;
  std::vector<NetId> fulls;
  std::vector<buffer::Multiplexer> read_out(columns);
  for (int row = 0; row < size_of(input.words); ++row) {
    const buffer::Slot slot({input.words[row]});
    const int bits = slot.is_needed() ? word.width : 0;
    // Row 0 shifts in step with the valid bit.
    const NetId shift = row == 0 ? early_valid(builder, input.valid) : shifts.back().back();
    shifts.push_back(add_spread_flag(builder, fmt::format("shift{}", row), shift, columns,
                                     builder.gates_clocks() ? 0 : bits));
    const std::vector<NetId> full = add_spread_flag(
        builder, fmt::format("full{}", row), row == 0 ? last_column : fulls.back(), columns, bits);
    fulls.push_back(full.back());
    if (!slot.is_needed()) {
      continue;
    }
    const std::vector<NetId> words =
        add_row(builder, slot, slot.input(builder, input.words[row]), shifts);
    for (int column = 0; column < columns; ++column) {
      read_out[column].add_way(full[column], slot.output(words[column], word));
    }
  }
  return buffer::add_read_out(builder, fulls, read_out, word);
}

}  // namespace dctsim
