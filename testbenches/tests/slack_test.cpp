#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "dctsim/core.h"
#include "models/support/text.h"
#include "testbenches/tests/support/vcd.h"
#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {
namespace {

using Slack = Workspace;
using Delays = Workspace;

std::int64_t in_ps(const Json& ns) {
  return std::llround(1000 * ns.get<double>());
}

TEST_F(Slack, EachRegisterHasItsOwnAndEachStageItsWorst) {
  for (const std::string design :
       {"--stages 5 --adder sklansky", "--dims 2 --lanes 2 --clock-gating", "--axi-stream",
        "--encoder grey --frame 64x16"}) {
    const Json estimate =
        json_of("dctsim sim --engine fast --target sky130 --clock-ns 2.5 " + design)["estimate"];
    const Json& slack = estimate["slack"];
    EXPECT_EQ(slack[0]["cell"], estimate["critical_path"].back()["cell"]) << design;
    EXPECT_EQ(slack[0]["arrival_ns"], estimate["critical_path_ns"]) << design;
    std::map<std::string, Json> worst;
    Json before = slack[0]["slack_ns"];
    for (const Json& entry : slack) {
      EXPECT_EQ(in_ps(entry["arrival_ns"]) + in_ps(entry["slack_ns"]), 2500);
      EXPECT_GE(entry["slack_ns"], std::exchange(before, entry["slack_ns"]));
      const std::string cell = entry["cell"];
      worst.emplace(cell.substr(0, cell.rfind('.')), entry["slack_ns"]);
    }
    for (const Json& stage : estimate["by_stage"]) {
      const std::string name = stage["name"];
      EXPECT_EQ(stage["slack_ns"], worst[name == "top" ? "core" : "core." + name]) << name;
    }
  }
}

TEST_F(Slack, TheReportCountsTheLateRegistersAndThoseNearTheWorst) {
  const std::string run = "dctsim sim --engine fast --target sky130 --clock-ns 3.2";
  int late = 0;
  const Json report = json_of(run);
  for (const Json& entry : report["estimate"]["slack"]) {
    late += starts_with(entry["cell"].get<std::string>(), "core.stage3") && entry["slack_ns"] < 0
                ? 1
                : 0;
  }
  EXPECT_GT(late, 0);
  EXPECT_THAT(output_of(run),
              testing::ContainsRegex(fmt::format("stage3 +add_15_q +-0.... +{} of 5", late)));
  EXPECT_THAT(output_of(run), HasSubstr("registers are within"));
}

TEST_F(Slack, EachKindOfDiagramMarksTheCriticalPath) {
  for (const std::string design : {"--stages 2", "--stages 6", "--dims 2", "--lanes 1"}) {
    output_of("dctsim export --target sky130 --vectors 8 --name core " + design);
    const Json path =
        json_of("dctsim sim --engine fast --target sky130 " + design)["estimate"]["critical_path"];
    EXPECT_THAT(read("core.dot"),
                HasSubstr("to " + path.back()["cell"].get<std::string>().substr(5)));
    EXPECT_THAT(output_of("dot -Tplain core.dot"), testing::ContainsRegex("node [^\n]*#d00000"))
        << design;
  }
}

TEST_F(Delays, ANetTakesTheValuesOfThePlainWaveformAtItsArrival) {
  const std::string run = "dctsim sim --target sky130 --stages 2 --vectors 30 --clock-ns 3 --vcd ";
  const Json plain_report = json_of(run + "plain.vcd");
  const Json report = json_of(run + "timed.vcd --delays");
  EXPECT_EQ(report["estimate"], plain_report["estimate"]);
  const auto plain = signals_in("plain.vcd");
  const auto timed = signals_in("timed.vcd");
  EXPECT_EQ(plain.count("core.late"), 0U);
  const Json& path = report["estimate"]["critical_path"];
  for (const Json& step : {path.front(), path[path.size() - 2]}) {
    const std::int64_t arrival = in_ps(step["arrival_ns"]);
    Changes expected;
    for (const auto& [time, bits] : plain.at(step["cell"])) {
      expected[time == 0 ? 0 : time + arrival] = bits;
    }
    EXPECT_GT(expected.size(), 20U);
    EXPECT_EQ(timed.at(step["cell"]), expected) << step["cell"];
  }
}

TEST_F(Delays, LateIsHighJustWhereARegisterWithNegativeSlackChanges) {
  write("v.txt", "0 0 0 0 0 0 0 0\n0 0 0 0 0 0 0 0\n9 0 0 0 0 0 0 0\n9 0 0 0 0 0 0 0\n");
  const std::string run = "dctsim sim --target sky130 --input v.txt --delays --vcd run.vcd";
  const double path_ns = json_of(run)["estimate"]["critical_path_ns"];
  EXPECT_THAT(signals_in("run.vcd").at("core.late"), testing::SizeIs(1));

  const std::int64_t period = std::llround(1000 * path_ns) - 1;
  const Json report = json_of(fmt::format("{} --clock-ns {}", run, period / 1000.0));
  // The third vector is in cycle 2, and reaches the last registers four cycles later.
  EXPECT_EQ(report["run"]["delays"]["first_late_cycle"], 6);
  EXPECT_EQ(report["run"]["delays"]["late_cycles"], 1);
  EXPECT_EQ(report["run"]["mismatches"], 0);
  const auto signals = signals_in("run.vcd");
  const Changes pulse = {{0, "0"}, {7 * period, "1"}, {8 * period, "0"}};
  EXPECT_EQ(signals.at("core.late"), pulse);
  EXPECT_EQ(signals.at(report["estimate"]["slack"][0]["cell"].get<std::string>() + "_late"), pulse);
  EXPECT_THAT(read("run.gtkw"), HasSubstr(fmt::format(" {}\n", 7 * period)));
  EXPECT_THAT(output_of(run), HasSubstr("predicts no wrong"));
}

TEST_F(Delays, AWindowOfALongRunIsThatOfAWholeOne) {
  const std::string run =
      "dctsim sim --target sky130 --dims 2 --vectors 400 --clock-ns 3 --delays "
      "--vcd-cycles 300:340 --vcd ";
  const Json whole = json_of(run + "whole.vcd --engine systemc");
  EXPECT_EQ(json_of(run + "joined.vcd --engine fast")["run"]["delays"], whole["run"]["delays"]);
  EXPECT_EQ(signals_in("joined.vcd"), signals_in("whole.vcd"));
}

TEST_F(Delays, AnyKindOfDesignKeepsItsWordsAtAnyClock) {
  for (const std::string design : {"--lanes 1 --clock-gating", "--axi-stream --stalls 0.4",
                                   "--adder cells", "--encoder grey --frame 64x16"}) {
    const Json run = json_of(
        "dctsim sim --target osu018 --vectors 128 --clock-ns 0.1 --delays "
        "--vcd run.vcd " +
        design)["run"];
    EXPECT_EQ(run["mismatches"], 0) << design;
    EXPECT_GT(run["delays"]["late_cycles"], 10) << design;
  }
  expect_refusal("dctsim sim --delays", "--delays needs --vcd");
}

TEST_F(Delays, TheLibrarysCoreDelaysItsOutputsAndKnowsWhenItIsLate) {
  DesignOptions options;
  options.target = "sky130";
  const Json estimate = json_of("dctsim sim --target sky130 --vectors 1")["estimate"];
  const sc_core::sc_time ps(1, sc_core::SC_PS);
  const sc_core::sc_time to_output =
      ps * 1000 * estimate["critical_path"][0]["arrival_ns"].get<double>();

  Core core("core", Design(options), Core::Delays::kEstimated);
  sc_core::sc_signal<bool> clk;
  sc_core::sc_signal<bool> rst;
  sc_core::sc_signal<bool> in_valid;
  sc_core::sc_signal<bool> out_valid;
  sc_core::sc_vector<sc_core::sc_signal<std::int64_t>> x("x", 8);
  sc_core::sc_vector<sc_core::sc_signal<std::int64_t>> y("y", 4);
  core.clk(clk);
  core.rst(rst);
  core.in_valid(in_valid);
  core.out_valid(out_valid);
  core.x(x);
  core.y(y);
  const auto rise_after = [&](double ns) {
    clk.write(false);
    sc_core::sc_start(ns, sc_core::SC_NS);
    clk.write(true);
    sc_core::sc_start(ps);
  };
  for (const double period_ns : {10.0, 1.0}) {
    const std::int64_t before = y[0].read();
    x[0].write(before + 5);
    for (int edge = 0; edge < 4; ++edge) {
      rise_after(period_ns);
    }
    EXPECT_EQ(core.is_late(), period_ns == 1);
    sc_core::sc_start(to_output - 2 * ps);
    EXPECT_EQ(y[0].read(), before);
    sc_core::sc_start(2 * ps);
    EXPECT_EQ(y[0].read(), before + 5);
  }
}

}  // namespace
}  // namespace dctsim::test
