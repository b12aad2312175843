#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "dctsim/error.h"

namespace dctsim {

/// The stages of an adder's lowest and highest bits, as a graph file demands them.
struct StagePin {
  /// 0 for an adder that the scheduler places.
  int first = 0;
  int last = 0;
  /// Such as `mine.graph, line 3`.
  std::string place;

  bool is_set() const { return first > 0; }
};

/// The pins of two adders overlap in time, and clash only in the bits that meet at these widths.
struct CutPinsClash : Error {
  using Error::Error;
};

struct StagePins {
  /// By the sums of a graph. Those past the end are free.
  std::vector<StagePin> by_sum;
  /// The depth that the pins were written for, if the file says.
  std::optional<int> stages;

  /// 0 if none is set.
  int highest() const {
    int stage = 0;
    for (const StagePin& pin : by_sum) {
      stage = std::max(stage, pin.last);
    }
    return stage;
  }

  /// Pins that were written for one depth are set aside at any other.
  bool suit_one_depth() const { return stages && highest() <= *stages; }
};

}  // namespace dctsim
