#include <nlohmann/json.hpp>

#include "testbenches/tests/support/playback.h"
#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {
namespace {

using TwoDimensions = Workspace;

TEST_F(TwoDimensions, LinesInAreColumnsAndLinesOutAreRows) {
  write("t.txt", "1 1 1\n1 0 -0.5\n");
  write("a.txt", "1 4 7\n2 5 8\n3 6 10\n");
  output_of("dctsim sim --matrix t.txt --dims 2 --input a.txt --output b.csv");
  EXPECT_EQ(read("b.csv"), "46,2.5\n-6.5,-1.5\n");
  output_of(
      "printf '1 0\n0 2\n' | dctsim sim --matrix t.txt --dims 2 --inverse --input - --output "
      "a.csv");
  EXPECT_EQ(read("a.csv"), "3,1,0\n1,1,1\n0,1,1.5\n");
}

TEST_F(TwoDimensions, TakesABlockEveryEightClocks) {
  const Json report = json_of("dctsim sim --dims 2 --vectors 800");
  EXPECT_EQ(report["design"]["additions_per_block"], 216);
  EXPECT_EQ(report["design"]["shifts_per_block"], 12);
  EXPECT_EQ(report["run"]["results"], 400);
  EXPECT_EQ(report["run"]["cycles"], 99 * 8 + report["design"]["latency_cycles"].get<int>() + 4);
  const Json& estimate = report["estimate"];
  EXPECT_DOUBLE_EQ(estimate["blocks_per_s"].get<double>(),
                   1e6 * estimate["fmax_mhz"].get<double>() / 8);
  EXPECT_DOUBLE_EQ(estimate["frames_per_s_1080p"].get<double>(),
                   estimate["blocks_per_s"].get<double>() / 32400);
  EXPECT_DOUBLE_EQ(estimate["energy_pj_per_block"].get<double>(),
                   8000 * estimate["dynamic_mw_per_mhz"].get<double>());
}

TEST_F(TwoDimensions, PruningShrinksTheBuffer) {
  for (const auto& [name, rows] : {std::pair("pruned-lodct", 4), std::pair("lodct", 8)}) {
    const Design design(named(name, 8, 2));
    int words = 0;
    for (const Cell& cell : design.architecture().netlist.cells) {
      const auto* reg = cell.as<Register>();
      words += cell.scope == "transpose" && reg != nullptr && reg->reset == kNoNet ? 1 : 0;
    }
    EXPECT_EQ(words, rows * 8 + rows * (rows - 1) / 2);
  }
}

TEST_F(TwoDimensions, TheWorstBlockDoesNotOverflow) {
  const Design design(named("hevc", 8, 2));
  const Matrix& matrix = design.architecture().matrix();
  std::vector<Cycle> stimulus;
  for (int coefficient = 0; coefficient < 128; ++coefficient) {
    for (int column = 0; column < 8; ++column) {
      stimulus.emplace_back();
      for (int row = 0; row < 8; ++row) {
        const bool is_positive =
            matrix.at(coefficient % 8, row) * matrix.at(coefficient / 8 % 8, column) > 0;
        stimulus.back().words.push_back(is_positive == (coefficient < 64) ? 127 : -128);
      }
    }
  }
  stimulus.insert(stimulus.end(), design.architecture().contract.drain_cycles(), {Words(8), false});
  const Verdict verdict = play_fast(design.architecture(), stimulus).verdict;
  EXPECT_EQ(verdict.results, 128U * 8);
  EXPECT_EQ(verdict.mismatches, 0U);
}

TEST_F(TwoDimensions, InputThatEndsInsideABlockIsRefused) {
  expect_refusal("yes 1,2,3,4,5,6,7,8 | head -n 11 | dctsim sim --dims 2 --input -",
                 "ends inside a block");
  expect_refusal("dctsim hil --dims 2 --vectors 11", "multiple of 8");
}

}  // namespace
}  // namespace dctsim::test
