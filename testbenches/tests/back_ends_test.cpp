// Random netlists, on which the engines and the exported languages must agree in each cycle.

#include <fmt/core.h>

#include <list>

#include "models/blocks/control/counter.h"
#include "models/engines/compiled/compiled_engine.h"
#include "models/engines/interpreted/step_engine.h"
#include "models/engines/simd/simd_engine.h"
#include "models/estimator/cost.h"
#include "models/support/text.h"
#include "testbenches/harness/systemc_engine.h"
#include "testbenches/tests/support/random_netlist.h"
#include "testbenches/tests/support/workspace.h"
#include "tools/export/graphviz.h"
#include "tools/export/printers.h"
#include "tools/export/testbench.h"

namespace dctsim::test {
namespace {

class BackEnds : public Workspace {
 protected:
  /// Writes the netlist of a seed in each language, with what the stepping engine does.
  static Netlist write_random(const std::string& name, std::uint64_t seed) {
    Dice dice(seed);
    Netlist netlist = random_netlist(dice);
    StepEngine engine(netlist);
    const Trace trace = trace_of(netlist, engine, seed);
    const Module module{netlist, name};
    const BenchRun run{static_cast<std::uint64_t>(trace.cycles)};
    write(name + "_vectors.txt", trace.vectors);
    write(name + ".v", verilog_of(module));
    write(name + "_tb.v", verilog_testbench(module, run));
    write(name + ".vhd", vhdl_of(module));
    write(name + "_tb.vhd", vhdl_testbench(module, run));
    write(name + ".h", systemc_of(module));
    write(name + "_tb.cpp", systemc_testbench(module, run));
    return netlist;
  }

