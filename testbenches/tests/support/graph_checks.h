#pragma once

#include <gtest/gtest.h>

#include <cmath>

#include "models/graph/adder_graph.h"
#include "models/transform/matrix.h"

namespace dctsim::test {

/// Feeds the graph each unit vector in floating point, and checks that only right operands are
/// negative.
inline void expect_hardware_for(const AdderGraph& graph, const Matrix& matrix) {
  for (int column = 0; column < matrix.columns(); ++column) {
    std::vector<double> values(graph.inputs());
    values[column] = 1;
    const auto magnitude = [&](Term term) {
      return term.is_zero() ? 0 : std::ldexp(values[term.node], term.shift);
    };
    for (const Sum& sum : graph.sums()) {
      values.push_back(magnitude(sum.left) + (sum.right.negative ? -1 : 1) * magnitude(sum.right));
    }
    for (int row = 0; row < matrix.rows(); ++row) {
      ASSERT_EQ(magnitude(graph.outputs()[row]), matrix.at(row, column));
    }
  }
}

}  // namespace dctsim::test
