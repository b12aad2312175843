#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "models/support/lists.h"
#include "models/support/text.h"
#include "testbenches/tests/support/playback.h"
#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {
namespace {

using Folding = Workspace;

/// Nothing if the matrix has only one column.
std::optional<DesignOptions> random_folded_options(Dice& dice) {
  DesignOptions options = random_options(dice);
  options.truncate = false;
  options.buffer = "shift";
  options.width = std::min(options.width, 20);
  options.stages = options.stages ? std::optional(std::min(*options.stages, 6)) : std::nullopt;
  const int columns = options.inverse ? size_of(options.matrix) : size_of(options.matrix.front());
  const std::vector<int> divisors = divisors_of(columns);
  if (divisors.size() == 1) {
    return std::nullopt;
  }
  options.lanes = divisors[dice.between(0, size_of(divisors) - 2)];
  return options;
}

TEST_F(Folding, AnyMatrixGivesTheProductThroughGapsAndResets) {
  Dice dice(26);
  std::uint64_t results = 0;
  for (int index = 0; index < 150; ++index) {
    std::optional<DesignOptions> options = random_folded_options(dice);
    if (!options) {
      continue;
    }
    const Design folded(*options);
    const Architecture& design = folded.architecture();
    const std::vector<Cycle> stimulus =
        rough_stimulus(design, dice, 8 * design.contract.cycles_per_block() + 40);
    const Playback playback = play_fast(design, stimulus);
    ASSERT_EQ(playback.verdict.mismatches, 0U)
        << index << ": " << playback.verdict.first_mismatch.value_or(Mismatch{}).describe();
    ASSERT_EQ(checked_in_order(design, stimulus, playback).mismatches, 0U) << index;
    results += playback.verdict.results;

    options->lanes.reset();
    const std::vector<Port> parallel = Design(*options).outputs();
    ASSERT_EQ(folded.inputs().size(), static_cast<std::size_t>(design.contract.lanes));
    for (int output = 0; output < size_of(parallel); ++output) {
      EXPECT_EQ(folded.outputs()[output].width, parallel[output].width) << index;
      EXPECT_EQ(folded.outputs()[output].frac_bits, parallel[output].frac_bits) << index;
    }
  }
  EXPECT_GT(results, 1000U);
}

TEST_F(Folding, EveryWayToRunItGivesTheWordsOfTheParallelDesign) {
  for (const std::string design : {"--design hevc --keep 5 --lanes 4",
                                   "--dims 2 --shift-middle 2 --rounding nearest --lanes 1",
                                   "--dims 2 --design lodct --stages 3 --lanes 2"}) {
    const std::string run = " --vectors 48 " + design;
    output_of("dctsim sim --output parallel.csv" + run.substr(0, run.find(" --lanes")));
    for (const std::string command :
         {"sim --engine fast --gaps 3:2", "sim --engine systemc", "sim --axi-stream --stalls 0.5",
          "hil --fpgas 2 --fifo-depth 5", "hil --mode step"}) {
      output_of(fmt::format("dctsim {} --output folded.csv{}", command, run));
      EXPECT_EQ(read("folded.csv"), read("parallel.csv")) << command << run;
    }
    EXPECT_EQ(json_of("dctsim sim --engine fast" + run)["run"]["toggles"],
              json_of("dctsim sim" + run)["run"]["toggles"]);
  }
  EXPECT_EQ(json_of("dctsim image --lanes 2")["means"][0]["psnr_db"],
            json_of("dctsim image")["means"][0]["psnr_db"]);
}

TEST_F(Folding, ItTakesASampleInEveryClockAndAFaultIsCaught) {
  const Json report = json_of("dctsim sim --lanes 1 --vectors 100 --vcd run.vcd");
  EXPECT_EQ(report["run"]["cycles"], 800 + 2);
  EXPECT_EQ(report["design"]["latency_cycles"], 9);
  EXPECT_EQ(report["design"]["adders"], 4);
  EXPECT_THAT(read("run.vcd"),
              testing::AllOf(HasSubstr(" beat "), HasSubstr(" term_1 "), HasSubstr(" acc_1_q ")));
  EXPECT_EQ(shell("dctsim sim --lanes 1 --vectors 100 --fault acc_2").status, 1);
}

TEST_F(Folding, SymmetryAndSharedMultiplesSaveAdders) {
  // HEVC has the odd multiples 9, 25, 75, 83 and 89, which need 10 adders if each is made alone.
  EXPECT_LT(json_of("dctsim sim --design hevc --lanes 1 --vectors 8")["design"]["adders"], 8 + 10);
  EXPECT_THAT(output_of("dctsim sim --design lodct --lanes 4 --vectors 8"), HasSubstr("mirrored"));
}

TEST_F(Folding, CombinationsWithNoMeaningAreRefused) {
  expect_refusal("dctsim sim --lanes 3", "take one of 1, 2, 4, 8");
  expect_refusal("dctsim sim --lanes 1 --truncate", "which a folded design does not have");
  expect_refusal("dctsim sim --lanes 1 --dims 2 --buffer addressed", "has no transposition buffer");
  EXPECT_EQ(output_of("dctsim sim --lanes 8 --truncate"), output_of("dctsim sim --truncate"));
}

TEST_F(Folding, EachLanguagePassesItsTestbenchAndTheDiagramHasTheSchedule) {
  output_of(
      "dctsim export --design lodct --keep 5 --dims 2 --lanes 4 --stages 3 --target osu018 "
      "--clock-gating "
      "--gaps 3:2 --vectors 32 --name folded --language verilog,vhdl,systemc");
  for (const char* bench : {"iverilog -o bench folded_tb.v folded.v && vvp bench",
                            "ghdl -c --std=08 folded.vhd folded_tb.vhd -r folded_tb",
                            "c++ -std=c++17 folded_tb.cpp -lsystemc -o bench && ./bench"}) {
    EXPECT_THAT(output_of(bench), HasSubstr("PASS")) << bench;
  }
  output_of("verilator --lint-only -Wall folded.v");
  EXPECT_EQ(shell("dot -Tsvg folded.dot -o folded.svg").err, "");
  EXPECT_THAT(read("folded.svg"), HasSubstr("0.5\u00b7x1"));
}

TEST_F(Folding, OneLaneIsAboutHalfTheAreaAndIsEstimatedSo) {
  SKIP_WITHOUT_CELLS();
  for (const auto& [target, figure, limit] :
       {std::tuple("sky130", "area_um2", 3800), {"ice40", "logic_cells", 180}}) {
    const Json report =
        json_of(std::string("dctsim synth --lanes 1 --vectors 40 --target ") + target);
    EXPECT_LT(report["measured"][figure], limit);
    EXPECT_NEAR(report["error"][figure].get<double>(), 0, 0.1);
    EXPECT_EQ(report["measured"]["flip_flops"], report["design"]["register_bits"]);
  }
}

TEST_F(Folding, APixelRateSetsTheClockAndTheTotalPower) {
  const std::string run = "dctsim sim --engine fast --target nangate45 --pixel-rate ";
  const Json estimate = json_of(run + "9.2 --lanes 2")["estimate"];
  EXPECT_NEAR(estimate["clock_ns"].get<double>(), 2000 / 9.2, 0.001);
  EXPECT_GE(estimate["samples_per_s"], 9.2e6);
  EXPECT_DOUBLE_EQ(estimate["total_mw"],
                   estimate["dynamic_mw"].get<double>() + estimate["static_mw"].get<double>());
  expect_refusal(run + "5000 --lanes 1", "needs a clock of 5000.0 MHz");
  expect_refusal(run + "9.2 --clock-ns 5", "--clock-ns");

  const Json sweep =
      json_of("dctsim explore --lanes all --target nangate45 --pixel-rate 2000 --best power");
  EXPECT_EQ(sweep["points"].size() + sweep["skipped"].size(), 4U);
  EXPECT_THAT(sweep["skipped"][0]["reason"].get<std::string>(), HasSubstr("needs a clock"));
  double least = HUGE_VAL;
  for (const Json& point : sweep["points"]) {
    least = std::min<double>(least, point["estimate"]["total_mw"]);
  }
  EXPECT_DOUBLE_EQ(json_of(sweep["best"][0]["command"])["estimate"]["total_mw"], least);
}

TEST_F(Folding, GapsRaiseTheClockOfAPixelRateAndStallsAreTold) {
  const std::string run = "dctsim sim --engine fast --lanes 1 --target sky130 --pixel-rate 9.2 ";
  const Json estimate = json_of(run + "--gaps 1:8")["estimate"];
  EXPECT_NEAR(estimate["clock_ns"].get<double>(), 1000 / 18.4, 0.002);
  EXPECT_NEAR(estimate["samples_per_s"].get<double>() / 9.2e6, 1, 0.001);
  EXPECT_THAT(shell(run + "--axi-stream --stalls 0.95").err,
              HasSubstr("the stalls hold this run to"));
  EXPECT_EQ(shell(run + "--axi-stream").err, "");
}

TEST_F(Folding, SynthesisJudgesAPixelRateByTheMeasuredPath) {
  SKIP_WITHOUT_PACKAGES("qflow-tech-osu018");
  const std::string design = " --target osu018 --keep 2 --stages 1 --vectors 8";
  const Json plain = json_of("dctsim synth" + design);
  const double measured = 8000 / plain["measured"]["critical_path_ns"].get<double>();
  const double estimated = 8000 / plain["estimate"]["critical_path_ns"].get<double>();
  const auto status_at = [&](double rate) {
    return shell("dctsim synth --pixel-rate " + std::to_string(rate) + design).status;
  };
  EXPECT_EQ(status_at(0.99 * measured), 0);
  EXPECT_EQ(status_at(1.01 * measured), 1);
  EXPECT_EQ(status_at(2 * estimated), 2);
}

TEST_F(Folding, NoFlipFlopDrivesTheEnablesOfAllTheRings) {
  const std::string run =
      "dctsim sim --engine fast --vectors 64 --design hevc --dims 2 --lanes 1 --target sky130";
  EXPECT_GT(json_of(run)["estimate"]["fmax_mhz"].get<double>(),
            0.8 * json_of(run + " --clock-gating")["estimate"]["fmax_mhz"].get<double>());
}

}  // namespace
}  // namespace dctsim::test
