#pragma once

#include <vector>

#include "models/netlist/adder_kind.h"

/// Parallel-prefix networks. Each column starts with the generate and propagate signals of its own
/// bit, and ends with those of all the bits up to it, so that its generate is its carry out.
namespace dctsim {

/// Extends the group of bits in `column` by the group just below it, which is in column `below`.
struct PrefixNode {
  int column;
  int below;
};

/// Its nodes all read what the earlier levels have left.
using PrefixLevel = std::vector<PrefixNode>;

/// The kind must have a carry network.
std::vector<PrefixLevel> prefix_levels(AdderKind kind, int columns);

}  // namespace dctsim