  /// Each fault stands for a wrong line in a printer, and must fail one of the first few netlists.
  void expect_caught(const std::string& file, const std::string& command,
                     const std::vector<std::pair<std::string, std::string>>& faults) const {
    for (const auto& [right, wrong] : faults) {
      bool is_caught = false;
      for (int seed = 0; seed < 12 && !is_caught; ++seed) {
        write_random("any", seed);
        write(file, replaced(read(file), right, wrong));
        const Exit exit = shell(command);
        is_caught = exit.status != 0 && contains(exit.out + exit.err, ", found ");
      }
      EXPECT_TRUE(is_caught) << right;
    }
  }
};

TEST_F(BackEnds, TheEnginesAgreeInWordsAndToggles) {
  std::list<Netlist> netlists;
  std::list<SystemCEngine> engines;
  Dice dice(1);
  for (int index = 0; index < 60; ++index) {
    netlists.push_back(index % 2 == 0 ? random_netlist(dice) : random_feed_forward_netlist(dice));
    engines.emplace_back(netlists.back(), 2000);
  }
  int on_simd = 0;
  for (const Netlist& netlist : netlists) {
    const std::uint64_t seed = dice.bits();
    const Trace rtl = trace_of(netlist, engines.front(), seed);
    engines.splice(engines.end(), engines, engines.begin());
    std::vector<std::unique_ptr<Engine>> fast;
    fast.push_back(std::make_unique<StepEngine>(netlist));
    fast.push_back(CompiledEngine::make(netlist));
    if (SimdEngine::can_run(netlist)) {
      fast.push_back(std::make_unique<SimdEngine>(netlist, kTraceShape));
      ++on_simd;
    }
    for (const auto& engine : fast) {
      const Trace trace = trace_of(netlist, *engine, seed);
      ASSERT_TRUE(trace.vectors == rtl.vectors) << seed << " on engine " << &engine - fast.data();
      ASSERT_EQ(trace.toggles, rtl.toggles) << seed;
    }
  }
  EXPECT_EQ(on_simd, 30);
}

TEST_F(BackEnds, TheSimdEngineLeavesACounterWhoseTableHasAnotherReader) {
  for (const bool is_table_read : {false, true}) {
    Builder builder;
    const Signal valid = builder.input("valid");
    const Signal count = builder.reg("count", {2, false}, 0);
    const Signal next = successor(count, 4);
    builder.drive_if(valid, count, next);
    const Signal late = builder.delayed("late", is_table_read ? next : count);
    builder.drive(builder.output("y", {2, false}), late);
    EXPECT_EQ(SimdEngine::can_run(builder.finish()), !is_table_read);
  }
}

TEST_F(BackEnds, OnlyTheLowestBitOfACarryCounts) {
  Builder builder;
  builder.drive(builder.output("echo"), builder.input("init"));
  const Signal x = builder.input("x", {4, false});
  builder.drive(builder.output("y", {4, false}), builder.named("sum", add(0, 0, x[0])));
  const Netlist netlist = builder.finish();
  ASSERT_TRUE(SimdEngine::can_run(netlist));
  SimdEngine simd(netlist, kTraceShape);
  StepEngine stepping(netlist);
  const Trace expected = trace_of(netlist, stepping, 1);
  const Trace found = trace_of(netlist, simd, 1);
  EXPECT_EQ(found.vectors, expected.vectors);
  EXPECT_EQ(found.toggles, expected.toggles);
}

constexpr const char* kOnIcarus = "iverilog -g2005 -o bench any_tb.v any.v && vvp bench";
constexpr const char* kOnGhdl = "ghdl -c --std=08 any.vhd any_tb.vhd -r any_tb";

TEST_F(BackEnds, IcarusAgreesAndCatchesPlantedFaults) {
  for (int seed = 0; seed < 40; ++seed) {
    write_random("any", seed);
    EXPECT_THAT(output_of(kOnIcarus), testing::StartsWith("PASS")) << seed;
  }
  expect_caught("any.v", kOnIcarus,
                {{" >>> ", " >> "},
                 {") < $signed(", ") < $unsigned("},
                 {"if (read) held", "held"},
                 {"words[held]", "words[read_address]"},
                 {"clk & is_open", "clk"}});
}

TEST_F(BackEnds, GhdlAgreesAndCatchesPlantedFaults) {
  SKIP_WITHOUT_PACKAGES("ghdl");
  for (int seed = 0; seed < 20; ++seed) {
    write_random("any", seed);
    EXPECT_THAT(output_of(std::string(kOnGhdl) + " 2>&1"), testing::StartsWith("PASS")) << seed;
  }
  expect_caught("any.vhd", kOnGhdl,
                {{"shift_right(signed(", "shift_right(unsigned("},
                 {" xor ", " or "},
                 {"(clock_late)", "(clock)"}});
}

TEST_F(BackEnds, WhatGhdlSynthesisesAgrees) {
  // GHDL 2.0 misspells two things in Verilog: constants of over 32 bits, and arithmetic shifts.
  write("respell.pl",
        R"pl(s/"([01X]+)"/length($1) . "'b$1"/ge; s/(\$signed\(\w+\)) >> /$1 >>> /)pl");
  for (int seed = 0; seed < 10; ++seed) {
    write_random("any", seed);
    output_of("ghdl --synth --std=08 --latches --out=verilog any.vhd -e any >any.v");
    output_of("perl -pi respell.pl any.v");
    EXPECT_THAT(output_of(kOnIcarus), testing::StartsWith("PASS")) << seed;
  }
}

TEST_F(BackEnds, ExportedSystemCAgreesAndCatchesPlantedFaults) {
  const std::vector<std::pair<std::string, std::string>> faults = {{" ^ ", " | "},
                                                                   {" == ", " >= "}};
  std::string program = "#define DCTSIM_NO_MAIN\n";
  std::string benches;
  std::string runs;
  for (int index = 0; index < 7; ++index) {
    const std::string name = "net" + std::to_string(index);
    write_random(name, index);
    if (index < size_of(faults)) {
      write(name + ".h", replaced(read(name + ".h"), faults[index].first, faults[index].second));
    }
    program += fmt::format("#include \"{}_tb.cpp\"\n", name);
    benches += fmt::format("auto* {0} = new {0}_tb(\"{0}_vectors.txt\");\n", name);
    runs += fmt::format("{}->passes();\n", name);
  }
  write("all.cpp", program + "int sc_main(int, char**) {\n" + benches + runs + "return 0;\n}\n");
  EXPECT_EQ(output_of("c++ -std=c++17 -Wall -Wextra -Werror all.cpp -lsystemc -o all && "
                      "./all | grep -oE '^(PASS|FAIL)' | xargs"),
            "FAIL FAIL PASS PASS PASS PASS PASS\n");
}

TEST_F(BackEnds, AnyNetlistIsDrawnEstimatedAndSynthesised) {
  SKIP_WITHOUT_PACKAGES("ghdl");
  const Target target = load_target("osu018");
  for (int seed = 0; seed < 4; ++seed) {
    const Netlist netlist = write_random("any", seed);
    write("any.dot", netlist_dot(netlist, "any"));
    EXPECT_EQ(shell("dot -Tplain any.dot").err, "");
    const Cost cost = cost_of(netlist, target, Toggles(netlist.size(), 1), 2);
    EXPECT_GT(cost.area(), netlist.register_bits() * target.area.at("area_um2")[kRegisterBits]);
    EXPECT_GT(cost.critical_path.steps.size(), 2U);
    output_of("yosys -q -p 'read_verilog any.v; prep -top any; check -assert'");
  }
}

/// The files are what release 1.1.0 exported with these options.
TEST_F(BackEnds, YosysProvesCoresEqualToThoseOfTheLastRelease) {
  const std::string folder = source_path("testbenches/tests/data/release_1_1");
  const auto proof = [&](const std::string& buffer) {
    return shell("cp '" + folder + "/exports/" + buffer + ".v' old.v && yosys -q -p '" +
                 "read_verilog old.v now.v; proc; flatten; memory; opt_clean; "
                 "equiv_make old now both; hierarchy -top both; equiv_simple -seq 2; "
                 "equiv_induct; equiv_status -assert'");
  };
  write("small.txt", "1 1 1\n1 0.5 -1\n");
  for (const std::string buffer : {"shift", "addressed"}) {
    output_of(
        fmt::format("dctsim export --matrix small.txt --dims 2 --width 3 --vectors 3 --name now "
                    "--target '{}/inputs/cmos.json' --stages 3 --buffer {}",
                    folder, buffer));
    EXPECT_EQ(proof(buffer).status, 0) << proof(buffer).err;
    write("now.v", replaced(read("now.v"), "_truth1 = 4'h2", "_truth1 = 4'h1"));
    EXPECT_THAT(proof(buffer).err, HasSubstr("unproven"));
  }
}

}  // namespace
}  // namespace dctsim::test
