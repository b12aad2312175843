#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include "models/engines/interpreted/step_engine.h"
#include "models/support/text.h"
#include "testbenches/harness/stream_run.h"
#include "testbenches/stimulus/random_source.h"
#include "testbenches/tests/support/playback.h"
#include "testbenches/tests/support/vcd.h"
#include "testbenches/tests/support/workspace.h"
#include "tools/export/design_module.h"
#include "tools/export/printers.h"

namespace dctsim::test {
namespace {

constexpr int kBlocks = 30;

/// Word 0 is lowest, and each has the whole bytes of the widest port.
std::string beat_of(const Words& words, int lane) {
  std::string digits = "\n";
  for (const std::int64_t word : words) {
    digits.insert(0, fmt::format("{:0{}x}", word & low_mask(lane), lane / 4));
  }
  return digits;
}

int lane_of(const std::vector<Port>& ports) {
  int width = 0;
  for (const Port& port : ports) {
    width = std::max(width, port.width);
  }
  return (width + 7) / 8 * 8;
}

class Axi : public Workspace {
 protected:
  /// Writes the bench's files, and returns the command that runs it.
  static std::string prepare(const Design& built, Dice& dice) {
    const Architecture& design = built.architecture();
    std::vector<Cycle> stimulus;
    std::string inputs;
    for (int cycle = 0; cycle < kBlocks * design.contract.cycles_per_block(); ++cycle) {
      Words words(design.inputs());
      std::generate(words.begin(), words.end(),
                    [&] { return design.input_format().wrap(dice.bits()); });
      stimulus.push_back(
          {words, cycle % design.contract.cycles_per_block() < design.contract.vectors_per_block});
      inputs += stimulus.back().valid ? beat_of(words, lane_of(built.inputs())) : "";
    }
    stimulus.insert(stimulus.end(), design.contract.drain_cycles(),
                    {Words(design.inputs()), false});
    const Playback playback = play_fast(design, stimulus);
    std::string wanted;
    for (int cycle = 0; cycle < size_of(stimulus); ++cycle) {
      wanted +=
          playback.valid[cycle] ? beat_of(playback.words[cycle], lane_of(built.outputs())) : "";
    }
    write("inputs.hex", inputs);
    write("wanted.hex", wanted);
    write("core.v", verilog_of(module_of(design, "core")));
    write("core_axis.v",
          verilog_of(module_of(with_axi_stream(built).architecture(), "core_axis", "core")));
    return fmt::format(
        "iverilog -o bench -Pbench.{{IN={},OUT={},VECTORS={},RESULTS={},PACE={},BLOCKS={}}} core.v "
        "core_axis.v '{}' && vvp bench",
        design.inputs() * lane_of(built.inputs()), design.outputs() * lane_of(built.outputs()),
        design.contract.vectors_per_block, design.contract.results_per_block,
        design.contract.cycles_per_block(), kBlocks,
        source_path("testbenches/tests/data/axi_bench.v"));
  }
};

TEST_F(Axi, AnyCoreKeepsItsPaceAndLosesNothingUnderStalls) {
  DesignOptions inverse = named("pruned-lodct", 8, 2);
  inverse.inverse = true;
  std::vector<Design> designs = {Design(), Design(named("pruned-mrdct", 8, 2)), Design(inverse)};
  Dice dice(5);
  while (designs.size() < 16) {
    designs.emplace_back(random_options(dice));
  }
  for (const Design& design : designs) {
    EXPECT_THAT(output_of(prepare(design, dice)), testing::StartsWith("PASS"));
    EXPECT_EQ(output_of("verilator --lint-only -Wall core_axis.v core.v 2>&1"), "");
  }
}

TEST_F(Axi, TheBenchCatchesAFifoThatIsTooShortOrOverruns) {
  Dice dice(1);
  const std::string run = prepare(Design(), dice);
  const std::string wrapper = read("core_axis.v");
  write("core_axis.v", replaced(wrapper, "3'd5 < control_owed", "3'd4 < control_owed"));
  EXPECT_THAT(shell(run).out, HasSubstr("FAIL: too slow"));
  write("core_axis.v", replaced(wrapper, "3'd5 < control_owed", "3'd6 < control_owed"));
  EXPECT_THAT(shell(run).out, HasSubstr("FAIL"));
}

TEST_F(Axi, TheReportGivesTheWrappersCostApart) {
  EXPECT_THAT(output_of("dctsim export --axi-stream --vectors 1"),
              HasSubstr("a FIFO of 6 results"));
  EXPECT_EQ(shell("test -s pruned_lodct_axis.v").status, 0);
}

TEST_F(Axi, TheBenchCatchesAValidThatOutlastsTheStartOfReset) {
  Dice dice(1);
  const std::string run = prepare(Design(), dice);
  write("core_axis.v",
        replaced(read("core_axis.v"), "aresetn & control_has_result", "control_has_result"));
  EXPECT_THAT(shell(run).out, HasSubstr("FAIL: a handshake at the first edge of reset"));
}

TEST_F(Axi, BothEnginesGiveTheCoresResultsUnderStalls) {
  for (const std::string design : {"", "--dims 2 --inverse --gaps 5:9 ",
                                   "--dims 2 --buffer addressed --clock-gating --target osu018 "}) {
    const std::string sim = "dctsim sim --vectors 400 " + design;
    output_of(sim + "--output bare.csv");
    const std::string stalled = sim + "--axi-stream --stalls 0.7 ";
    Json rtl = json_of(stalled + "--output rtl.csv")["run"];
    Json fast = json_of(stalled + "--output fast.csv --engine fast")["run"];
    output_of("cmp bare.csv rtl.csv && cmp bare.csv fast.csv");
    EXPECT_GT(rtl["input_waits"], 50);
    rtl.erase("engine");
    fast.erase("engine");
    EXPECT_EQ(rtl, fast);
  }
}

TEST_F(Axi, StallsLowerTheThroughput) {
  const Json free = json_of("dctsim sim --axi-stream --engine fast");
  EXPECT_THAT(output_of("dctsim sim --axi-stream --vectors 8"),
              HasSubstr(free["design"]["register_bits"].dump() + " register bits"));
  EXPECT_EQ(free["run"]["input_waits"], 0);
  EXPECT_EQ(free["estimate"]["samples_per_s"], free["estimate"]["peak_samples_per_s"]);
  const Json halved = json_of("dctsim sim --axi-stream --engine fast --stalls 0.5")["estimate"];
  EXPECT_NEAR(halved["samples_per_s"].get<double>() / halved["peak_samples_per_s"].get<double>(),
              0.48, 0.03);
  expect_refusal("dctsim sim --stalls 0.5", "--stalls needs --axi-stream");
  expect_refusal("dctsim sim --axi-stream --stalls 1", "never ready");
}

TEST_F(Axi, TheWaveformHasTheWrapperAndShowsItsLatency) {
  const int latency =
      json_of("dctsim sim --axi-stream --vectors 9 --clock-ns 10 --vcd run.vcd")["design"]
                                                                                ["latency_cycles"];
  const auto signals = parse_vcd(read("run.vcd"));
  for (const char* name : {"aclk", "fifo.level", "control.owed", "wrapped.stage1.add_0"}) {
    EXPECT_EQ(signals.count(std::string("SystemC.core.") + name), 1U) << name;
  }
  const auto rise = [&](const char* port) {
    return std::next(signals.at(std::string("SystemC.core.") + port).begin())->first;
  };
  EXPECT_EQ(rise("m_axis_tvalid") - rise("s_axis_tvalid"), latency * 10'000);
}

/// The first mismatch of a 2-D wrapper in which an output has been rewired to another net, or to 0.
std::string mismatch_with(const char* port, const char* source, double stalls = 0.5) {
  const Design design = with_axi_stream(Design(named("pruned-lodct", 8, 2)));
  Netlist netlist = design.architecture().netlist;
  std::get<OutputPort>(netlist.cells[netlist.find(port)].function).input =
      source == nullptr ? kNoNet : netlist.find(source);
  StepEngine engine(netlist);
  RandomSource vectors({8, true}, 1, 80);
  VectorBeats beats(vectors, design.architecture(), {});
  ResultSequence checker(design.architecture());
  return run_stream(netlist, engine, beats, checker, {stalls, 1, 100})
      .verdict.first_mismatch.value()
      .describe();
}

TEST(StreamBench, CatchesAWrongLastFlagAndABeatThatIsWithdrawn) {
  EXPECT_THAT(mismatch_with("m_axis_tlast", "control.running"),
              HasSubstr("m_axis_tlast: expected 0"));
  EXPECT_THAT(mismatch_with("m_axis_tdata_0", "fifo.word1"), HasSubstr("m_axis_tdata_0: expected"));
  EXPECT_THAT(mismatch_with("m_axis_tdata_0", "wrapped.y0", 0.99),
              HasSubstr("no change until the beat is taken"));
}

TEST(StreamBench, ReportsAHangWithItsCycle) {
  // The sender starts in cycle 1, and 80 vectors take a cycle each.
  EXPECT_EQ(mismatch_with("s_axis_tready", nullptr, 0),
            "cycle 1, output s_axis_tready: expected 1, found 0 from then until cycle 100: the "
            "design hangs");
  EXPECT_THAT(mismatch_with("m_axis_tvalid", nullptr, 0),
              testing::StartsWith("cycle 81, output m_axis_tvalid"));
}

TEST_F(Axi, EachLanguageHasAWrapperThatPassesItsTestbench) {
  write("pair.txt", "1 1\n1 -0.5\n1 0\n");
  output_of(
      "dctsim export --matrix pair.txt --dims 2 --clock-gating --target osu018 --axi-stream "
      "--language vhdl,systemc");
  for (const char* run :
       {"iverilog -o bench pair_axis_tb.v pair.v pair_axis.v && vvp bench",
        "ghdl -c --std=08 pair.vhd pair_axis.vhd pair_axis_tb.vhd -r pair_axis_tb",
        "c++ -std=c++17 -Wall -Werror pair_axis_tb.cpp -lsystemc && ./a.out"}) {
    EXPECT_THAT(output_of(run), testing::StartsWith("PASS: 0 mismatches")) << run;
  }
  output_of("ghdl --synth --std=08 --latches pair.vhd pair_axis.vhd -e pair_axis >synthesised");
  EXPECT_EQ(shell("dot -Tplain pair_axis.dot").err, "");
}

TEST_F(Axi, TheFlowsMeasureTheWrapperAndItsLargeMemories) {
  SKIP_WITHOUT_PACKAGES("qflow-tech-osu018 nextpnr-ice40");
  const Json small = json_of("dctsim synth --axi-stream --keep 2 --vectors 40 --target osu018");
  EXPECT_NEAR(small["error"]["area_um2"].get<double>(), 0, 0.1);
  // Forty stages need a FIFO of 43 results, of 25 bits each.
  write("pair.txt", "1 1\n");
  const std::string deep =
      "dctsim synth --axi-stream --matrix pair.txt --width 24 --stages 40 --vectors 99 --target ";
  const Json cmos = json_of(deep + "osu018");
  EXPECT_EQ(cmos["design"]["memory_bits"], 43 * 25);
  EXPECT_NEAR(cmos["error"]["flip_flops"].get<double>(), 0, 0.02);
  for (const auto& [target, blocks] : {std::pair("ice40", 2), {"virtex5", 1}}) {
    const Json fpga = json_of(deep + target);
    EXPECT_EQ(fpga["estimate"]["block_rams"], blocks) << target;
    EXPECT_EQ(fpga["measured"]["block_rams"], blocks) << target;
  }
}

TEST(StreamBench, CatchesABeatThatIsNotDue) {
  EXPECT_THAT(mismatch_with("m_axis_tvalid", "control.running", 0),
              HasSubstr("m_axis_tvalid: expected 0, found 1"));
}

}  // namespace
}  // namespace dctsim::test
