#include "models/graph/graph_file.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "models/design/parallel_design.h"
#include "models/graph/linear_form.h"
#include "models/support/text.h"
#include "testbenches/tests/support/playback.h"
#include "testbenches/tests/support/vcd.h"
#include "testbenches/tests/support/workspace.h"
#include "tools/export/design_module.h"
#include "tools/export/printers.h"

namespace dctsim::test {
namespace {

using GraphFile = Workspace;
using testing::ElementsAre;

constexpr const char* kExample = R"(version 1
a = x0 + x3
b = x1 - x2  # a comment
c = (a << 1) - (b >> 2)
y0 = c
y1 = -b
)";

TEST_F(GraphFile, GivesItsMatrixAndItsAddersAsDrawn) {
  write("mine.graph", kExample);
  EXPECT_THAT(rows_of(parse_graph(kExample, "").graph),
              ElementsAre(ElementsAre(2, -0.25, 0.25, 2), ElementsAre(0, -1, 1, 0)));
  const Json design = json_of("dctsim sim --graph-file mine.graph")["design"];
  EXPECT_EQ(design["name"], "mine");
  EXPECT_EQ(design["graph"], "drawn");
  EXPECT_EQ(design["adders"], 3);
  EXPECT_EQ(design["negations"], 1);
  EXPECT_EQ(json_of("dctsim sim --graph-file mine.graph --keep 1")["design"]["negations"], 0);
  for (const char* command : {"hil --inverse", "image", "list", "explore --keep 1,2"}) {
    EXPECT_THAT(output_of("dctsim " + std::string(command) + " --graph-file mine.graph"),
                HasSubstr("mine"));
  }
}

TEST_F(GraphFile, TruncationFloorsEachShiftBeforeItsSign) {
  write("t.graph",
        "y3 = n >> 1\nn = -d\nd = x0 - x1\ny0 = x0 - (d >> 1)\ny1 = -(d >> 1)\ny2 = -x0 - d\n");
  write("v.txt", "4 1\n1 4\n");
  output_of("dctsim sim --graph-file t.graph --truncate --input v.txt --output o");
  EXPECT_EQ(read("o"), "3,-1,-7,-2\n3,2,2,1\n");
}

TEST_F(GraphFile, AnExportedGraphGivesTheSameHardware) {
  Dice dice(4);
  for (int trial = 0; trial < 80; ++trial) {
    DesignOptions options = random_options(dice);
    const Architecture first = Design(options).architecture();
    if (first.inputs() < 2) {
      continue;
    }
    options.flow_graph = graph_text(first.algorithm.graph);
    options.graph = "shallow";
    options.inverse = false;
    EXPECT_EQ(verilog_of(module_of(Design(options).architecture(), "core")),
              verilog_of(module_of(first, "core")));
  }
  output_of("dctsim export --design hevc --graph fewest --name core --vectors 1");
  EXPECT_EQ(json_of("dctsim sim --graph-file core.graph")["design"]["adders"], 50);
}

TEST_F(GraphFile, AnExportPinsEachAdderWhereItWasBuilt) {
  Dice dice(36);
  for (int trial = 0; trial < 60; ++trial) {
    DesignOptions options = random_options(dice);
    options.width = std::min(options.width, 16);
    const Architecture first = Design(options).architecture();
    if (first.inputs() < 2) {
      continue;
    }
    const StagePins pins = first.as<ParallelDesign>()->pins_as_built(first);
    options.flow_graph = graph_text(first.algorithm.graph, {}, pins);
    options.graph = "shallow";
    options.inverse = false;
    options.stages.reset();
    const Architecture again = Design(options).architecture();
    EXPECT_EQ(again.stages, first.stages);
    EXPECT_GE(fmax_mhz(again), fmax_mhz(first)) << trial;
    EXPECT_EQ(graph_text(again.algorithm.graph, {}, again.algorithm.pins), options.flow_graph);
    if (!first.is_2d() && !first.options.has_shifts()) {
      EXPECT_EQ(again.netlist.register_bits(), first.netlist.register_bits()) << trial;
    }
  }
}

TEST_F(GraphFile, APinMovesItsAdderAndTheSchedulerPlacesTheRest) {
  for (const int stage : {1, 2, 3}) {
    write("p.graph", fmt::format("a = x0 + x1\nb = a - x2 @ {}\ny0 = b + x3\n", stage));
    output_of("dctsim sim --graph-file p.graph --vectors 50 --vcd run.vcd");
    const auto signals = signals_in("run.vcd");
    EXPECT_EQ(signals.count(fmt::format("core.stage{}.sub_1", stage)), 1U) << stage;
    EXPECT_EQ(signals.count("core.stage3.valid_q"), 1U);
  }
  write("p.graph", "y0 = x0 + x1 @ 2..4\n");
  const Json design =
      json_of("dctsim sim --graph-file p.graph --vcd run.vcd --vectors 50")["design"];
  EXPECT_EQ(design["stages"], 4);
  EXPECT_THAT(read("run.vcd"), HasSubstr("add_0_0to"));
}

TEST_F(GraphFile, APinThatCannotHoldIsAnErrorWithItsLine) {
  write("p.graph", "a = x0 + x1 @ 3\nb = a - x2\ny0 = b + x3 @ 2\n");
  expect_refusal("dctsim sim --graph-file p.graph",
                 "line 3: this adder is pinned to stage 2, but it needs a sum from stage 3");
  write("p.graph", "a = x0 + x1\ny0 = a + x3 @ 3\n");
  expect_refusal("dctsim sim --graph-file p.graph --stages 2", "line 2: this adder is pinned");
  EXPECT_EQ(json_of("dctsim sim --graph-file p.graph --fmax 1")["design"]["stages"], 3);
  const Json sweep = json_of("dctsim explore --graph-file p.graph --stages 2..4");
  EXPECT_EQ(sweep["points"].size(), 2U);
  EXPECT_THAT(sweep["skipped"][0]["reason"], HasSubstr("has only 2 stages"));
}

TEST_F(GraphFile, AnExportedFileStillRunsWithAnyOptionsAndSaysWhenItsStagesAreNotUsed) {
  output_of("dctsim export --name core --vectors 1");
  EXPECT_EQ(shell("dctsim sim --graph-file core.graph --vectors 8 --width 12").err, "");
  for (const std::string options :
       {"--stages 1", "--stages 5", "--inverse", "--lanes 2", "--graph fewest", "--fmax 300"}) {
    const Exit exit = shell("dctsim sim --graph-file core.graph --vectors 8 " + options);
    EXPECT_EQ(exit.status, 0) << options;
    EXPECT_THAT(exit.err, HasSubstr("are not used")) << options;
  }
}

TEST_F(GraphFile, ExportedCutsThatOtherWidthsDoNotAllowAreSetAside) {
  output_of("dctsim export --design aan --stages 12 --width 16 --name core --vectors 1");
  const Exit exit = shell("dctsim sim --graph-file core.graph --width 2 --vectors 8");
  EXPECT_EQ(exit.status, 0);
  EXPECT_THAT(exit.err, HasSubstr("their cuts are for other word lengths"));
  output_of("sed -i 's/^n0 = \\(.*\\) @.*/n0 = \\1 @ 12/' core.graph");
  expect_refusal("dctsim sim --graph-file core.graph --width 16", "needs a sum from stage 12");
}

TEST_F(GraphFile, AProductIsExactOrWithTruncationOneFloor) {
  write("p.graph", "a = x0 - x1\ny0 = a * 0.70703125\ny1 = a * -3/4\ny2 = x1 * 8\ny3 = a * 0\n");
  write("v.txt", "100 1\n-7 0\n");
  output_of("dctsim sim --graph-file p.graph --input v.txt --output exact.csv");
  EXPECT_EQ(read("exact.csv"), "69.99609375,-74.25,8,0\n-4.94921875,5.25,0,0\n");
  output_of("dctsim sim --graph-file p.graph --input v.txt --truncate --output cut.csv");
  EXPECT_EQ(read("cut.csv"), "69,-75,8,0\n-5,5,0,0\n");
}

/// The least constants that need one to four adders, from Dempster and Macleod's tables.
TEST(GraphProducts, TakeTheFewestAdders) {
  for (const auto& [constant, adders] :
       {std::pair(7, 1), {11, 2}, {45, 2}, {43, 3}, {181, 3}, {683, 4}}) {
    EXPECT_EQ(parse_graph(fmt::format("y0 = x1 * {}", constant), "").graph.adders(), adders)
        << constant;
  }
  EXPECT_EQ(parse_graph("y0 = x1 * 5\ny1 = x1 * 45", "").graph.adders(), 2);
}

TEST(GraphFileErrors, NameTheCauseAndTheLine) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"a = x0 + x1\ny0 = b", "f, line 2: 'b' is not defined"},
      {"a = b + x1\nb = a + x0\ny0 = a", "line 1: 'a' is in a loop"},
      {"y0 = x0\n\ny2 = x1", "line 3: there is a y2, but no y1"},
      {"a = x0 + x1", "needs the output y0"},
      {"a = x0 + x1\na = x0\ny0 = a", "line 2: 'a' is defined a second time"},
      {"x0 = x1 + x1", "x0 is an input"},
      {"y0 = x0 + x1 + x2", "one adder at most"},
      {"y0 = x0 + x1 >> 1", "in parentheses"},
      {"y0 = 2 * x1", "expected a name"},
      {"y0 = x0 + x99", "'x99' is none of"},
      {"y0 = x0 + (x1 >> 30)", "finer than 2^-24"},
      {"a = x1 >> 1\ny0 = a << 1", "line 2: 'a' is a right shift"},
      {"y0 = x1 * 0.7071", "with 8 fractional bits it would be 181/256"},
      {"y0 = x1 * x0", "expected a constant"},
      {"y0 = x1 * 3 + x0", "or one product"},
      {"a = x1 * 0.5\ny0 = a * 3", "line 2: 'a' is a right shift"},
      {"a = x0 + x1\ny0 = a @ 2", "line 2: 'y0' takes no adder"},
      {"y0 = x0 + x1 @ 0", "a stage from 1 to 64"},
      {"y0 = x0 + x1 @ 3..2", "run backwards"},
      {"y0 = x1 * 3 @ 1\ny1 = x1 * 6 @ 2", "the same adder as f, line 1"},
      {"version 1\ny0 = x0 + x1 @ 1", "line 2: stages and products need version 2"},
      {"version 3\ny0 = x1", "needs a newer dctsim"}};
  for (const auto& bad : cases) {
    EXPECT_THAT(error_of([&] { parse_graph(bad.first, "f"); }), HasSubstr(bad.second));
  }
}

}  // namespace
}  // namespace dctsim::test
