#include "testbenches/scoreboard/predictor.h"

namespace dctsim {

Predictor::Predictor(const Architecture& design, BatchShape shape, Arithmetic arithmetic)
    : design_(design),
      kernels_(simd::kernels_for(shape.lane)),
      lookahead_(design.contract.drain_cycles()),
      response_cycles_(design.contract.response_cycles),
      last_pass_(design, shape, arithmetic, true),
      is_due_(shape.lane, 1, shape.capacity + lookahead_),
      words_(shape.lane, design.outputs(), shape.capacity + lookahead_, 0,
             design.is_2d() ? 0 : response_cycles_),
      columns_(shape.lane, design.is_2d() ? design.outputs() : 0, shape.capacity),
      block_(shape.lane, columns_.channels(), design.inputs()),
      block_rows_(shape.lane, design.is_2d() ? design.inputs() : 0, shape.capacity + lookahead_) {
  if (design.is_2d()) {
    first_pass_.emplace(design, shape, arithmetic, false);
  }
}

void Predictor::predict(const Batch& inputs) {
  leave_last_batch();
  if (first_pass_) {
    first_pass_->apply(inputs.words, columns_, 0, inputs.cycles);
    with_lane(is_due_.lane(), [&](auto zero) { predict_blocks<decltype(zero)>(inputs); });
  } else {
    predict_vectors(inputs);
  }
  last_cycles_ = inputs.cycles;
}

void Predictor::leave_last_batch() {
  for (Stream* ahead : {&is_due_, design_.is_2d() ? &block_rows_ : &words_}) {
    for (int channel = 0; channel < ahead->channels(); ++channel) {
      ahead->copy_in(channel, 0, ahead->at(channel, last_cycles_), lookahead_);
    }
  }
}

void Predictor::predict_vectors(const Batch& inputs) {
  const int latency = response_cycles_;
  kernels_.copy(is_due_.at(0, latency), inputs.flags.at(Batch::kValid), inputs.cycles);
  last_pass_.apply(inputs.words, words_, latency, inputs.cycles);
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
void Predictor::predict_blocks(const Batch& inputs) {
  const int rows = design_.outputs();
  const int columns = design_.inputs();
  is_due_.fill(0, lookahead_, inputs.cycles, 0);
  const bool is_unbroken =
      kernels_.total(inputs.flags.at(Batch::kValid), inputs.cycles) == inputs.cycles &&
      kernels_.total(inputs.flags.at(Batch::kReset), inputs.cycles) == 0;
  for (int cycle = 0; cycle < inputs.cycles; ++cycle) {
    if (is_unbroken && block_columns_ == 0 && cycle + columns <= inputs.cycles) {
      const int blocks = (inputs.cycles - cycle) / columns;
      transpose<Value>(columns_, cycle, cycle + columns - 1, blocks);
      cycle += blocks * columns - 1;
    } else if (inputs.is_reset(cycle)) {
      drop_in_flight(cycle);
    } else if (inputs.is_valid(cycle)) {
      for (int row = 0; row < rows; ++row) {
        *block_.at<Value>(row, block_columns_) = *columns_.at<Value>(row, cycle);
      }
      if (++block_columns_ == columns) {
        transpose<Value>(block_, 0, cycle, 1);
        block_columns_ = 0;
      }
    }
  }
  last_pass_.apply(block_rows_, words_, 0, inputs.cycles);
}

/// Transposes blocks that follow each other from `first` in `columns`. The first one's last column
/// came in `last_cycle`.
template <typename Value>
void Predictor::transpose(const Stream& columns, int first, int last_cycle, int blocks) {
  const std::ptrdiff_t width = block_rows_.channels();
  const std::ptrdiff_t end = width * blocks;
  for (int row = 0; row < columns.channels(); ++row) {
    const int due = last_cycle + response_cycles_ + row;
    for (int column = 0; column < width; ++column) {
      const auto* const from = columns.at<Value>(row, first + column);
      auto* const to = block_rows_.at<Value>(column, due);
#pragma GCC unroll 8
      for (std::ptrdiff_t at = 0; at < end; at += width) {
        to[at] = from[at];
      }
    }
    for (std::ptrdiff_t at = 0; at < end; at += width) {
      is_due_.at<Value>(0, due)[at] = 1;
    }
  }
}

void Predictor::drop_in_flight(int reset_cycle) {
  is_due_.fill(0, reset_cycle + 1, lookahead_, 0);
  block_columns_ = 0;
}

}  // namespace dctsim
