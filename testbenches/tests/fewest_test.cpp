#include "models/graph/fewest.h"

#include <numeric>

#include "models/design/architecture.h"
#include "models/graph/shallow.h"
#include "models/transform/catalogue.h"
#include "testbenches/tests/support/designs.h"
#include "testbenches/tests/support/graph_checks.h"
#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {
namespace {

Matrix shuffled_rows(const Matrix& matrix, Dice& dice) {
  std::vector<Matrix::Row> rows = matrix.numerators();
  dice.shuffle(rows);
  for (Matrix::Row& row : rows) {
    if (dice.chance(0.5)) {
      std::transform(row.begin(), row.end(), row.begin(), std::negate());
    }
  }
  return {rows, matrix.frac_bits()};
}

Matrix disguised(const Matrix& matrix, Dice& dice) {
  return shuffled_rows(shuffled_rows(matrix, dice).transposed(), dice).transposed();
}

class KnownCounts : public testing::TestWithParam<std::pair<std::string, int>> {};

TEST_P(KnownCounts, AreReachedHoweverTheMatrixIsShuffledAndSigned) {
  const Matrix& matrix = find_transform(GetParam().first).matrix;
  const AdderGraph graph = fewest_graph(matrix);
  expect_hardware_for(graph, matrix);
  EXPECT_LE(graph.adders(), GetParam().second);
  EXPECT_EQ(graph.negations(), 0);
  Dice dice(GetParam().second);
  for (int trial = 0; trial < 2; ++trial) {
    const Matrix other = disguised(matrix, dice);
    const AdderGraph other_graph = fewest_graph(other);
    expect_hardware_for(other_graph, other);
    EXPECT_EQ(other_graph.adders(), graph.adders());
  }
}

INSTANTIATE_TEST_SUITE_P(Fewest, KnownCounts,
                         testing::Values(std::pair("pruned-lodct", 15),
                                         std::pair("pruned-mrdct", 12), std::pair("sdct", 21),
                                         std::pair("bas2013", 22), std::pair("t4", 23),
                                         std::pair("bas2009", 17), std::pair("h264", 32),
                                         std::pair("hevc", 50)));

TEST(FewestGraph, TheCataloguesCacheIsWhatTheSearchFinds) {
  for (const Transform& transform : catalogue()) {
    // `list` shows this search for up to 8 points, so each such design needs an entry to be quick.
    if (!transform.cached_fewest && transform.matrix.columns() > 8) {
      continue;
    }
    DesignOptions options{transform.name};
    options.graph = "fewest";
    const AdderGraph graph = derive_algorithm(parse_options(options)).graph;
    const FewestCost cached = transform.cached_fewest.value_or(FewestCost{});
    EXPECT_EQ(std::tuple(cached.adders, cached.negations, cached.depth),
              std::tuple(graph.adders(), graph.negations(), graph.depth()))
        << "the adders, negations and depth of cached_fewest for " << transform.name;
  }
}

TEST(FewestGraph, IsRightAndNeverWorseThanShallowOnRandomMatrices) {
  Dice dice(4);
  for (int trial = 0; trial < 15; ++trial) {
    const Matrix matrix = Matrix::from_values(random_matrix(dice));
    const AdderGraph graph = fewest_graph(matrix);
    expect_hardware_for(graph, matrix);
    EXPECT_LE(graph.adders(), shallow_graph(matrix).adders());
  }
  EXPECT_EQ(fewest_graph(Matrix::from_values({{0, 0}})).adders(), 0);
}

TEST(FewestGraph, MaxDepthGivesThePointsBetween) {
  const Matrix& matrix = find_transform("hevc").matrix;
  int adders = shallow_graph(matrix).adders();
  for (int depth = 5; depth <= 8; ++depth) {
    const AdderGraph graph = fewest_graph(matrix, depth);
    EXPECT_LE(graph.depth(), depth);
    EXPECT_LE(graph.adders(), adders);
    adders = graph.adders();
  }
  EXPECT_THAT(error_of([&] { fewest_graph(matrix, 4); }), HasSubstr("needs an adder depth of 5"));
}

}  // namespace
}  // namespace dctsim::test
