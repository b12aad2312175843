#include "dctsim/core.h"

#include <gtest/gtest.h>

#include <array>
#include <sstream>

#include "dctsim/commands.h"
#include "models/rtl/kernel.h"
#include "testbenches/tests/support/wired_core.h"
#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {
namespace {

using namespace sc_core;

int count_modules(const sc_object& parent, const std::string& prefix) {
  int count = 0;
  for (const sc_object* child : parent.get_child_objects()) {
    if (dynamic_cast<const sc_module*>(child) != nullptr) {
      count += (std::string(child->basename()).rfind(prefix, 0) == 0 ? 1 : 0) +
               count_modules(*child, prefix);
    }
  }
  return count;
}

using EmbeddedCore = Workspace;

TEST_F(EmbeddedCore, WorksOnAUsersClockAndSignals) {
  prepare_kernel();
  sc_clock clk("clk", 10, SC_NS);
  sc_signal<bool> rst("rst");
  sc_signal<bool> in_valid("in_valid", true);
  sc_signal<bool> out_valid("out_valid");
  sc_vector<sc_signal<std::int64_t>> x("x", 8);
  sc_vector<sc_signal<std::int64_t>> y("y", 4);
  Core core("dct", Design());
  core.clk(clk);
  core.rst(rst);
  core.in_valid(in_valid);
  core.x.bind(x);
  core.out_valid(out_valid);
  core.y.bind(y);
  sc_trace_file* file = sc_create_vcd_trace_file("mine");
  core.trace_nets(file);
  for (int input = 0; input < 8; ++input) {
    x[input].write(input + 1);
  }

  sc_start(25, SC_NS);
  EXPECT_FALSE(out_valid.read());
  sc_start(10, SC_NS);
  EXPECT_TRUE(out_valid.read());
  EXPECT_EQ(y[0].read(), 36);
  EXPECT_EQ(y[1].read(), -15);
  EXPECT_EQ(count_modules(core, "add_") + count_modules(core, "sub_"), 18 + 20);  // With registers.
  EXPECT_NE(sc_find_object("dct.stage1.add_0"), nullptr);
  sc_close_vcd_trace_file(file);
  EXPECT_THAT(read("mine.vcd"), HasSubstr("add_0_q"));
}

TEST_F(EmbeddedCore, WorksAtACoarseResolutionThatIsSetLater) {
  WiredCore pins{Design()};
  sc_set_time_resolution(1, SC_US);
  pins.in_valid.write(true);
  for (int cycle = 1; cycle <= 8; ++cycle) {
    pins.x[0].write(cycle);
    for (const bool level : {false, true}) {
      pins.clk.write(level);
      sc_start(1, SC_US);
    }
    EXPECT_EQ(pins.out_valid.read(), cycle >= 4);
    EXPECT_EQ(pins.y[0].read(), std::max(0, cycle - 3));
  }
}

TEST_F(EmbeddedCore, WarnsOfABlockThatComesTooSoon) {
  DesignOptions options;
  options.dims = 2;
  options.inverse = true;
  const Design design(options);
  ASSERT_EQ(design.matrix().front().size(), 4U);
  ASSERT_EQ(design.idle_cycles(), 4);
  WiredCore pins(design);
  const auto warnings_after = [&](const std::string& valid_bits) {
    for (const char bit : valid_bits) {
      pins.in_valid.write(bit == '1');
      for (const bool level : {false, true}) {
        pins.clk.write(level);
        sc_start(1, SC_NS);
      }
    }
    return sc_report_handler::get_count("/dctsim/idle_cycles");
  };
  EXPECT_EQ(warnings_after("111100001101100001111000"), 0);
  EXPECT_EQ(warnings_after("1"), 1);
}

TEST_F(EmbeddedCore, TracesIntoEachFileThatItIsGivenInTime) {
  WiredCore pins{Design()};
  const std::array files = {sc_create_vcd_trace_file("one"), sc_create_vcd_trace_file("two")};
  for (sc_trace_file* file : files) {
    pins.core.trace_nets(file);
  }
  sc_start(1, SC_NS);
  pins.core.trace_nets(files[0]);
  EXPECT_EQ(sc_report_handler::get_count("/dctsim/trace_nets"), 1);
  std::for_each(files.begin(), files.end(), sc_close_vcd_trace_file);
  EXPECT_THAT(read("one.vcd"), HasSubstr("add_0_q"));
  EXPECT_THAT(read("two.vcd"), HasSubstr("add_0_q"));
}

TEST_F(EmbeddedCore, CommandsThatSimulateNameAResolutionThatTheyCannotUse) {
  sc_set_time_resolution(1, SC_NS);
  for (const char* command : {"sim", "hil"}) {
    std::ostringstream out;
    std::ostringstream err;
    EXPECT_EQ(run_command({command, "--clock-ns", "0.6", "--vcd", "run.vcd"}, out, err), 2);
    EXPECT_THAT(err.str(), HasSubstr("time resolution is 1 ns"));
  }
}

TEST_F(EmbeddedCore, ACommandWritesTheSameWaveformAtAFinerResolution) {
  output_of("dctsim sim --vectors 20 --vcd usual.vcd");
  sc_set_time_resolution(1, SC_FS);
  std::ostringstream out;
  ASSERT_EQ(run_command({"sim", "--vectors", "20", "--vcd", "fine.vcd"}, out, out), 0) << out.str();
  output_of("diff <(sed '1,/^.timescale/d' usual.vcd) <(sed '1,/^.timescale/d' fine.vcd)");
}

TEST_F(EmbeddedCore, ACommandRunsAtACoarseResolutionThatItsClockFits) {
  sc_set_time_resolution(1, SC_NS);
  std::ostringstream out;
  EXPECT_EQ(run_command({"sim", "--clock-ns", "2"}, out, out), 0) << out.str();
}

}  // namespace
}  // namespace dctsim::test
