#pragma once

#include <cstdint>
#include <vector>

#include "models/graph/draft.h"

namespace dctsim {

struct SharingRules {
  /// By row: the leaves of its adder tree, of which a term of depth d takes 2^d.
  std::vector<double> leaves;
  /// 0 breaks ties toward shallow, unshifted pairs; any other seed breaks them at random.
  std::uint64_t seed = 0;
  /// Takes digits from any shortest spelling of a factor, and of equally frequent pairs first
  /// those that spoil the fewest others. This is slower, and better on large matrices.
  bool is_thorough = false;
};

/// Common-subexpression elimination: while a pair of terms recurs, makes the most frequent pair a
/// node, as long as every row still fits its adder tree. A draft has at most 64 rows.
Draft share_subexpressions(Draft draft, const SharingRules& rules);

}  // namespace dctsim
