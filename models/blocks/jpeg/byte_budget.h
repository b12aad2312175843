#pragma once

#include "models/blocks/jpeg/encoder_plan.h"

namespace dctsim::jpeg {

/// The constants by which an encoder keeps its files under a cap, and chooses their tables.
///
/// A frame has a *credit*. Each block adds an allowance to it, and each byte of the scan takes its
/// cost. The allowance is at least what an empty block takes, so the rest of a frame always fits.
/// A block keeps its DC if the credit is not negative when it starts, and its AC if the credit has
/// reached `ac_credit`. Both cover the longest block, with a zero stuffed after every byte.
///
/// A frame's *demand* guesses its size if nothing had been cut. It chooses the next frame's table.
struct ByteBudget {
  struct Pace {
    std::int64_t first_credit = 0;
    std::int64_t allowance = 0;
  };

  /// The demand of a byte, and of a symbol that is dropped.
  static constexpr int kByteDemand = 4;
  static constexpr int kSymbolDemand = 3;
  /// A frame's *load* is this many high bits of a demand that fits.
  static constexpr int kLoadBits = 6;
  static constexpr int kHighestLoad = (1 << kLoadBits) - 1;

  /// The first pace spreads the bytes over the frame. The second holds back only what the last
  /// blocks' DC needs, and the third not even that. Each frame that is cut though it would have
  /// fitted moves the encoder on by one.
  static constexpr int kPaces = 3;
  std::array<Pace, kPaces> paces;
  std::int64_t byte_cost = 0;
  std::int64_t ac_credit = 0;
  int credit_bits = 0;

  /// From this start, the demand of a frame that fits stays within `fitting_bits`.
  std::int64_t first_demand = 0;
  int fitting_bits = 0;
  int demand_bits = 0;
  /// By table: the loads below which the next finer table may fit, and nearly always does.
  std::vector<int> finer_may_fit;
  std::vector<int> finer_fits;
};

/// Of a plan that has a cap. Throws an Error if no file could meet that.
ByteBudget plan_budget(const EncoderPlan& plan);

}  // namespace dctsim::jpeg
