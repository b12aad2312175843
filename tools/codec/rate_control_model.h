#pragma once

#include "models/blocks/jpeg/byte_budget.h"
#include "tools/codec/quantiser.h"

namespace dctsim {

/// What an encoder with a cap on bytes must do, frame after frame. It shares the constants of its
/// ByteBudget with the hardware, and nothing else.
class RateControlModel {
 public:
  explicit RateControlModel(const EncoderPlan& plan)
      : plan_(&plan), budget_(jpeg::plan_budget(plan)) {}

  /// The table of a frame that starts now.
  int table_within(int finest) const { return std::max(table_, finest); }

  /// Takes from a frame's levels what the cap does not allow. Returns the blocks that lost some.
  int cut(std::vector<Levels>& planes, int finest);

 private:
  void choose_next_table(std::int64_t bytes, std::int64_t dropped_symbols, int finest);

  const EncoderPlan* plan_;
  jpeg::ByteBudget budget_;
  int table_ = 0;
  int pace_ = 0;
  /// The steps to coarser tables after the last frame, and after the one before.
  int last_step_ = 0;
  int step_before_ = 0;
  int limit_ = jpeg::ByteBudget::kHighestLoad;
};

}  // namespace dctsim
