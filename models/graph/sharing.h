#pragma once

#include <cstdint>

#include "models/graph/draft.h"

namespace dctsim {

/// Common-subexpression elimination: while a pair of terms recurs, makes the most frequent pair a
/// node, as long as every row can still be summed within `max_depth`. Seed 0 breaks ties toward
/// shallow, unshifted pairs; any other seed breaks them at random.
Draft share_subexpressions(Draft draft, int max_depth, std::uint64_t seed = 0);

}  // namespace dctsim
