#pragma once

#include "models/graph/adder_graph.h"
#include "models/transform/matrix.h"

namespace dctsim {

/// A graph of the least adder depth, in butterfly form where the matrix has one, ready for
/// hardware.
AdderGraph shallow_graph(const Matrix& matrix);

}  // namespace dctsim
