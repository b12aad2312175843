#pragma once

#include "tools/explore/sweep.h"

namespace dctsim {

struct SearchResult {
  /// The winner and its rivals, the designs that show what each limit costs, and some of the front.
  std::vector<SweepDesign> designs;
  SearchEffort effort;
};

/// Searches the axes of a plan for its goal, apart for each target and each other option that is
/// never searched. It screens every transform and row count, and then runs a local search from the
/// best few. So it may miss the very best design, but its answer is the same for any `jobs`.
SearchResult search(const SweepPlan& plan);

}  // namespace dctsim
