// Exports in users' own tool flows, with none of the options or steps of our reference flows.

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "models/support/text.h"
#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {
namespace {

/// An SRAM macro at its least helpful: its output is unknown unless the last edge read a word that
/// it did not also write. It acts at the falling edge, as OpenRAM's model does.
constexpr const char* kVerilogSram = R"(
module sram (
  input clk, write, read, input [11:0] write_address, read_address, input [63:0] data,
  output reg [63:0] q);
  reg [63:0] words [0:4095];
  reg [63:0] word;
  always @(posedge clk) begin
    word = read && !(write && write_address == read_address) ? words[read_address] : 64'bx;
    if (write) words[write_address] = data;
    q <= 64'bx;
  end
  always @(negedge clk) q <= word;
endmodule
)";

/// The same, as a later architecture of an entity, which takes the place of the first.
constexpr const char* kVhdlSram = R"(
architecture sram of {} is begin
  process (clk)
    type memory is array (0 to 2 ** read_address'length - 1) of unsigned(q'range);
    variable words : memory;
  begin
    if rising_edge(clk) then
      q <= (others => 'X');
      if read = '1' and not (write = '1' and write_address = read_address) then
        q <= words(to_integer(read_address));
      end if;
      if write = '1' then words(to_integer(write_address)) := data; end if;
    end if;
  end process;
end architecture;
)";

class UserFlows : public Workspace {
 protected:
  void export_as_c(const std::string& options) const {
    output_of("dctsim export --name c --language verilog,vhdl " + options);
  }

  /// The carries of `c.v` that have one net on both inputs.
  int twin_carries() const {
    output_of("yosys -q -p 'read_verilog c.v; synth_ice40 -top c; json -o c.json c'");
    const Json netlist = Json::parse(read("c.json"));
    int carries = 0;
    int twins = 0;
    for (const Json& cell : netlist["modules"]["c"]["cells"]) {
      if (cell["type"] == "SB_CARRY") {
        const Json& pins = cell["connections"];
        ++carries;
        twins += pins["I0"] == pins["I1"] && pins["I0"][0].is_number() ? 1 : 0;
      }
    }
    EXPECT_GT(carries, 0);
    return twins;
  }

  /// Runs the testbenches of a module, with each of its macros replaced by the models above.
  void expect_to_pass_on_srams(const std::string& top, const std::string& core, int macros) const {
    const std::vector<std::string> entities = words_in(
        output_of("sed -n 's/^entity \\(.*_macro\\) is/\\1/p' " + top + ".vhd | xargs echo -n"));
    EXPECT_THAT(entities, testing::SizeIs(macros));
    std::string vhdl = read(top + ".vhd");
    for (const std::string& entity : entities) {
      vhdl += fmt::format(kVhdlSram, entity);
    }
    write("sram.vhd", vhdl);
    EXPECT_THAT(output_of(fmt::format("ghdl -c --std=08 {0} sram.vhd {1}_tb.vhd -r {1}_tb",
                                      core.empty() ? "" : core + ".vhd", top)),
                HasSubstr("PASS"));

    const std::string instance =
        "sram sram (clk, write, read, write_address, read_address, data, q);";
    output_of(fmt::format(
        "sed -i '/^module .*_macro /,/^endmodule/ {{ /ram_style/,/assign q/c {}\n}}' {}.v",
        instance, top));
    write("sram.v", kVerilogSram);
    const std::string bench =
        fmt::format("iverilog -o bench {0}_tb.v -f {0}.f sram.v && vvp bench", top);
    EXPECT_THAT(output_of(bench), HasSubstr("PASS"));
    write(top + ".v", replaced(read(top + ".v"), "has_read ? word : held", "word"));
    EXPECT_THAT(shell(bench).out, HasSubstr("FAIL")) << "the model must need the wrapper";
  }

  void expect_clean_lint(const std::string& verilator) const {
    for (const std::string options :
         {"", "--design hevc4 --dims 2 --lanes 2 --clock-gating --target osu018",
          "--encoder grey --frame 16x8 --target ice40",
          "--encoder colour --frame 32x8 --design hevc --quantiser multiply --target sky130"}) {
      export_as_c("--vectors 16 " + options);
      output_of(verilator + " --lint-only -Wall c.v");
      output_of(verilator + " --lint-only -Wall --timing c_tb.v c.v");
    }
    export_as_c("--vectors 8 --axi-stream --dims 2 --target sky130");
    output_of(verilator + " --lint-only -Wall -f c_axis.f");
  }
};

TEST_F(UserFlows, WhatGhdlSynthesisesOfAnEncoderGivesItsFile) {
  // Six rows bring the queue, and tables whose only ones are in their first word.
  for (const std::string options :
       {"grey --design lodct --keep 6 --target ice40", "colour --target sky130 --clock-gating"}) {
    export_as_c("--frame 32x16 --stalls 0.3 --encoder " + options);
    output_of("ghdl --synth --std=08 --latches --out=verilog c.vhd -e c >c.v");
    EXPECT_THAT(output_of("iverilog -o bench c_tb.v c.v && vvp bench"), HasSubstr("PASS"));
  }
}

TEST_F(UserFlows, NoIce40CarryHasOneNetOnBothInputs) {
  // Equal signs; and equal low bits, which reach their adder through two others.
  write("sign.txt", "5 0\n0 9\n");
  write("low.graph", "a = x0 + (x1 << 2)\nb = x0 - (x2 << 2)\nc = a + b\ny0 = c\n");
  for (const std::string options : {"--matrix sign.txt", "--graph-file low.graph --stages 2",
                                    "--design hevc4 --lanes 1 --width 4"}) {
    export_as_c("--target ice40 --vectors 40 " + options);
    EXPECT_THAT(output_of("iverilog -o bench c_tb.v c.v && vvp bench"), HasSubstr("PASS"));
    EXPECT_EQ(twin_carries(), 0) << options;
    output_of("ghdl --synth --std=08 --out=verilog c.vhd -e c >c.v");
    EXPECT_THAT(output_of("iverilog -o bench c_tb.v c.v && vvp bench"), HasSubstr("PASS"));
    EXPECT_EQ(twin_carries(), 0) << options << " in VHDL";
  }
}

TEST_F(UserFlows, AnEncoderWorksOnSramsThatHoldNothing) {
  export_as_c("--encoder grey --design lodct --frame 32x16 --stalls 0.5 --target sky130");
  expect_to_pass_on_srams("c", "", 3);
}

TEST_F(UserFlows, AStreamsFifoWorksOnSramsThatForwardNothing) {
  export_as_c(
      "--axi-stream --design hevc --keep 1 --width 32 --stages 40 --vectors 8 --target sky130");
  expect_to_pass_on_srams("c_axis", "c", 1);
}

TEST_F(UserFlows, VerilatorHasNoWarning) {
  expect_clean_lint("verilator");
}

TEST_F(UserFlows, ANewerVerilatorHasNoWarning) {
  if (std::getenv("DCTSIM_NEW_VERILATOR_DIR") == nullptr) {
    GTEST_SKIP() << "set DCTSIM_NEW_VERILATOR_DIR to a folder that has Verilator 5.052 or later";
  }
  const std::string newer = "\"$DCTSIM_NEW_VERILATOR_DIR/verilator\"";
  ASSERT_NE(output_of(newer + " --version"), output_of("verilator --version"));
  expect_clean_lint(newer);
}

}  // namespace
}  // namespace dctsim::test
