#pragma once

#include <cstdint>
#include <vector>

#include "models/graph/integer_rows.h"

namespace dctsim {

/// How to make one try at a graph by subexpression sharing.
struct Recipe {
  static constexpr int kAny = 40;

  /// Chooses the ties, the signed digits, and the noise in the choice of parents.
  std::uint64_t seed = 0;
  /// The longest line of rows that are each built from the one before.
  int generations = 0;
  /// The depth to spend beyond the least.
  int slack = kAny;
  /// As in SharingRules.
  bool is_thorough = false;
};

/// The tries that a matrix is worth: many quick ones if it is small, and thorough ones if it
/// is large. With `is_brief`, just three.
std::vector<Recipe> recipes_for(const Rows& rows, bool is_brief);

AdderGraph random_restart(const Rows& rows, const Recipe& recipe);

}  // namespace dctsim
