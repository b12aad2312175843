#include <nlohmann/json.hpp>

#include "models/graph/digits.h"
#include "models/graph/fewest.h"
#include "models/graph/shallow.h"
#include "models/support/dice.h"
#include "models/transform/catalogue.h"
#include "testbenches/tests/support/graph_checks.h"
#include "testbenches/tests/support/workspace.h"
#include "tools/readers/matrix_file.h"

namespace dctsim::test {
namespace {

Matrix dense_matrix(int size, int least, int most) {
  Dice dice(size);
  std::vector<Matrix::Row> rows(size, Matrix::Row(size));
  for (Matrix::Row& row : rows) {
    std::generate(row.begin(), row.end(), [&] { return dice.between(least, most); });
  }
  return {rows, 0};
}

/// By trying both signs for the lowest digit.
int fewest_digits(std::int64_t number) {
  if (std::abs(number) <= 1) {
    return number == 0 ? 0 : 1;
  }
  return number % 2 == 0
             ? fewest_digits(number / 2)
             : 1 + std::min(fewest_digits((number - 1) / 2), fewest_digits((number + 1) / 2));
}

TEST(Digits, TheCanonicalFormIsAShortestSpelling) {
  for (std::int64_t number = -600; number <= 600; ++number) {
    const Digits digits = Digits::canonical(number);
    EXPECT_EQ(digits.value(), number);
    EXPECT_EQ(count_ones(digits.plus | digits.minus), fewest_digits(number)) << number;
    EXPECT_EQ(digit_count(number), fewest_digits(number)) << number;
  }
  const Digits of_three = Digits{0xff, 0}.that_spell(3);
  EXPECT_EQ(of_three.plus, 0b111U);
  EXPECT_EQ((Digits{0, 0xff}.that_spell(3).minus), 0b1U);
}

TEST(LargeGraphs, OfTheVideoStandardsAreRightAndSmall) {
  const Matrix& hevc = find_transform("hevc32").matrix;
  const Matrix vvc = read_transform(source_path("docs/example/vvc64.txt"), {}, {}).matrix;
  for (const auto& [matrix, most] : {std::pair(hevc, 581), std::pair(vvc, 1100)}) {
    const AdderGraph graph = fewest_graph(matrix);
    expect_hardware_for(graph, matrix);
    EXPECT_LE(graph.adders(), most);
  }
}

TEST(LargeGraphs, KeepToATightDepth) {
  const Matrix matrix = dense_matrix(16, 129, 255);
  const AdderGraph shallow = shallow_graph(matrix);
  for (const int depth : {shallow.depth(), shallow.depth() + 1}) {
    const AdderGraph graph = fewest_graph(matrix, depth);
    expect_hardware_for(graph, matrix);
    EXPECT_LE(graph.depth(), depth);
    EXPECT_LT(graph.adders(), shallow.adders());
  }
}

class LargestMatrix : public Workspace {
 protected:
  /// The Walsh-Hadamard matrix, which is quick to build at this size.
  void SetUp() override {
    Workspace::SetUp();
    std::string text;
    for (int row = 0; row < Matrix::kMostLines; ++row) {
      for (int column = 0; column < Matrix::kMostLines; ++column) {
        text += count_ones(row & column) % 2 == 0 ? " 1" : " -1";
      }
      text += "\n";
    }
    write("walsh.txt", text);
  }

  Json run(const std::string& command) const {
    return json_of("dctsim " + command + " --matrix walsh.txt");
  }
};

TEST_F(LargestMatrix, RunsOnBothEnginesAndOnTheBoard) {
  EXPECT_EQ(run("list")["designs"][0]["adders"], 64 * 6);
  const Json fast = run("sim --vectors 64 --dims 2 --keep 16 --engine fast");
  EXPECT_EQ(fast["run"]["mismatches"], 0);
  EXPECT_EQ(run("sim --vectors 64 --dims 2 --keep 16 --engine systemc")["run"]["toggles"],
            fast["run"]["toggles"]);
  EXPECT_EQ(run("hil --vectors 100")["run"]["results"], 100);
}

TEST_F(LargestMatrix, CodesImagesAndIsSweptAndExported) {
  output_of("convert rose: -colorspace gray rose.png");
  EXPECT_EQ(run("image rose.png --retain 4096")["results"][0]["psnr_db"], nullptr);
  EXPECT_EQ(run("explore --image rose.png --keep 4,8")["points"].size(), 2U);
  run("export --vectors 10 --name core");
  EXPECT_THAT(output_of("iverilog -o bench core_tb.v core.v && vvp bench"), HasSubstr("PASS"));
}

}  // namespace
}  // namespace dctsim::test
