#include "models/netlist/carry_network.h"

#include "models/support/bits.h"

namespace dctsim {
namespace {

/// Every `stride`-th column from `first` on takes in the column that is `span` below it.
PrefixLevel spaced_nodes(int columns, int first, int stride, int span) {
  PrefixLevel level;
  for (int column = first; column < columns; column += stride) {
    level.push_back({column, column - span});
  }
  return level;
}

/// In each block of twice `span` columns, the upper half takes in the top of the lower half.
PrefixLevel halving_nodes(int columns, int span) {
  PrefixLevel level;
  for (int column = span; column < columns; ++column) {
    if ((column & span) != 0) {
      level.push_back({column, column - column % span - 1});
    }
  }
  return level;
}

}  // namespace

std::vector<PrefixLevel> prefix_levels(AdderKind kind, int columns) {
  std::vector<PrefixLevel> levels;
  if (kind == AdderKind::kRipple) {
    for (int column = 1; column < columns; ++column) {
      levels.push_back({{column, column - 1}});
    }
    return levels;
  }
  for (int span = 1; span < columns; span *= 2) {
    if (kind == AdderKind::kSklansky) {
      levels.push_back(halving_nodes(columns, span));
    } else if (kind == AdderKind::kKoggeStone) {
      levels.push_back(spaced_nodes(columns, span, 1, span));
    } else {
      levels.push_back(spaced_nodes(columns, 2 * span - 1, 2 * span, span));
    }
  }
  if (kind == AdderKind::kBrentKung) {
    // A second tree, upside down, fills in the columns that the first has skipped.
    for (int span = (1 << size_of(levels)) / 4; span > 0; span /= 2) {
      levels.push_back(spaced_nodes(columns, 3 * span - 1, 2 * span, span));
    }
  }
  return levels;
}

}  // namespace dctsim
