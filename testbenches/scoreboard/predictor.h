#pragma once

#include <optional>

#include "testbenches/scoreboard/batch_transform.h"

namespace dctsim {

/// Works out, batch by batch, in which cycles results are due, and their words.
class Predictor {
 public:
  Predictor(const Architecture& design, BatchShape shape, Arithmetic arithmetic);

  /// Moves on to the next batch.
  void predict(const Batch& inputs);

  /// One channel, with 1 in each cycle of the batch that has a result.
  const Stream& is_due() const { return is_due_; }
  const Stream& words() const { return words_; }

 private:
  void leave_last_batch();
  void predict_vectors(const Batch& inputs);
  template <typename Value>
  void predict_blocks(const Batch& inputs);
  template <typename Value>
  void transpose(const Stream& columns, int first, int last_cycle, int blocks);
  void drop_in_flight(int reset_cycle);

  const Architecture& design_;
  const simd::Kernels& kernels_;
  int lookahead_;
  int response_cycles_;
  int last_cycles_ = 0;
  BatchTransform last_pass_;
  /// By the cycle in which a result is due.
  Stream is_due_;
  Stream words_;
  /// For 2-D: `T * x` for each input cycle, that for the columns of an unfinished block, and each
  /// row of `T * A` in the cycle when its product is due.
  std::optional<BatchTransform> first_pass_;
  Stream columns_;
  Stream block_;
  int block_columns_ = 0;
  Stream block_rows_;
};

}  // namespace dctsim
