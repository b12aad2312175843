#pragma once

#include <optional>

#include "models/graph/adder_graph.h"
#include "models/transform/matrix.h"

namespace dctsim {

/// The graph of fewest adders that a bounded search finds, ready for hardware. It never has more
/// than the shallow graph. The bound is on work and not on time, so every machine finds the same.
/// Throws an Error if `max_depth` is below the least depth.
AdderGraph fewest_graph(const Matrix& matrix, std::optional<int> max_depth = std::nullopt);

}  // namespace dctsim
