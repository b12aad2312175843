#pragma once

#include "models/netlist/adder_kind.h"

namespace dctsim {

/// The slowest way through a carry network, from the generate and propagate signals of one column
/// to the carry out of the same column or a higher one.
struct CarryPath {
  int levels = 0;
  /// The base-2 logarithms of the fan-outs on the way, added up.
  double doublings = 0;
};

/// Columns above `to` are taken to load no signal, since a mapper buffers them off the path.
CarryPath carry_path(AdderKind network, int from, int to);

}  // namespace dctsim
