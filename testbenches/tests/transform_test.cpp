#include <cmath>
#include <nlohmann/json.hpp>

#include "models/design/architecture.h"
#include "models/graph/linear_form.h"
#include "models/support/resources.h"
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

TEST(Catalogue, EachPublishedFigureHoldsToItsPrintedDigits) {
  const Json entries = Json::parse(resource("catalogue.json"));
  int checked = 0;
  for (const Transform& transform : catalogue()) {
    const Merit merit = figures_of_merit(normalised(transform.matrix)).value();
    const std::map<std::string, std::optional<double>> computed = {
        {"error_energy", merit.error_energy},
        {"mse", merit.mse},
        {"coding_gain_db", merit.coding_gain_db},
        {"synthesis_gain_db", merit.synthesis_gain_db},
        {"efficiency", merit.efficiency}};
    const Json figures = entries.value(transform.name, Json::object()).value("figures", Json());
    for (const auto& figure : figures.items()) {
      const std::string printed = figure.value();
      const auto places = static_cast<double>(printed.size() - printed.find('.') - 1);
      EXPECT_NEAR(computed.at(figure.key()).value_or(0), std::stod(printed),
                  0.51 * std::pow(10, -places))
          << transform.name << " " << figure.key();
      ++checked;
    }
  }
  EXPECT_GT(checked, 50);
}

TEST(Catalogue, ADrawnGraphHasItsMatrixAndThePublishedCounts) {
  for (const Transform& transform : catalogue()) {
    if (!transform.flow_graph.empty()) {
      const AdderGraph graph = derive_algorithm({transform.name}).graph;
      EXPECT_EQ(graph.adders(), transform.published.adders.value_or(graph.adders()));
      EXPECT_EQ(graph.shifts(), transform.published.shifts.value_or(graph.shifts()));
      EXPECT_TRUE(computes(graph, transform.matrix)) << transform.name;
    }
  }
}

/// Each row may have its own scale, which the quantiser absorbs.
TEST(Catalogue, TheFastDctsHaveTheirPapersOperationsAndTheDctsRows) {
  for (const auto& [name, products, additions, tolerance] :
       {std::tuple("chen", 16, 26, 0.001), {"loeffler", 11, 29, 0.001}, {"aan", 5, 29, 0.003}}) {
    const Transform& transform = find_transform(name);
    const std::string& text = transform.flow_graph;
    EXPECT_EQ(std::count(text.begin(), text.end(), '*'), products);
    EXPECT_EQ(std::count(text.begin(), text.end(), '='), products + additions);
    const RealMatrix rows = normalised(transform.matrix);
    for (int place = 0; place < 64; ++place) {
      const int row = place / 8;
      const double size = row == 0 ? std::sqrt(0.125) : 0.5;
      EXPECT_NEAR(rows[row][place % 8], size * std::cos((2 * (place % 8) + 1) * row * M_PI / 16),
                  tolerance)
          << name;
    }
  }
}

TEST(Catalogue, TheBinDctsHaveTheirPapersShiftsAtTheirReleasedDepths) {
  const std::vector<int> shifts = {23, 21, 21, 19, 17, 14, 9};
  const std::vector<int> depths = {14, 14, 12, 12, 12, 10, 8};
  for (std::size_t index = 0; index < shifts.size(); ++index) {
    const std::string name = "bindct-c" + std::to_string(index + 1);
    const AdderGraph graph = derive_algorithm({name}).graph;
    EXPECT_EQ(graph.shifts(), shifts[index]) << name;
    EXPECT_EQ(graph.depth(), depths[index]) << name;
  }
}

/// The standard prints the 32-point matrix, which has 31 magnitudes; the others are parts of it.
TEST(Catalogue, HevcsSizesAreTheStandardsCosines) {
  const std::vector<int> cosines = {64, 90, 90, 90, 89, 88, 87, 85, 83, 82, 80, 78, 75, 73, 70, 67,
                                    64, 61, 57, 54, 50, 46, 43, 38, 36, 31, 25, 22, 18, 13, 9,  4};
  for (const char* name : {"hevc4", "hevc", "hevc16", "hevc32"}) {
    const Matrix& matrix = find_transform(name).matrix;
    for (int row = 0; row < matrix.rows(); ++row) {
      for (int column = 0; column < matrix.columns(); ++column) {
        const int angle = (2 * column + 1) * row * 32 / matrix.rows() % 64;
        EXPECT_EQ(matrix.at(row, column), std::copysign(cosines[std::min(angle, 64 - angle)],
                                                        dct_entry(matrix.rows(), row, column)));
      }
    }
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
  EXPECT_THAT(error_of([] { Matrix::from_values({}); }), HasSubstr("1 to 64 rows"));
}

}  // namespace
}  // namespace dctsim::test
