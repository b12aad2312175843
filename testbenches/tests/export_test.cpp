#include "tools/export/export.h"

#include <fmt/core.h>

#include "models/support/text.h"
#include "models/transform/catalogue.h"
#include "testbenches/harness/systemc_engine.h"
#include "testbenches/tests/support/playback.h"
#include "testbenches/tests/support/vcd.h"
#include "testbenches/tests/support/workspace.h"
#include "tools/export/design_module.h"
#include "tools/export/graphviz.h"
#include "tools/export/printers.h"
#include "tools/export/testbench.h"

namespace dctsim::test {
namespace {

class Export : public Workspace {
 protected:
  /// Writes modules d0, d1 and on, with what the SystemC engine does through gaps and resets.
  static void write_against_systemc(const std::vector<Design>& designs) {
    std::vector<std::unique_ptr<SystemCEngine>> engines;
    engines.reserve(designs.size());
    for (const Design& design : designs) {
      engines.push_back(std::make_unique<SystemCEngine>(design, 2000));
    }
    Dice dice(1);
    std::string benches;
    for (int index = 0; index < size_of(designs); ++index) {
      const Architecture& design = designs[index].architecture();
      const std::string module = fmt::format("d{}", index);
      const std::vector<Cycle> stimulus = rough_stimulus(design, dice, 150);
      std::string lines;
      play(design, *engines[index], stimulus, [&](const Batch& in, const Batch& out) {
        lines += vector_lines(design.netlist, in, out);
      });
      write(module + "_vectors.txt", lines);
      const Module core = module_of(design, module);
      write(module + ".v", verilog_of(core));
      write(module + "_tb.v", verilog_testbench(core, {stimulus.size()}));
      write(module + ".vhd", vhdl_of(core));
      write(module + "_tb.vhd", vhdl_testbench(core, {stimulus.size()}));
      write(module + ".h", systemc_of(core));
      write(module + "_tb.cpp", systemc_testbench(core, {stimulus.size()}));
      write(module + ".dot", architecture_dot(design, module));
      benches += fmt::format("  {0}_tb #(.FINISH(0)) {0}_bench ();\n", module);
    }
    write("all.v", "`timescale 1ns / 1ps\nmodule all;\n" + benches +
                       "  initial #1000000 $finish;\nendmodule\n");
  }

