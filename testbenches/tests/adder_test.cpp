#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <numeric>

#include "models/engines/interpreted/step_engine.h"
#include "models/netlist/builder.h"
#include "models/netlist/carry_network.h"
#include "models/support/lists.h"
#include "models/support/text.h"
#include "testbenches/tests/support/playback.h"
#include "testbenches/tests/support/vcd.h"
#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {
namespace {

using Adders = Workspace;

const std::vector<AdderKind> kNetworks = {AdderKind::kRipple, AdderKind::kBrentKung,
                                          AdderKind::kSklansky, AdderKind::kKoggeStone};
const std::vector<std::string> kBuiltKinds =
    words_in("cells ripple brent-kung sklansky kogge-stone");

/// The carry in is an input, or absent.
Netlist one_adder(AdderKind kind, int width, bool subtract, bool has_carry) {
  Builder builder;
  const Format word{width, false};
  Adder adder{builder.wiring(builder.input("a", word)),
              builder.wiring(builder.input("b", word)),
              {},
              subtract};
  const Signal carry = builder.input("c", {2, false});
  adder.carry = has_carry ? builder.wiring(concat({0, carry[0]})) : Wiring();
  adder.kind = kind;
  const Format sum{width + 1, false};
  builder.drive(builder.output("y", sum), builder.signal(builder.add("sum", sum, adder)));
  return builder.finish();
}

/// Of all operands and both carries, those whose result is not that of C++.
int wrong_sums(const Netlist& netlist, int width, bool subtract, bool has_carry) {
  const int values = 1 << width;
  const BatchShape shape{Lane::k64, std::max(64, 2 * values)};
  StepEngine engine(netlist);
  Batch inputs(shape, 3);
  Batch outputs(shape, 1);
  inputs.cycles = 2 * values;
  int wrong = 0;
  for (int a = 0; a < values; ++a) {
    for (int at = 0; at < inputs.cycles; ++at) {
      inputs.words.set(0, at, a);
      inputs.words.set(1, at, at / 2);
      inputs.words.set(2, at, at % 2);
    }
    engine.run(inputs, outputs);
    for (int at = 0; at < inputs.cycles; ++at) {
      const int other = at / 2 + (has_carry ? at % 2 : 0);
      const int expected = (subtract ? a - other : a + other) & (2 * values - 1);
      wrong += outputs.words.column(at).front() == expected ? 0 : 1;
    }
  }
  return wrong;
}

TEST(BuiltAdders, EachKindGivesEverySumAndDifferenceOfUpToSevenBits) {
  std::vector<AdderKind> kinds = kNetworks;
  kinds.push_back(AdderKind::kCells);
  for (const AdderKind kind : kinds) {
    for (int width = 2; width <= 7; ++width) {
      for (const bool subtract : {false, true}) {
        for (const bool has_carry : {false, true}) {
          const Netlist netlist = one_adder(kind, width, subtract, has_carry);
          EXPECT_EQ(wrong_sums(netlist, width, subtract, has_carry), 0)
              << static_cast<int>(kind) << ' ' << width << ' ' << subtract << ' ' << has_carry;
        }
      }
    }
  }
}

TEST(BuiltAdders, ThatCheckCatchesAnyWrongGate) {
  for (const AdderKind kind : kNetworks) {
    const Netlist right = one_adder(kind, 5, false, true);
    int planted = 0;
    for (NetId net = 0; net < right.size(); ++net) {
      if (right[net].is_operation(Op::kAnd)) {
        Netlist faulty = right;
        std::get<Operation>(faulty.cells[net].function).op = Op::kOr;
        EXPECT_GT(wrong_sums(faulty, 5, false, true), 0) << net;
        ++planted;
      }
    }
    EXPECT_GE(planted, 4);
  }
}

TEST(CarryNetworks, AtAnyWidthEachColumnEndsWithAllTheBitsBelowIt) {
  for (const AdderKind kind : kNetworks) {
    for (int columns = 1; columns <= 65; ++columns) {
      std::vector<int> lowest(columns);
      std::iota(lowest.begin(), lowest.end(), 0);
      for (const PrefixLevel& level : prefix_levels(kind, columns)) {
        const std::vector<int> before = lowest;
        for (const auto [column, below] : level) {
          ASSERT_EQ(below, before[column] - 1) << columns;
          lowest[column] = before[below];
        }
      }
      EXPECT_THAT(lowest, testing::Each(0)) << columns;
    }
  }
}

/// For n = 16: n - 1 nodes; 2n - 2 - log n; (n / 2) log n; and n log n - n + 1.
TEST(CarryNetworks, HaveTheNodesAndLevelsOfTheTextbooks) {
  const std::vector<std::pair<int, int>> expected = {{15, 15}, {26, 7}, {32, 4}, {49, 4}};
  for (int index = 0; index < size_of(kNetworks); ++index) {
    const std::vector<PrefixLevel> levels = prefix_levels(kNetworks[index], 16);
    const int nodes = total_of(levels, [](const PrefixLevel& level) { return size_of(level); });
    EXPECT_EQ(std::pair(nodes, size_of(levels)), expected[index]);
  }
}

TEST(BuiltAdders, AnyCoreGivesTheWordsOfItsInferredTwin) {
  Dice dice(35);
  for (int index = 0; index < 60; ++index) {
    DesignOptions options = random_options(dice);
    options.width = std::min(options.width, 20);
    options.target = "sky130";
    options.mapping = index % 2 == 0 ? "area" : "speed";
    if (index % 4 == 3) {
      options = named("hevc", options.width, options.dims);
      options.keep = 3;
      options.lanes = 1 << dice.between(0, 2);
      options.target = "osu018";
    }
    const Design inferred(options);
    options.adder = kBuiltKinds[index % kBuiltKinds.size()];
    const Design built(options);
    const std::vector<Cycle> stimulus = rough_stimulus(
        built.architecture(), dice, 4 * built.architecture().contract.cycles_per_block() + 30);
    const Playback expected = play_fast(inferred.architecture(), stimulus);
    const Playback found = play_fast(built.architecture(), stimulus);
    ASSERT_EQ(found.verdict.mismatches, 0U) << index;
    ASSERT_EQ(found.valid, expected.valid) << index;
    for (int cycle = 0; cycle < size_of(stimulus); ++cycle) {
      ASSERT_TRUE(!found.valid[cycle] || found.words[cycle] == expected.words[cycle]) << index;
    }
  }
}

TEST_F(Adders, BothEnginesCountTheSameToggles) {
  for (const std::string& kind : kBuiltKinds) {
    const std::string run =
        "dctsim sim --target sky130 --stages 5 --vectors 40 --adder " + kind + " --engine ";
    EXPECT_EQ(json_of(run + "systemc")["estimate"], json_of(run + "fast")["estimate"]) << kind;
  }
}

TEST_F(Adders, AnEncoderWritesTheSameFile) {
  const std::string run =
      "dctsim sim --encoder colour --frame 32x16 --images test-picture --tile --target sky130 ";
  const Json inferred = json_of(run + "--jpeg inferred");
  const std::string run_built = run + "--jpeg built --adder ";
  for (const std::string& kind : kBuiltKinds) {
    const Json built = json_of(run_built + kind);
    EXPECT_EQ(output_of("cat built/*.jpg"), output_of("cat inferred/*.jpg")) << kind;
    EXPECT_NE(built["estimate"]["area_um2"], inferred["estimate"]["area_um2"]) << kind;
  }
}

TEST_F(Adders, TheWaveformHasTheCarriesUnderTheAddersName) {
  write("sum.txt", "1 1\n");
  write("v.txt", "23 9\n");
  for (const std::string& kind : kBuiltKinds) {
    output_of(
        "dctsim sim --matrix sum.txt --unsigned --width 5 --input v.txt --target sky130 "
        "--clock-ns 10 --vcd run.vcd --adder " +
        kind);
    const auto signals = signals_in("run.vcd");
    const auto in_cycle_one = [&](const std::string& name) {
      return value_at(signals.at("core.stage1." + name), 25'000, 7);
    };
    EXPECT_EQ(in_cycle_one("add_0"), 32) << kind;
    EXPECT_EQ(in_cycle_one("add_0_carries"), 23 ^ 9 ^ 32) << kind;
  }
}

TEST_F(Adders, APlantedFaultFailsTheRun) {
  const Exit exit = shell("dctsim sim --adder sklansky --vectors 20 --fault sub_17");
  EXPECT_EQ(exit.status, 1);
  EXPECT_THAT(exit.out + exit.err, HasSubstr("output y3"));
}

TEST_F(Adders, WhatATargetCannotHaveIsRefusedWithTheReason) {
  expect_refusal("dctsim sim --adder cells --target ice40", "is an FPGA");
  expect_refusal("dctsim sim --adder carry-save", "kogge-stone");
  const std::string old = source_path("testbenches/tests/data/release_1_2/inputs/cmos.json");
  expect_refusal("dctsim sim --adder ripple --target '" + old + "'", "calibrate --extend");

  Json without_cells = Json::parse(read(source_path("models/estimator/targets/sky130.json")));
  without_cells["adders"].erase("cells");
  write("t.json", without_cells.dump());
  expect_refusal("dctsim sim --adder cells --target t.json", "needs a full-adder cell");
}

TEST_F(Adders, EachLanguagePassesItsTestbench) {
  SKIP_WITHOUT_PACKAGES("ghdl verilator");
  for (const std::string kind : {"cells", "brent-kung"}) {
    output_of(
        "dctsim export --target sky130 --stages 5 --vectors 50 --name built "
        "--language verilog,vhdl,systemc --adder " +
        kind);
    for (const char* bench : {"iverilog -o bench built_tb.v built.v && vvp bench",
                              "ghdl -c --std=08 built.vhd built_tb.vhd -r built_tb",
                              "c++ -std=c++17 built_tb.cpp -lsystemc -o bench && ./bench"}) {
      EXPECT_THAT(output_of(bench), HasSubstr("PASS")) << kind << ": " << bench;
    }
    output_of("verilator --lint-only -Wall built.v");
    EXPECT_EQ(contains(read("built.v"), "built_full_adder"), kind == "cells");
  }
}

TEST_F(Adders, TheFlowsKeepEachStructureAndTheEstimateFollows) {
  SKIP_WITHOUT_PACKAGES("qflow-tech-osu018");
  write("m.txt", "1 1 1 1\n1 -1 1 -1\n");
  for (const std::string mapping : {"area", "speed"}) {
    const auto measured = [&](const std::string& kind) {
      const Json report = json_of(fmt::format(
          "dctsim synth --matrix m.txt --width 20 --target osu018 --vectors 60 --mapping {} "
          "--adder {} --out {}",
          mapping, kind, kind));
      EXPECT_NEAR(report["error"]["area_um2"].get<double>(), 0, 0.15) << mapping << ' ' << kind;
      EXPECT_NEAR(report["error"]["critical_path_ns"].get<double>(), 0, 0.25) << kind;
      return std::pair<double, double>(report["measured"]["critical_path_ns"],
                                       report["measured"]["area_um2"]);
    };
    const auto [ripple_ns, ripple_area] = measured("ripple");
    const auto [tree_ns, tree_area] = measured("brent-kung");
    const auto [fastest_ns, fastest_area] = measured("kogge-stone");
    EXPECT_GT(ripple_ns, 1.3 * tree_ns) << mapping;
    EXPECT_GT(tree_ns, fastest_ns) << mapping;
    EXPECT_GT(fastest_area, 1.2 * std::max(tree_area, ripple_area)) << mapping;
    measured("cells");
    EXPECT_THAT(read("cells/mapped.v"), HasSubstr("FAX1"));
    EXPECT_THAT(read("ripple/mapped.v"), Not(HasSubstr("FAX1")));
  }
}

TEST_F(Adders, ACalibrationExtendsAnOlderTargetAndKeepsItsAreaWeights) {
  SKIP_WITHOUT_PACKAGES("qflow-tech-osu018");
  Json old = Json::parse(read(source_path("testbenches/tests/data/release_1_2/inputs/cmos.json")));
  old.erase("speed");
  write("old.json", old.dump());
  output_of("dctsim calibrate --extend old.json --designs 8 --out new.json");
  const std::string run = "dctsim sim --engine fast --vectors 100 --width 16 --target ";
  EXPECT_EQ(json_of(run + "new.json")["estimate"]["area_um2"],
            json_of(run + "old.json")["estimate"]["area_um2"]);
  EXPECT_GT(json_of(run + "new.json --adder kogge-stone")["estimate"]["area_um2"],
            json_of(run + "new.json --adder ripple")["estimate"]["area_um2"]);
}

TEST_F(Adders, TheStudyNamesTheCheapestDesignForEachClock) {
  const std::string study =
      "dctsim explore --stages 1..6 --adder all --mapping all --target sky130";
  const Json points = json_of(study)["points"];
  ASSERT_EQ(points.size(), 6U * 6 * 2);
  const std::string text = output_of(study);
  const std::size_t start = text.find("The least area for each clock");
  int rows = 0;
  for (const std::string& line :
       split(text.substr(start, text.find("The least energy") - start), '\n')) {
    const std::vector<std::string> cells = words_in(line);
    if (cells.empty() || std::isdigit(cells[0][0]) == 0) {
      continue;
    }
    Json best;
    for (const Json& point : points) {
      const bool is_fast_enough = point["estimate"]["fmax_mhz"] >= std::stod(cells[0]);
      if (is_fast_enough &&
          (best.is_null() || point["estimate"]["area_um2"] < best["estimate"]["area_um2"])) {
        best = point;
      }
    }
    EXPECT_NEAR(std::stod(cells[4]), best["estimate"]["area_um2"].get<double>(), 0.5) << line;
    ++rows;
  }
  EXPECT_GT(rows, 5);
}

TEST_F(Adders, ASweepAndASearchTakeThemAsAnAxisAndPassOverWhatATargetLacks) {
  EXPECT_EQ(json_of("dctsim explore --adder all --target ice40,sky130")["points"].size(), 11U);
  const auto winners_adder = [&](const std::string& options) {
    const Json search = json_of(
        "dctsim explore --search --design pruned-mrdct --keep 3 --dims 1 --width 8 --truncate off "
        "--graph shallow --lanes 8 --clock-gating off --min-psnr 10 --best energy " +
        options);
    const auto is_winner = [&](const Json& point) {
      return point["index"] == search["best"][0]["index"];
    };
    return (*std::find_if(search["points"].begin(), search["points"].end(),
                          is_winner))["design"]["adder"];
  };
  EXPECT_EQ(winners_adder("--target sky130"), "inferred");
  EXPECT_EQ(winners_adder("--target sky130 --adder all"), "cells");
  EXPECT_EQ(winners_adder("--target ice40 --adder all"), "inferred");
}

}  // namespace
}  // namespace dctsim::test
