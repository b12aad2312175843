#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "models/support/text.h"
#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {
namespace {

class HandOff : public Workspace {
 protected:
  std::string pdf_text(const std::string& name) const {
    output_of("pdflatex -interaction=batchmode -halt-on-error " + name + ".tex");
    return output_of("pdftotext " + name + ".pdf -");
  }

  const std::string liberty_ = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";
};

TEST_F(HandOff, TheSaifHasTheCountsOfIcarusUnderTheVerilogsNames) {
  const std::string check =
      "/usr/bin/python3 '" + source_path("testbenches/tests/saif_against_vcd.py") + "'";
  for (const std::string design :
       {"--vectors 200 --stages 5", "--dims 2 --lanes 2 --clock-gating --gaps 3:2 --vectors 48",
        "--encoder grey --frame 16x16 --stalls 0.2"}) {
    output_of("dctsim export --name c --target osu018 " + design);
    output_of("dctsim sim --saif run.saif --target osu018 " + design);
    output_of("iverilog -o bench c_tb.v -f c.f && vvp bench +vcd=run.vcd");
    EXPECT_EQ(output_of(check + (contains(design, "--lanes") ? " 40" : "")), "The counts agree.\n")
        << design;
  }
  output_of("dctsim export --name c --axi-stream --dims 2 --keep 2");
  output_of(
      "dctsim sim --saif run.saif --axi-stream --dims 2 --keep 2 --vectors 1600 --stalls 0.6");
  output_of("iverilog -o bench c_axis_tb.v -f c_axis.f && vvp bench +vcd=run.vcd");
  EXPECT_EQ(output_of(check), "The counts agree.\n");
  output_of("sed -i '/aresetn/s/TC 0/TC 1/' run.saif");
  EXPECT_NE(shell(check).status, 0);
}

TEST_F(HandOff, OpenStaReadsTheConstraintsOnTheKeptNetlist) {
  SKIP_WITHOUT_PACKAGES("qflow-tech-osu018");
  const std::string design = " --dims 2 --keep 2 --clock-gating --target osu018 --vectors 16";
  const double path_ns =
      json_of("dctsim synth --out kept" + design)["measured"]["critical_path_ns"];
  output_of("dctsim export --name c --clock-ns 20" + design);
  write("time.tcl",
        "read_liberty " + liberty_ +
            "\nread_verilog kept/mapped.v\nlink_design core\nread_sdc c.sdc\ncheck_setup\n"
            "report_checks -path_delay max -digits 3 -group_count 1\nexit\n");
  const std::string log = output_of("sta -no_init -no_splash -exit time.tcl 2>&1");
  EXPECT_THAT(log, testing::AllOf(HasSubstr("clock gating setup"), HasSubstr("20.000"),
                                  HasSubstr("slack (MET)"), Not(HasSubstr("Error")),
                                  Not(HasSubstr("Warning"))));
  EXPECT_THAT(read("kept/opensta.log"), HasSubstr(std::to_string(path_ns)));
  output_of("cd kept && yosys -q -s synthesis.ys");
  EXPECT_THAT(read("kept/mapped.v"), HasSubstr(".Q(columns_stage0_x3_q[7])"));
}

TEST_F(HandOff, TheConstraintsAreInNsForALibraryInPs) {
  SKIP_WITHOUT_PACKAGES("qflow-tech-osu018");
  output_of("dctsim synth --out kept --keep 1 --target osu018 --vectors 8");
  output_of("sed 's/time_unit *: *\"1ns\"/time_unit : \"1ps\"/' " + liberty_ + " >ps.lib");
  write(
      "time.tcl",
      "read_liberty ps.lib\nread_verilog kept/mapped.v\nlink_design core\nread_sdc kept/core.sdc\n"
      "set_cmd_units -time ps\nputs [expr {[get_property [get_clocks clk] period] > "
      "1000}]\nexit\n");
  EXPECT_EQ(output_of("sta -no_init -no_splash -exit time.tcl"), "1\n");
}

TEST_F(HandOff, TheKeptNetlistPassesTheTestbench) {
  SKIP_WITHOUT_PACKAGES("qflow-tech-osu018");
  output_of(
      "dctsim synth --out kept --target osu018 --vectors 8 && dctsim export --name core --vectors "
      "50 --clock-ns 20");
  output_of("yosys -q -p 'read_liberty -ignore_miss_func " + liberty_ +
            "; read_verilog kept/mapped.v; hierarchy -top core; write_verilog gates.v'");
  EXPECT_THAT(output_of("iverilog -o bench core_tb.v gates.v && vvp bench"), HasSubstr("PASS"));
  output_of(
      "dctsim synth --out fpga --target ice40 --keep 1 --vectors 8 && test -s "
      "fpga/yosys_netlist.v");
  output_of("cp " + liberty_ + " kept/cells.lib");
  expect_refusal("dctsim synth --out kept --liberty kept/cells.lib --keep 1 --vectors 8",
                 "cells.lib");
}

/// FuseSoC is in no package that the tests can count on, so this does what its Icarus flow does.
TEST_F(HandOff, TheFuseSocCoreNamesAllThatItsSimTargetNeeds) {
  output_of("dctsim export --name c --axi-stream --vectors 20");
  write("run.py", R"(import shutil, subprocess, yaml
core = yaml.safe_load(open("../c_axis.core"))
sim = core["targets"]["sim"]
files = [file for name in sim["filesets"] for file in core["filesets"][name]["files"]]
names = [next(iter(file)) if isinstance(file, dict) else file for file in files]
for name in names:
    shutil.copy("../" + name, ".")
subprocess.run(["iverilog", "-s", sim["toplevel"], *[name for name in names if name[-2:] == ".v"]])
subprocess.run(["vvp", "a.out"])
)");
  EXPECT_THAT(output_of("mkdir away && cd away && /usr/bin/python3 ../run.py"), HasSubstr("PASS"));
}

TEST_F(HandOff, TheFlowGraphComputesItsMatrixAndCompiles) {
  SKIP_WITHOUT_PACKAGES("texlive-latex-extra");
  const std::string trace =
      "/usr/bin/python3 '" + source_path("testbenches/tests/trace_flow_graph.py") + "'";
  for (const std::string design : {"pruned-lodct", "hevc", "bas2008 --graph fewest", "h264"}) {
    output_of("dctsim export --name c --vectors 1 --design " + design);
    const Json listed = json_of("dctsim list --design " + words_in(design).front())["designs"][0];
    EXPECT_EQ(Json::parse(output_of(trace)), listed["matrix"]) << design;
  }
  EXPECT_THAT(pdf_text("c"), testing::AllOf(HasSubstr("x7"), HasSubstr("X7")));
}

TEST_F(HandOff, CurvesCompileAndTheirCsvHasTheMeans) {
  SKIP_WITHOUT_PACKAGES("texlive-latex-extra");
  output_of("convert rose: -colorspace gray rose.png");
  write("a_b%c,d.txt", "1 1 1 1\n1 0.5 -0.5 -1\n");
  const Json study =
      json_of("dctsim image rose.png --design lodct --matrix a_b*.txt --curve --out .");
  EXPECT_THAT(pdf_text("curves"), testing::AllOf(HasSubstr("%c,d"), HasSubstr("exact DCT")));
  const std::vector<std::string> first = split(split(read("curves.csv"), '\n').at(1), ',');
  EXPECT_EQ(std::stod(first.at(3)), study["means"][0]["curve"][0]["psnr_db"]);
}

TEST_F(HandOff, TheHardwareTableMarksTheBestAndTheEstimates) {
  SKIP_WITHOUT_PACKAGES("qflow-tech-osu018 texlive-latex-extra");
  const std::string sweep =
      "dctsim explore --design lodct --keep 1,2 --target osu018 --vectors 16 --table ";
  const std::vector<std::string> rows = split(output_of(sweep + "markdown"), '\n');
  const auto cell = [&](int row, const std::string& title) {
    const std::vector<std::string> titles = split(rows[0], '|');
    const auto column = std::find_if(titles.begin(), titles.end(),
                                     [&](const auto& one) { return contains(one, title); });
    return split(rows.at(row + 2), '|').at(column - titles.begin());
  };
  EXPECT_THAT(cell(0, "Area"), testing::MatchesRegex(R"( \*\*[0-9]+\\\*\*\* )"));
  EXPECT_THAT(cell(1, "Area"), testing::MatchesRegex(R"( [0-9]+\\\* )"));
  EXPECT_THAT(cell(1, "PSNR"), testing::MatchesRegex(R"( \*\*[0-9.]+\*\* )"));
  write("table.tex", "\\documentclass{standalone}\\begin{document}" +
                         output_of(sweep + "latex --synth") + "\\end{document}");
  EXPECT_THAT(pdf_text("table"),
              testing::AllOf(HasSubstr("Measured by"), Not(HasSubstr("Estimated"))));
  EXPECT_THAT(output_of("pdffonts table.pdf"), Not(HasSubstr("Type 3")));
  EXPECT_THAT(output_of("dctsim explore --design rdct,sdct --objectives psnr --table markdown"),
              HasSubstr("in every objective: sdct."));
  expect_refusal(sweep + "latex --min-psnr 99", "no design meets the limits");
}

}  // namespace
}  // namespace dctsim::test