  /// Of the catalogue, one design in each `stride`.
  static std::vector<Design> catalogue_and_random(int random_count, int stride = 1) {
    std::vector<Design> designs;
    const std::vector<Transform> transforms = eight_point_transforms();
    for (int index = 0; index < size_of(transforms); index += stride) {
      designs.emplace_back(named(transforms[index].name));
    }
    Dice dice(11);
    for (int index = 0; index < random_count; ++index) {
      designs.emplace_back(random_options(dice));
    }
    return designs;
  }
};

TEST_F(Export, IsLintCleanAndMatchesSystemCUnderIcarus) {
  std::vector<Design> designs = catalogue_and_random(40, 2);
  for (const int dims : {1, 2}) {
    DesignOptions nothing = named("zero", 8, dims);
    nothing.matrix = {{0, 0}};
    designs.emplace_back(nothing);
  }
  write_against_systemc(designs);
  for (int index = 0; index < size_of(designs); ++index) {
    EXPECT_EQ(output_of(fmt::format("verilator --lint-only -Wall --language 1364-2005 d{}.v 2>&1",
                                    index)),
              "");
  }
  EXPECT_EQ(output_of("iverilog -g2005 -s all -o bench *.v && vvp bench | grep -c '^PASS'"),
            fmt::format("{}\n", designs.size()));
}

TEST_F(Export, MatchesSystemCUnderVerilator) {
  const std::vector<Design> designs = catalogue_and_random(10, 3);
  write_against_systemc(designs);
  output_of(
      "verilator --binary -j 2 -MAKEFLAGS 'OPT_FAST=-O0 OPT_GLOBAL=-O0' --top-module all all.v "
      "d*_tb.v d?.v d??.v");
  EXPECT_EQ(output_of("obj_dir/Vall | grep -c '^PASS'"), fmt::format("{}\n", designs.size()));
}

TEST_F(Export, VhdlMatchesSystemCUnderGhdlAndSynthesises) {
  SKIP_WITHOUT_PACKAGES("ghdl");
  const std::vector<Design> designs = catalogue_and_random(30, 3);
  write_against_systemc(designs);
  EXPECT_EQ(output_of("ghdl -a --std=08 -Werror d?.vhd d??.vhd *_tb.vhd 2>&1"), "");
  for (int index = 0; index < size_of(designs); ++index) {
    EXPECT_THAT(output_of(fmt::format("ghdl -r --std=08 d{}_tb 2>&1", index)),
                testing::StartsWith("PASS"));
    output_of(fmt::format("ghdl --synth --std=08 --latches d{} >netlist", index));
  }
}

TEST_F(Export, SystemCSourcesShareAProgramAndMatchTheEngine) {
  const std::vector<Design> designs = catalogue_and_random(14, 12);
  write_against_systemc(designs);
  std::string includes = "#define DCTSIM_NO_MAIN\n";
  std::string benches;
  std::string runs;
  for (int index = 0; index < size_of(designs); ++index) {
    includes += fmt::format("#include \"d{}_tb.cpp\"\n", index);
    benches += fmt::format("auto* b{0} = new d{0}_tb(\"d{0}_vectors.txt\");\n", index);
    runs += fmt::format("b{}->passes();\n", index);
  }
  write("all.cpp", includes + "int sc_main(int, char**) {\n" + benches + runs + "return 0;\n}\n");
  const std::string flags = " -std=c++17 -Wall -Wextra -Wpedantic -Werror all.cpp ";
  output_of("clang++ -fsyntax-only" + flags + "&& g++" + flags + "-lsystemc -o all");
  EXPECT_EQ(output_of("./all | grep -c '^PASS'"), fmt::format("{}\n", designs.size()));
}

TEST_F(Export, TheOtherTestbenchesCatchAFault) {
  output_of("dctsim export --vectors 20 --keep 2 --name dct --language vhdl,systemc");
  EXPECT_NE(shell("ls dct.v").status, 0);
  write("dct.vhd", replaced(read("dct.vhd"), ") - ", ") + "));
  write("dct.h", replaced(read("dct.h"), ") - ", ") + "));
  for (const char* run : {"ghdl -c --std=08 dct.vhd dct_tb.vhd -r dct_tb",
                          "c++ -std=c++17 dct_tb.cpp -lsystemc -o bench && ./bench"}) {
    const Exit faulty = shell(run);
    EXPECT_NE(faulty.status, 0);
    EXPECT_THAT(faulty.out + faulty.err, HasSubstr("cycle 4, y1: expected"));
  }
}

TEST_F(Export, TheManualsSystemCExamplesAreCurrent) {
  for (const std::string name : {"pruned_lodct", "pruned_mrdct"}) {
    output_of("dctsim export --language systemc --vectors 1 --design " + name);
    EXPECT_EQ(read(name + ".h"), read(source_path("docs/example/exported/" + name + ".h")));
  }
}

TEST_F(Export, TheTestbenchCatchesAFaultAndMissingVectors) {
  output_of("dctsim export --vectors 50 --name dct");
  const std::string run = "iverilog -o bench dct_tb.v dct.v && vvp bench";
  EXPECT_THAT(output_of(run), HasSubstr("PASS: 0 mismatches in 54 cycles"));
  EXPECT_THAT(shell("head -n 9 dct_vectors.txt >few; " + run + " +vectors=few").out,
              HasSubstr("FAIL: the vectors end"));
  write("dct.v", replaced(read("dct.v"), "} - {", "} + {"));
  const Exit faulty = shell(run);
  EXPECT_NE(faulty.status, 0);
  EXPECT_THAT(faulty.out, HasSubstr("cycle 4, y1: expected"));
}

TEST_F(Export, EachAdderIsAnInstanceWithItsNameInTheVcd) {
  output_of("dctsim export --dims 2 --stages 5 --vectors 8 --name core");
  output_of("dctsim sim --dims 2 --stages 5 --vectors 8 --vcd run.vcd");
  std::string peeks;
  for (const auto& [name, changes] : parse_vcd(read("run.vcd"))) {
    const std::vector<std::string> parts = split(split(name, '.').back(), '_');
    if ((parts[0] == "add" || parts[0] == "sub") && parts.back().size() > 1) {
      peeks += fmt::format("initial $display(core_tb{}.sum);\n", name.substr(name.find('.')));
    }
  }
  EXPECT_GT(split(peeks, '\n').size(), 36U);
  write("peek.v", "module peek;\n" + peeks + "endmodule\n");
  output_of("iverilog -o bench core_tb.v core.v peek.v");
}

TEST_F(Export, TheDiagramHasEveryAdderAndRenders) {
  output_of(
      "dctsim export --out 'a b' --vectors 1 && dctsim export --dims 2 --stages 5 --vectors 8 "
      "--name deep");
  EXPECT_EQ(output_of("dot -Tplain 'a b/pruned_lodct.dot' | grep -c circle"), "18\n");
  EXPECT_THAT(read("a b/pruned_lodct.dot"), HasSubstr("\u00d71/2"));
  EXPECT_EQ(shell("dot -Tsvg deep.dot -o deep.svg").err, "");
}

/// A core, a user's bench with and without a timescale, and a file that only sets one.
class Timescale : public Workspace {
 protected:
  void SetUp() override {
    Workspace::SetUp();
    output_of("dctsim export --vectors 1 --name core");
    const std::string directive = "`timescale 10us / 1us\n";
    const std::string bench = R"(
      module bench;
        /* verilator lint_off PINMISSING */
        core dut ();
        initial begin
          $printtimescale;
      `ifdef __ICARUS__
          $printtimescale(dut);
      `endif
          $finish;
        end
      endmodule
    )";
    write("bare.v", bench);
    write("timed.v", directive + bench);
    write("earlier.v", directive);
  }

