#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "models/support/text.h"
#include "testbenches/tests/support/vcd.h"
#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {
namespace {

class GateTiming : public Workspace {
 protected:
  void SetUp() override {
    Workspace::SetUp();
    SKIP_WITHOUT_PACKAGES("qflow-tech-osu018");
  }

  /// Periods as shares of a design's measured critical path.
  std::string periods(const std::string& synth, const std::vector<double>& shares) const {
    const double path_ns = json_of(synth)["measured"]["critical_path_ns"];
    std::string list;
    for (const double share : shares) {
      list +=
          fmt::format("{}{:.3f}", list.empty() ? " --clock-ns " : ",", share * path_ns + 0.0005);
    }
    return list;
  }
};

/// Stage 1 has a chain of two adders, stage 2 has one, and stage 3 has none.
constexpr const char* kUneven =
    "stages 3\na = x0 + x1 @ 1\nb = a - (x2 << 3) @ 1\nc = x0 - x1 @ 2\ny0 = b\ny1 = c\n";

TEST_F(GateTiming, TheMeasuredPathAndSlackHaveTheNamesOfTheRtl) {
  write("uneven.graph", kUneven);
  for (const std::string target : {"osu018", "ice40"}) {
    const std::string synth =
        "dctsim synth --graph-file uneven.graph --width 12 --vectors 40 "
        "--cache kept --target " +
        target;
    const Json measured = json_of(synth)["measured"];
    const Json& path = measured["critical_path"];
    ASSERT_EQ(path.size(), 3U) << target;
    EXPECT_THAT(path[0]["cell"], testing::MatchesRegex("core.stage0.x[01]_q"));
    EXPECT_EQ(path[1]["cell"], "core.stage1.sub_1");
    EXPECT_THAT(path[1]["through"], HasSubstr("by way of add_0"));
    EXPECT_EQ(path[2]["cell"], "core.stage1.sub_1_q");
    EXPECT_EQ(measured["slack"][0]["cell"], "core.stage1.sub_1_q");
    EXPECT_EQ(measured["slack"][1]["cell"], "core.stage2.sub_2_q");
    EXPECT_NEAR(measured["slack"][0]["arrival_ns"], measured["critical_path_ns"], 0.002);
    EXPECT_EQ(json_of(synth)["measured"], measured);
    EXPECT_THAT(shell(synth).err, Not(HasSubstr("Yosys")));
  }
}

TEST_F(GateTiming, EachFlipFlopAndMemoryOfAnEncoderIsNamed) {
  const Json report =
      json_of("dctsim synth --target osu018 --encoder grey --frame 64x16 --clock-gating");
  std::set<std::string> estimated;
  for (const Json& entry : report["estimate"]["slack"]) {
    estimated.insert(entry["cell"].get<std::string>());
  }
  std::set<std::string> measured;
  for (const Json& entry : report["measured"]["slack"]) {
    measured.insert(entry["cell"].get<std::string>());
  }
  EXPECT_THAT(estimated, testing::IsSupersetOf(measured));
  EXPECT_GT(measured.size(), 0.9 * estimated.size());
  EXPECT_EQ(measured.count("core.strip.store"), 1U);
}

TEST_F(GateTiming, TheWaveformSettlesOnTheValuesOfSimAndHasGlitches) {
  const std::string run =
      " --target osu018 --stages 2 --vectors 40 --clock-ns 4 --vcd-cycles 5:30 --vcd ";
  output_of("dctsim sim" + run + "rtl.vcd");
  output_of("dctsim synth" + run + "gates.vcd");
  const auto rtl = signals_in("rtl.vcd");
  const auto gates = signals_in("gates.vcd");
  int compared = 0;
  for (const auto& [name, changes] : gates) {
    for (int cycle = 5; cycle <= 30 && !ends_with(name, "_d"); ++cycle, ++compared) {
      const std::int64_t time = 4000 * (cycle + 2) - 1;
      ASSERT_EQ(value_at(changes, time, 48), value_at(rtl.at(name), time, 48)) << name << cycle;
    }
  }
  EXPECT_GT(compared, 26 * 30);
  EXPECT_GT(gates.at("core.stage2.sub_17_d").size(), 4 * rtl.at("core.stage2.sub_17").size());
  EXPECT_EQ(value_at(gates.at("core.stage2.sub_17_d"), 4000 * 20 - 1, 11),
            value_at(rtl.at("core.stage2.sub_17"), 4000 * 20 - 1, 11));
}

TEST_F(GateTiming, TheSlowestCycleIsTheOneWithTheLongestCarry) {
  write("sum.txt", "1 1\n");
  write("v.txt", "0 0\n1 0\n2 0\n4095 0\n4095 1\n4095 1\n");
  const std::string synth =
      "dctsim synth --target osu018 --matrix sum.txt --unsigned --width 12 --input v.txt";
  const Json slowest = json_of(synth)["measured"]["slowest_cycle"];
  EXPECT_EQ(slowest["input_cycle"], 4);
  EXPECT_EQ(slowest["cycle"], 5);
  const double ns = slowest["arrival_ns"];
  const Json runs = json_of(fmt::format("{} --clock-ns {},{}", synth, ns + 0.002,
                                        ns - 0.002))["measured"]["overclocking"];
  EXPECT_EQ(runs[0]["first_wrong_cycle"], Json());
  EXPECT_EQ(runs[1]["first_wrong_cycle"], 6);
  EXPECT_DOUBLE_EQ(runs[1]["wrong_share"], 1.0 / 6);
  EXPECT_DOUBLE_EQ(runs[1]["rms_error"], runs[1]["worst_error"].get<double>() / std::sqrt(6));
}

TEST_F(GateTiming, NothingIsWrongAtTheCriticalPathAndMuchFarBelowIt) {
  for (const std::string design :
       {"--mapping speed", "--lanes 2 --clock-gating", "--encoder grey --frame 64x16"}) {
    const std::string synth = "dctsim synth --target osu018 --vectors 128 " + design;
    const Json runs = json_of(synth + periods(synth, {1, 0.3}))["measured"]["overclocking"];
    EXPECT_EQ(runs[0]["wrong_share"], 0) << design;
    EXPECT_GT(runs[1]["wrong_share"], 0.2) << design;
    EXPECT_LE(runs[1]["wrong_share"], 1) << design;
  }
}

TEST_F(GateTiming, AnOutputThatIsSlowerThanTheCriticalPathIsExplained) {
  const std::string synth = "dctsim synth --target osu018 --vectors 64 --axi-stream";
  EXPECT_THAT(output_of(synth + periods(synth, {1})), HasSubstr("ports"));
  EXPECT_THAT(output_of(synth + " --clock-ns 9"), Not(HasSubstr("ports")));
}

TEST_F(GateTiming, APictureLosesQualityAndIsKept) {
  output_of("convert -size 40x24 -seed 1 plasma: -colorspace Gray -depth 8 small.png");
  const std::string design = " --target osu018 --keep 3 --images small.png";
  const std::string synth = "dctsim synth --dims 2" + design;
  const Json runs = json_of(synth + " --out kept --clock-ns 5,1")["measured"]["overclocking"];
  EXPECT_EQ(runs[0]["psnr_db"],
            json_of("dctsim image --keep 3 small.png")["results"][0]["psnr_db"]);
  EXPECT_EQ(runs[0]["results"], 5 * 3 * 3);
  EXPECT_LT(runs[1]["psnr_db"], runs[0]["psnr_db"].get<double>() - 3);
  EXPECT_NEAR(std::stod(shell("compare -metric PSNR small.png kept/small_at_5ns.png null:").err),
              runs[0]["psnr_db"], 0.5);
  EXPECT_NE(read("kept/small_at_1ns.png"), read("kept/small_at_5ns.png"));
  EXPECT_THAT(read("kept/overclocking.html"), HasSubstr("never metastable"));
}

TEST_F(GateTiming, IcarusWithOpenStasDelaysFindsAboutTheSameWrongResults) {
  const std::string design =
      " --target osu018 --design pruned-mrdct --keep 3 --stages 1 --vectors 400";
  const std::string synth = "dctsim synth" + design;
  const Json runs = json_of(synth + " --out gates" +
                            periods(synth, {1, 0.8, 0.7, 0.6, 0.5}))["measured"]["overclocking"];
  output_of("dctsim export --name core --out gates" + design);
  for (const Json& run : runs) {
    const double share = std::stod(output_of(
        fmt::format("/usr/bin/python3 '{}' gates {}",
                    source_path("testbenches/tests/icarus_with_sdf.py"), run["clock_ns"].dump())));
    EXPECT_NEAR(run["wrong_share"], share, 0.02 + 0.25 * share) << run["clock_ns"];
  }
  EXPECT_GT(runs.back()["wrong_share"], 0.5);
}

TEST_F(GateTiming, WhatAnFpgaCannotShowIsRefused) {
  expect_refusal("dctsim synth --target ice40 --vcd gates.vcd", "--vcd needs a CMOS --target");
  expect_refusal("dctsim synth --target ice40 --clock-ns 4,5", "needs a CMOS --target");
  expect_refusal("dctsim synth --target osu018 --clock-ns 2,fast", "--clock-ns");
  expect_refusal("dctsim synth --target osu018 --vectors 8 --vcd g.vcd --vcd-cycles 50:60",
                 "has only 12 cycles");
  EXPECT_THAT(files_here(), testing::IsEmpty());
}

}  // namespace
}  // namespace dctsim::test
