#include "models/graph/graph_file.h"

#include <nlohmann/json.hpp>

#include "models/graph/linear_form.h"
#include "models/support/text.h"
#include "testbenches/tests/support/playback.h"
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
      {"version 3\ny0 = x1", "needs a newer dctsim"}};
  for (const auto& bad : cases) {
    EXPECT_THAT(error_of([&] { parse_graph(bad.first, "f"); }), HasSubstr(bad.second));
  }
}

}  // namespace
}  // namespace dctsim::test
