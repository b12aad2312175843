#include "models/support/text.h"
#include "testbenches/tests/support/designs.h"
#include "testbenches/tests/support/vcd.h"
#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {
namespace {

class Waveform : public Workspace {
 protected:
  /// The last time of the waveform that GTKWave opens for a layout, and the value of y0 there.
  std::string seen_in_gtkwave(const std::string& layout) const {
    write("look.tcl", R"(
      gtkwave::setMarker [gtkwave::getMaxTime]
      set y0 [gtkwave::getTraceValueAtMarkerFromName {SystemC.core.y0[10:0]}]
      puts "seen [gtkwave::getMaxTime] $y0"
      exit)");
    return output_of("HOME=$PWD timeout 100 xvfb-run -a gtkwave -S look.tcl " + shell_word(layout) +
                     " | grep ^seen");
  }
};

constexpr int kPeriod = 3578;

TEST_F(Waveform, HasEveryNetAndNoUnknownValue) {
  output_of("dctsim sim --unsigned --dims 2 --vectors 64 --vcd run.vcd");
  const auto signals = parse_vcd(read("run.vcd"));
  const std::string layout = read("run.gtkw");
  DesignOptions options = named("pruned-lodct", 8, 2);
  options.unsigned_input = true;
  const Design design(options);
  for (const Cell& cell : design.architecture().netlist.cells) {
    const std::string name = "SystemC.core." + cell.path();
    if (cell.is_anonymous) {
      EXPECT_EQ(signals.count(name), 0U);
      continue;
    }
    EXPECT_THAT(layout, HasSubstr(name));
    for (const auto& [time, bits] : signals.at(name)) {
      EXPECT_EQ(bits.find_first_not_of("01"), std::string::npos) << name << " at " << time;
    }
  }
}

TEST_F(Waveform, HasExactEdgesAndTheLastOutput) {
  SKIP_WITHOUT_PACKAGES("gtkwave");
  write("v.txt", "1 2 3 4 5 6 7 8\n-9 0 0 0 0 0 0 0\n");
  output_of("dctsim sim --input v.txt --clock-ns 3.578 --vcd run.vcd --engine fast");
  const auto signals = parse_vcd(output_of("vcd2fst run.vcd run.fst && fst2vcd run.fst"));
  int edge = 0;
  for (const auto& [time, level] : signals.at("SystemC.core.clk")) {
    EXPECT_EQ(time, edge * kPeriod / 2);
    EXPECT_EQ(level, edge++ % 2 == 0 ? "1" : "0");
  }
  EXPECT_EQ(edge, 2 * (1 + 6));
  EXPECT_EQ(signals.at("SystemC.core.out_valid"), (Changes{{0, "0"}, {5 * kPeriod, "1"}}));
  EXPECT_EQ(value_at(signals.at("SystemC.core.y0"), 5 * kPeriod, 11), 36);
  EXPECT_EQ(value_at(signals.at("SystemC.core.y0"), 6 * kPeriod, 11), -9);
}

TEST_F(Waveform, AWindowShowsJustItsCycles) {
  output_of("dctsim sim --vectors 3000 --clock-ns 3.578 --vcd all.vcd");
  output_of("dctsim sim --vectors 3000 --clock-ns 3.578 --vcd part.vcd --vcd-cycles 2040:2050");
  const auto all = parse_vcd(read("all.vcd"));
  const auto part = parse_vcd(read("part.vcd"));
  const Changes& cycles = part.at("SystemC.bench.cycle");
  ASSERT_EQ(cycles.size(), 11U);
  EXPECT_EQ(cycles.begin()->first, 2041 * kPeriod);
  for (const auto& [time, bits] : cycles) {
    EXPECT_EQ(value_at(part.at("SystemC.core.y1"), time, 11),
              value_at(all.at("SystemC.core.y1"), time, 11));
  }
  expect_refusal("dctsim sim --vectors 5 --vcd late.vcd --vcd-cycles 50:60", "has only 9 cycles");
}

TEST_F(Waveform, GoesThroughAPipeAndKeepsAnyName) {
  output_of(
      "dctsim sim --vectors 5 --vcd >(cat >piped) && wait $! && dctsim sim --vectors 5 --vcd 'a "
      "b.dump'");
  EXPECT_EQ(parse_vcd(read("piped")), parse_vcd(read("a b.dump")));
  EXPECT_THAT(files_here(), testing::ElementsAre("a b.dump", "a b.gtkw", "piped"));
}

TEST_F(Waveform, OpensInGtkwaveFromAnywhereAndAfterAMove) {
  SKIP_WITHOUT_PACKAGES("gtkwave");
  write("v.txt", "-9 0 0 0 0 0 0 0\n");
  const std::string sim = "dctsim sim --input v.txt --clock-ns 2 --vcd ";
  // A waveform of the same name in the working folder must not be taken for it.
  output_of("mkdir made && " + sim + "made/run.vcd && dctsim sim --vectors 9 --vcd run.vcd");
  EXPECT_EQ(seen_in_gtkwave("made/run.gtkw"), "seen 12000 -9\n");

  const std::string odd = "c:\\ \"it's\"\t{$x} [\u00e9] %s";
  output_of(sim + shell_word("made/" + odd + ".vcd") + " && mv made " + shell_word(odd));
  EXPECT_EQ(seen_in_gtkwave("./" + odd + "/" + odd + ".gtkw"), "seen 12000 -9\n");

  output_of("mkdir layouts && ln -s layouts/kept.gtkw linked.gtkw && touch layouts/kept.gtkw");
  output_of(sim + "linked.vcd && mkdir all && mv linked.* layouts all");
  EXPECT_EQ(seen_in_gtkwave("all/linked.gtkw"), "seen 12000 -9\n");
}

TEST_F(Waveform, AWindowAfterTheFastEngineIsThatOfAWholeRun) {
  const std::string lean = "--dims 2 --buffer addressed --clock-gating --target osu018 ";
  output_of(
      "python3 -c 'for i in range(1200): print(*[(i * i + 37 * j) % 97 for j in range(8)])' >v");
  for (const std::string& options :
       {std::string("--vectors 1000 --stages 7"), std::string("--vectors 816 --dims 2"),
        lean + "--vectors 1000 --inverse", lean + "--input v --gaps 3:2",
        lean + "--vectors 240 --gaps 40:300"}) {
    SCOPED_TRACE(options);
    const std::string command = "dctsim sim --json --vcd-cycles 811:850 " + options;
    const std::string whole = output_of(command + " --vcd whole.vcd --engine systemc");
    EXPECT_EQ(output_of(command + " --vcd window.vcd --engine fast"),
              replaced(whole, "systemc", "fast"));
    EXPECT_TRUE(parse_vcd(read("window.vcd")) == parse_vcd(read("whole.vcd")));
  }
}

TEST_F(Waveform, AMismatchGivesACommandWhoseWaveformOpensOnIt) {
  const Exit faulty = shell("dctsim sim --fault add_3 --clock-ns 2 --vectors 20");
  ASSERT_THAT(faulty.err, HasSubstr("cycle 4, output y0: expected -228, found -100"));
  EXPECT_EQ(shell(faulty.err.substr(faulty.err.find("dctsim sim"))).status, 1);
  const auto waves = parse_vcd(read("mismatch.vcd"));
  EXPECT_EQ(value_at(waves.at("SystemC.core.y0_expected"), 10000, 11), -228);
  EXPECT_EQ(value_at(waves.at("SystemC.core.y0"), 10000, 11), -100);
  EXPECT_EQ(std::next(waves.at("SystemC.core.mismatch").begin())->first, 10000);
  EXPECT_THAT(read("mismatch.gtkw"), HasSubstr(" 10000\n"));
  output_of("dctsim sim --dims 2 --vectors 40 --gaps 3:1 --shift-output 2 --vcd good.vcd");
  EXPECT_EQ(parse_vcd(read("good.vcd")).at("SystemC.core.mismatch").size(), 1U);
}

}  // namespace
}  // namespace dctsim::test
