#include "testbenches/scoreboard/scoreboard.h"

#include <algorithm>
#include <array>

#include "testbenches/scoreboard/decimal.h"

namespace dctsim {

Scoreboard::Scoreboard(const Architecture& design, BatchShape shape, std::uint64_t first_cycle)
    : design_(design),
      kernels_(simd::kernels_for(shape.lane)),
      lookahead_(design.drain_cycles()),
      is_due_(shape.lane, 1, shape.capacity + lookahead_),
      operands_(shape.lane, design.inputs(), shape.capacity + lookahead_),
      first_pass_(shape.lane, design.is_2d() ? design.outputs() : 0, shape.capacity),
      block_(shape.lane, design.inputs(), design.outputs()),
      expected_(shape.lane, 1, shape.capacity),
      first_cycle_(first_cycle) {
  if (design.options.truncate) {
    truncation_checker_.emplace(design, verdict_);
  }
}

int Scoreboard::lane_bits(const Architecture& design) {
  const Matrix& matrix = design.matrix();
  Wide first_gain = 1;
  Wide last_gain = 1;
  for (int row = 0; row < matrix.rows(); ++row) {
    Wide gain = 0;
    for (const std::int64_t entry : matrix.numerators()[row]) {
      gain += std::abs(entry);
    }
    first_gain = std::max(first_gain, design.is_2d() ? gain : 1);
    last_gain = std::max(last_gain, gain >> (matrix.frac_bits() - matrix.row_frac_bits(row)));
  }
  const Format& input = design.input_format();
  return input.width + (input.is_signed ? 0 : 1) + ceil_log2(first_gain * last_gain);
}

void Scoreboard::check(const Batch& inputs, const Batch& outputs) {
  if (design_.is_2d()) {
    with_lane(is_due_.lane(), [&](auto zero) { expect_blocks<decltype(zero)>(inputs); });
  } else {
    expect_vectors(inputs);
  }
  check_valid(outputs);
  if (truncation_checker_) {
    check_in_order(inputs, outputs);
  } else {
    check_words(outputs);
  }
  verdict_.results += kernels_.total(outputs.flags.at(Batch::kValid), outputs.cycles);
  advance(inputs.cycles);
}

/// One row of the matrix, scaled to integers by `2^frac_bits`, times each vector.
void Scoreboard::multiply(void* to, int row, int frac_bits, const Stream& vectors, int cycles) {
  const Matrix& matrix = design_.matrix();
  std::array<simd::Product, Matrix::kMostLines> products;
  int count = 0;
  for (int column = 0; column < matrix.columns(); ++column) {
    if (const std::int64_t entry = matrix.numerators()[row][column]; entry != 0) {
      products[count++] = {vectors.at(column), shifted(entry, frac_bits - matrix.frac_bits())};
    }
  }
  kernels_.multiply(to, products.data(), count, cycles);
}

void Scoreboard::expect_vectors(const Batch& inputs) {
  const int latency = design_.latency_cycles();
  is_due_.copy_in(0, latency, inputs.flags.at(Batch::kValid), inputs.cycles);
  for (int input = 0; input < design_.inputs(); ++input) {
    operands_.copy_in(input, latency, inputs.words.at(input), inputs.cycles);
  }
  if (kernels_.total(inputs.flags.at(Batch::kReset), inputs.cycles) == 0) {
    return;
  }
  for (int cycle = 0; cycle < inputs.cycles; ++cycle) {
    if (inputs.is_reset(cycle)) {
      drop_in_flight(cycle);
    }
  }
}

template <typename Value>
void Scoreboard::expect_blocks(const Batch& inputs) {
  const int rows = design_.outputs();
  const int columns = design_.inputs();
  for (int row = 0; row < rows; ++row) {
    multiply(first_pass_.at(row), row, design_.matrix().frac_bits(), inputs.words, inputs.cycles);
  }
  is_due_.fill(0, lookahead_, inputs.cycles, 0);
  const auto* const valid = inputs.flags.at<Value>(Batch::kValid);
  const auto* const reset = inputs.flags.at<Value>(Batch::kReset);
  for (int cycle = 0; cycle < inputs.cycles; ++cycle) {
    if (reset[cycle] != 0) {
      drop_in_flight(cycle);
      continue;
    }
    auto* const column = block_.at<Value>(block_columns_);
    for (int row = 0; row < rows; ++row) {
      column[row] = *first_pass_.at<Value>(row, cycle);
    }
    block_columns_ += static_cast<int>(valid[cycle]);
    if (block_columns_ == columns) {
      const int due = cycle + design_.response_cycles();
      std::fill_n(is_due_.at<Value>(0, due), rows, 1);
      for (int input = 0; input < columns; ++input) {
        operands_.copy_in(input, due, block_.at(input), rows);
      }
      block_columns_ = 0;
    }
  }
}

void Scoreboard::drop_in_flight(int reset_cycle) {
  is_due_.fill(0, reset_cycle + 1, lookahead_, 0);
  block_columns_ = 0;
}

void Scoreboard::check_valid(const Batch& outputs) {
  if (!kernels_.differ(is_due_.at(0), outputs.flags.at(Batch::kValid), nullptr, outputs.cycles)) {
    return;
  }
  for (int cycle = 0; cycle < outputs.cycles; ++cycle) {
    const std::int64_t due = is_due_.get(0, cycle);
    const std::int64_t found = outputs.flags.get(Batch::kValid, cycle);
    if (due != found && verdict_.count_mismatch(first_cycle_ + cycle)) {
      verdict_.first_mismatch = {first_cycle_ + cycle, "out_valid", std::to_string(due),
                                 std::to_string(found)};
    }
  }
}

void Scoreboard::check_words(const Batch& outputs) {
  const int first_pass_bits = design_.is_2d() ? design_.matrix().frac_bits() : 0;
  for (int output = 0; output < design_.outputs(); ++output) {
    const int port_bits = design_.output_format(output).frac_bits;
    multiply(expected_.at(0), output, port_bits - first_pass_bits, operands_, outputs.cycles);
    if (!kernels_.differ(expected_.at(0), outputs.words.at(output), is_due_.at(0),
                         outputs.cycles)) {
      continue;
    }
    for (int cycle = 0; cycle < outputs.cycles; ++cycle) {
      const std::int64_t wanted = expected_.get(0, cycle);
      const std::int64_t found = outputs.words.get(output, cycle);
      const bool is_wrong = is_due_.get(0, cycle) != 0 && wanted != found;
      if (is_wrong && verdict_.count_mismatch(first_cycle_ + cycle)) {
        verdict_.first_mismatch = {first_cycle_ + cycle, "y" + std::to_string(output),
                                   exact_decimal(wanted, port_bits),
                                   exact_decimal(found, port_bits)};
      }
    }
  }
}

void Scoreboard::check_in_order(const Batch& inputs, const Batch& outputs) {
  for (int cycle = 0; cycle < inputs.cycles; ++cycle) {
    if (is_due_.get(0, cycle) != 0) {
      truncation_checker_->check_result(outputs.words.column(cycle), first_cycle_ + cycle);
    }
    if (inputs.is_reset(cycle)) {
      truncation_checker_->reset();
    } else if (inputs.is_valid(cycle)) {
      truncation_checker_->accept_vector(inputs.words.column(cycle));
    }
  }
}

void Scoreboard::advance(int cycles) {
  is_due_.copy_in(0, 0, is_due_.at(0, cycles), lookahead_);
  for (int input = 0; input < design_.inputs(); ++input) {
    operands_.copy_in(input, 0, operands_.at(input, cycles), lookahead_);
  }
  first_cycle_ += cycles;
}

}  // namespace dctsim