  /// The timescales of the bench and of the core.
  std::string under_icarus(const std::string& files) const {
    return output_of("iverilog -g2005 -s bench -o bench " + files +
                     " && vvp bench | sed -n 's/^Time scale.* is //p' | paste -sd,");
  }
};

TEST_F(Timescale, TheCoreHasItsOwnInAnyOrderAndPassesItToNoOne) {
  EXPECT_EQ(under_icarus("core.v bare.v"), "1s / 1s,1ns / 1ps\n");
  EXPECT_EQ(under_icarus("bare.v core.v"), "1s / 1s,1ns / 1ps\n");
  EXPECT_EQ(under_icarus("core.v timed.v"), "10us / 1us,1ns / 1ps\n");
  EXPECT_EQ(under_icarus("timed.v core.v"), "10us / 1us,1ns / 1ps\n");
  write("default.f", "+timescale+1ms/1us\n");
  EXPECT_EQ(under_icarus("-f default.f core.v bare.v"), "1ms / 1us,1ns / 1ps\n");
}

TEST_F(Timescale, AMacroLetsAnEarlierOnePassThrough) {
  EXPECT_EQ(under_icarus("-DDCTSIM_INHERIT_TIMESCALE earlier.v core.v bare.v"),
            "10us / 1us,10us / 1us\n");
}

TEST_F(Timescale, VerilatorTakesAnyOrderAndKeepsTheBenchsUnit) {
  for (const std::string files :
       {"core.v bare.v", "bare.v core.v", "core.v timed.v", "timed.v core.v"}) {
    EXPECT_EQ(output_of("verilator --lint-only " + files + " 2>&1"), "");
  }
  output_of("verilator --cc earlier.v core.v bare.v");
  output_of("grep -q 'PRINTTIMESCALE.*\"10us\"' obj_dir/*.cpp");
}

TEST_F(Export, NamesStayNames) {
  SKIP_WITHOUT_PACKAGES("ghdl");
  for (const std::string name : {"2x2 \"$(q)\n*", "module"}) {
    write(name + ".txt", "1 1\n1 -1\n");
  }
  output_of(
      "for file in *.txt; do dctsim export --matrix \"$file\" --out rtl --vectors 1 || exit; done");
  output_of("cd rtl && iverilog dct_module.v dct_2x2_*__.v");
  expect_refusal("dctsim export --name ../up", "cannot name a Verilog module");
  for (const char* name : {"Signal", "a__b", "b_", "X3"}) {
    expect_refusal(fmt::format("dctsim export --language vhdl --name {}", name), "a VHDL entity");
  }
  expect_refusal("dctsim export --language systemc --name delete", "a SystemC module");
  output_of(
      "dctsim export --matrix 2x2* --language vhdl --vectors 1 && ghdl -a --std=08 dct_2x2_q.vhd");
  expect_refusal("dctsim export --name wire", "cannot name a Verilog module");
}

/// A thread that writes at the very instant of the edge is common in users' platforms.
TEST_F(Export, GatedSystemCTakesInputsThatChangeWithTheClock) {
  write("pair.txt", "1 1\n");
  output_of("dctsim export --matrix pair.txt --clock-gating --target osu018 --language systemc");
  write("main.cpp", R"(
    #include "pair.h"
    using namespace sc_core;
    int sc_main(int, char**) {
      sc_signal<bool> clk, rst, in_valid, out_valid;
      sc_signal<sc_dt::sc_int<8>> x0, x1;
      sc_signal<sc_dt::sc_int<9>> y0;
      ::pair core("core");
      core.clk(clk), core.rst(rst), core.in_valid(in_valid), core.out_valid(out_valid);
      core.x0(x0), core.x1(x1), core.y0(y0);
      sc_start(1, SC_NS);
      for (int cycle = 1; cycle < 7 + ::pair::kLatencyCycles; ++cycle) {
        clk = true, in_valid = cycle % 3 == 1, x0 = cycle, x1 = 10;
        sc_start(1, SC_NS);
        clk = false;
        sc_start(1, SC_NS);
        if (out_valid) std::cout << y0.read() << " ";
      }
      return 0;
    })");
  EXPECT_THAT(output_of("c++ -std=c++17 main.cpp -lsystemc -o main && ./main"),
              HasSubstr("11 14 17 "));
}

/// Each word that the files themselves use is tried, and each keyword that only Icarus has.
TEST_F(Export, ANameIsRefusedOrElseCompiles) {
  write("pair.txt", "1 1\n1 -0.5\n");
  output_of(R"sh(
    export="dctsim export --matrix pair.txt --dims 2 --clock-gating --target osu018 --vectors 2"
    $export --language vhdl --name core
    for name in $(sed 's/--.*//' core.vhd | grep -oE '\b[a-z_]+\b' | sort -u); do
      if $export --language vhdl --name $name --out all; then
        ghdl -s --std=08 all/$name.vhd all/${name}_tb.vhd || exit
      fi
    done
    test "$(ls all/*_tb.vhd | wc -l)" -gt 3)sh");
  for (const std::string name : {"bool", "wreal", "wone"}) {
    expect_refusal("dctsim export --name " + name, "cannot name a Verilog module");
  }
  expect_refusal("dctsim export --language vhdl --name TRUE", "cannot name a VHDL entity");
  expect_refusal("dctsim export --language systemc --name kFracBits", "a SystemC module");
}

TEST_F(Export, EachTestbenchRunsAtTheGivenClock) {
  output_of(
      "dctsim export --keep 1 --name core --vectors 9 --clock-ns 7.001 --language "
      "verilog,vhdl,systemc");
  write("watch.v",
        "`timescale 1ps / 1ps\nmodule watch; always @(posedge core_tb.clk) $display(\"%0d\", "
        "$time); endmodule\n");
  const std::string last_period = " | tail -n 2 | xargs | awk '{print $2 - $1}'";
  EXPECT_EQ(
      output_of("iverilog core_tb.v core.v watch.v && ./a.out | grep -x '[0-9]*'" + last_period),
      "7001\n");
  output_of("ghdl -c --std=08 core.vhd core_tb.vhd -r core_tb --vcd=ghdl.vcd");
  const Changes clock = parse_vcd(read("ghdl.vcd")).at("core_tb.clk");
  EXPECT_EQ(clock.rbegin()->first - std::next(clock.rbegin(), 2)->first, 7'001'000) << "in fs";
  write("main.cpp", R"(
    #define DCTSIM_NO_MAIN
    #include "core_tb.cpp"
    int sc_main(int, char**) {
      core_tb("core_vectors.txt").idle(10);
      std::cout << "\n" << sc_core::sc_time_stamp().value() / 10;
      return 0;
    })");
  EXPECT_THAT(output_of("c++ -std=c++17 main.cpp -lsystemc && ./a.out"),
              testing::EndsWith("\n7001"));
}

}  // namespace
}  // namespace dctsim::test
