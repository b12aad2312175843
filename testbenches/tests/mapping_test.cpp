#include <nlohmann/json.hpp>

#include "models/estimator/target.h"
#include "models/support/text.h"
#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {
namespace {

using Mapping = Workspace;

/// The figures are those of the same ABC script, run by hand with no driving cell, on the export of
/// release 1.2.0. Paths through logic this long hardly depend on that cell.
TEST_F(Mapping, TheSpeedFlowRepeatsIndependentFiguresAndTheEstimateFollows) {
  SKIP_WITHOUT_CELLS();
  const Json report =
      json_of("dctsim synth --target sky130 --mapping speed --width 16 --stages 1 --vectors 64");
  EXPECT_NEAR(report["measured"]["area_um2"].get<double>() / 17761, 1, 0.02);
  EXPECT_NEAR(report["measured"]["critical_path_ns"].get<double>() / 3.10, 1, 0.02);
  for (const char* figure :
       {"area_um2", "critical_path_ns", "clock_to_output_ns", "logic_ns", "setup_ns"}) {
    EXPECT_NEAR(report["error"][figure].get<double>(), 0, 0.25) << figure;
  }
}

TEST_F(Mapping, ItChangesTheDepthThatAClockNeeds) {
  const std::string run = "dctsim sim --engine fast --target sky130 --fmax 450";
  EXPECT_EQ(json_of(run)["design"]["stages"], 4);
  const Json fast = json_of(run + " --mapping speed");
  EXPECT_EQ(fast["design"]["stages"], 2);
  EXPECT_EQ(fast["design"]["mapping"], "speed");
  EXPECT_THAT(output_of(run + " --mapping speed"),
              HasSubstr("For speed. Wires and a clock tree are left out."));
}

TEST_F(Mapping, EveryCmosTargetHasBothWithPhysicalTerms) {
  for (const std::string& name : built_in_targets()) {
    const Target target = load_target(name);
    if (target.is_fpga()) {
      expect_refusal("dctsim sim --mapping speed --target " + name, "is an FPGA");
      continue;
    }
    for (const auto mapping : {dctsim::Mapping::kArea, dctsim::Mapping::kSpeed}) {
      const Target mapped = mapped_for(parse_target(target_text(target), name), mapping);
      EXPECT_EQ(mapped.mapping, mapping);
      EXPECT_GT(mapped.timing.clock_to_output, mapped.timing.carry_to_carry / 2) << name;
      EXPECT_GT(mapped.timing.setup, 0) << name;
      EXPECT_GT(mapped.area.at("area_um2")[kControlBits], 0) << name;
    }
  }
}

TEST_F(Mapping, AnOlderTargetOpensAndSaysThatItLacksSpeed) {
  const std::string old = "dctsim sim --engine fast --target '" +
                          source_path("testbenches/tests/data/release_1_1/inputs/cmos.json") + "'";
  EXPECT_EQ(json_of(old)["design"]["mapping"], "area");
  expect_refusal(old + " --mapping speed", "lacks the speed mapping");
}

TEST_F(Mapping, SpeedWeightsOfTheSlowerFlowAreSaidToBeSo) {
  const std::string run = "dctsim sim --engine fast --mapping speed --target ";
  const std::string old = source_path("testbenches/tests/data/release_1_2/inputs/cmos.json");
  EXPECT_THAT(json_of(run + shell_word(old))["estimate"].dump(), HasSubstr("slower flow"));
  EXPECT_THAT(output_of(run + shell_word(old)), HasSubstr("slower"));
  EXPECT_THAT(output_of(run + "osu018"), Not(HasSubstr("slower")));
}

TEST_F(Mapping, ACalibrationFitsBothIfAsked) {
  SKIP_WITHOUT_PACKAGES("qflow-tech-osu018");
  const Json fit = json_of("dctsim calibrate --designs 8 --mapping speed --out t.json --liberty " +
                           load_target("osu018").library.files.front());
  EXPECT_LT(fit["speed"]["held_out_errors"]["area_um2"]["mean"], 0.3);
  const std::string run = "dctsim sim --engine fast --target t.json --width 16 --stages 1";
  EXPECT_GT(json_of(run + " --mapping speed")["estimate"]["fmax_mhz"],
            json_of(run)["estimate"]["fmax_mhz"]);
}

TEST_F(Mapping, ADepthStudyPrintsEveryRowAndMarksEachKnee) {
  const std::string text =
      output_of("dctsim explore --stages 1..16 --mapping all --target sky130 --html page.html");
  const std::size_t second = text.find("mapped for speed\n");
  ASSERT_NE(second, std::string::npos);
  for (const std::string& table :
       {text.substr(0, second), text.substr(second, text.find("The clock's gain") - second)}) {
    std::vector<std::string> depths;
    int knees = 0;
    for (const std::string& line : split(table, '\n')) {
      const std::vector<std::string> cells = words_in(line);
      if (cells.size() >= 7 && cells[0].find_first_not_of("0123456789") == std::string::npos) {
        depths.push_back(cells[0]);
        EXPECT_EQ(std::stoi(cells[1]), std::stoi(cells[0]) + 1);
        knees += cells.back() == "knee" ? 1 : 0;
      }
    }
    EXPECT_EQ(joined(depths, " "), "1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16");
    EXPECT_EQ(knees, 1);
  }
  EXPECT_THAT(output_of("dctsim explore --stages 1..8 --width 8,9"),
              Not(HasSubstr("Depth against")));
}

}  // namespace
}  // namespace dctsim::test
