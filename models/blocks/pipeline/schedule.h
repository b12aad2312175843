#pragma once

#include <vector>

#include "models/estimator/timing.h"
#include "models/graph/datapath.h"
#include "models/graph/stage_pins.h"

namespace dctsim {

/// Where each bit of a datapath is made, and how long it is kept. Stage 0 is the input register;
/// each later stage is logic and then a rank of registers.
struct Schedule {
  struct Life {
    int made = 0;
    /// The last stage that reads it: `stages + 1` for an output, and `made` if none does.
    int last_read = 0;
  };

  int stages = 0;
  /// The fewest stages that reach the same clock period.
  int useful_stages = 0;
  Picoseconds period = 0;
  /// By node, then by bit.
  std::vector<std::vector<Life>> bits;
  bool cuts_carries = false;
  AdderKind adder = AdderKind::kInferred;
};

/// Finds the shortest clock period for a number of stages, and then the fewest register bits.
/// Up to the adder depth, adders stay whole; at that depth each has its register; past it, carry
/// chains are cut, unless that would slow the clock. `pins` is by the sums of the graph, and one
/// that cannot hold is an Error.
Schedule schedule_datapath(const Datapath& datapath, const Timing& timing, int stages,
                           AdderKind adder = AdderKind::kInferred,
                           const std::vector<StagePin>& pins = {});

}  // namespace dctsim
