#pragma once

#include <cstdint>
#include <vector>

#include "models/graph/adder_graph.h"
#include "models/transform/matrix.h"

namespace dctsim {

/// A graph under construction: the nodes made so far, and the terms that each output still has to
/// add up.
struct Draft {
  AdderGraph graph;
  std::vector<std::vector<Term>> rows;

  /// The least depth at which every row can be summed.
  int least_depth() const;

  /// Sums each row, and drops the nodes that no output uses.
  AdderGraph finish() const;
};

/// Whether every row is symmetric or antisymmetric, as in a DCT.
bool is_mirrored(const std::vector<Matrix::Row>& rows);

/// Folds mirrored rows into butterflies, again and again, and spells the rest in signed digits.
Draft butterfly_draft(const Matrix& matrix);

}  // namespace dctsim
