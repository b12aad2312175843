#include "models/transform/catalogue.h"
#include "models/transform/merit.h"
#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {
namespace {

TEST(Catalogue, FiguresOfMeritMatchAnIndependentModel) {
  const auto rows = data_rows("merit.csv");
  ASSERT_EQ(rows.size(), 14U);
  for (const auto& row : rows) {
    SCOPED_TRACE(row[0]);
    const Merit merit = figures_of_merit(normalised(find_transform(row[0]).matrix)).value();
    EXPECT_NEAR(merit.error_energy, std::stod(row[1]), 6e-5);
    EXPECT_NEAR(merit.mse, std::stod(row[2]), 6e-5);
    EXPECT_NEAR(merit.coding_gain_db.value(), std::stod(row[3]), 6e-5);
    EXPECT_NEAR(merit.efficiency.value(), std::stod(row[4]), 6e-5);
  }
}

TEST(Catalogue, TheExactDctHasItsKnownFigures) {
  const Merit merit = figures_of_merit(exact_dct(8)).value();
  EXPECT_NEAR(merit.coding_gain_db.value(), 8.8259, 6e-5);
  EXPECT_NEAR(merit.efficiency.value(), 93.9912, 6e-5);
}

TEST(Catalogue, APrunedOrSingularMatrixHasNoCodingGain) {
  EXPECT_FALSE(figures_of_merit(normalised(find_transform("pruned-lodct").matrix))->coding_gain_db);
  EXPECT_FALSE(figures_of_merit(normalised(Matrix::from_values({{1, 1}, {2, 2}})))->coding_gain_db);
}

TEST(Catalogue, TheFixedPointDctHasEightFractionalBits) {
  const Matrix& matrix = find_transform("dct-fixed").matrix;
  EXPECT_EQ(matrix.frac_bits(), 8);
  EXPECT_THAT(matrix.numerators()[1], testing::ElementsAre(126, 106, 71, 25, -25, -71, -106, -126));
}

TEST(Catalogue, NamesIgnoreCaseAndHyphensAndANearMissGetsASuggestion) {
  EXPECT_EQ(find_transform("PrunedLODCT").name, "pruned-lodct");
  EXPECT_EQ(find_transform("BAS-2008").name, "bas2008");
  EXPECT_THAT(error_of([] { find_transform("pruned-lodtc"); }),
              HasSubstr("Did you mean 'pruned-lodct'?"));
}

TEST(Matrix, RefusesWhatHardwareCannotBuild) {
  EXPECT_THAT(error_of([] { Matrix::from_values({{1, 0.1}}); }), HasSubstr("0.1 in row 1"));
  EXPECT_THAT(error_of([] { Matrix::from_values({{1, 1}, {1}}); }), HasSubstr("row 2"));
  EXPECT_THAT(error_of([] { Matrix::from_values({}); }), HasSubstr("1 to 32 rows"));
}

}  // namespace
}  // namespace dctsim::test
