#pragma once

#include "models/graph/adder_graph.h"

namespace dctsim {

/// Rewrites a graph for hardware, which has `a + b` and `a - b` but not `-a - b`. Afterwards only
/// right operands are negative. An output that cannot get its sign that way gets a negation,
/// `0 - a`, placed where it adds no depth if there is such a place.
AdderGraph resolve_signs(const AdderGraph& graph);

}  // namespace dctsim
