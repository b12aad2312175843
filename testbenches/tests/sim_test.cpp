#include <nlohmann/json.hpp>

#include "testbenches/tests/support/workspace.h"
#include "tools/cli/command.h"

namespace dctsim::test {
namespace {

using Sim = Workspace;
using testing::ElementsAre;

TEST_F(Sim, RunsThePapersExperimentByDefault) {
  const Json report = json_of("dctsim sim");
  EXPECT_EQ(report["schema"], 1);
  EXPECT_EQ(report["design"]["name"], "pruned-lodct");
  EXPECT_EQ(report["design"]["latency_cycles"], 4);
  EXPECT_EQ(report["design"]["register_bits"], 263);
  EXPECT_EQ(report["run"]["engine"], "systemc");
  EXPECT_EQ(report["run"]["results"], 10000);
  EXPECT_EQ(report["run"]["cycles"], 10004);
  EXPECT_EQ(report["run"]["mismatches"], 0);
  EXPECT_EQ(report["estimate"]["luts"], 158);
  EXPECT_EQ(report["estimate"]["flip_flops"], 263);
  EXPECT_EQ(report["estimate"]["samples_per_s"],
            8e6 * report["estimate"]["fmax_mhz"].get<double>());
  EXPECT_EQ(shell("dctsim sim").err, "");
}

TEST_F(Sim, BothEnginesGiveTheSameReportAndFile) {
  Json rtl = json_of("dctsim sim --design h264 --vectors 3000 --gaps 5:2 --output a.csv");
  const Json fast =
      json_of("dctsim sim --design h264 --vectors 3000 --gaps 5:2 --output b.csv --engine fast");
  EXPECT_EQ(rtl["run"]["cycles"], 3000 + 2 * 599 + rtl["design"]["latency_cycles"].get<int>());
  rtl["run"]["engine"] = "fast";
  EXPECT_EQ(rtl, fast);
  EXPECT_EQ(read("a.csv"), read("b.csv"));
}

TEST_F(Sim, WritesExactResultsForAUsersMatrixAndVectors) {
  write("mine.csv", "1,1,1\n3/8,0,-0.5\n0,0,0\n-1,-1,0\n");
  write("vectors.txt", "1 2 3\n-128 127 -1\n");
  output_of("dctsim sim --matrix mine.csv --input - --output results.csv <vectors.txt");
  EXPECT_EQ(read("results.csv"), "6,-1.125,0,-3\n-2,-47.5,0,1\n");
}

TEST_F(Sim, APlantedFaultExitsOne) {
  for (const std::string engine : {"systemc", "fast"}) {
    const Exit exit = shell("dctsim sim --fault add_0 --engine " + engine);
    EXPECT_EQ(exit.status, 1);
    EXPECT_THAT(exit.err,
                testing::ContainsRegex("cycle 4, output y0: expected -?[0-9]+, found -?[0-9]+"));
  }
}

TEST_F(Sim, PowerFollowsTheTogglesOfTheRun) {
  const Json still =
      json_of("yes 1,2,3,4,5,6,7,8 | head -n 500 | dctsim sim --input -")["estimate"];
  const Json noise = json_of("dctsim sim --vectors 500")["estimate"];
  EXPECT_LT(2 * still["dynamic_mw_per_mhz"].get<double>(), noise["dynamic_mw_per_mhz"]);
}

TEST_F(Sim, APhotographRunsColumnByColumn) {
  SKIP_WITHOUT_IMAGES();
  const Json run =
      json_of("dctsim sim --design pruned-mrdct --image \"$DCTSIM_IMAGE_DIR/4.2.07.tiff\"")["run"];
  EXPECT_EQ(run["vectors"], 512 * 512 / 8);
  EXPECT_EQ(run["mismatches"], 0);
}

TEST_F(Sim, AnImageIsCutIntoBlocksWithItsEdgeRepeated) {
  write("identity.txt", "1 0\n0 1\n");
  write("tiny.pgm", "P2 3 3 255  128 129 130  131 132 133  0 254 255\n");
  output_of("dctsim sim --matrix identity.txt --image tiny.pgm --output out.csv");
  EXPECT_EQ(read("out.csv"), "0,3\n1,4\n2,5\n2,5\n-128,-128\n126,126\n127,127\n127,127\n");
}

TEST_F(Sim, MemoryDoesNotGrowWithTheRun) {
  const auto peak_kib = [&](const std::string& options) {
    return std::stoi(output_of("ASAN_OPTIONS=quarantine_size_mb=0 env time -f %M dctsim sim " +
                               options + " 2>&1 >/dev/null"));
  };
  EXPECT_LT(peak_kib("--vectors 100000"), peak_kib("--vectors 2000") + 2000);
  EXPECT_LT(peak_kib("--engine fast --vectors 1e6 --output /dev/null"),
            peak_kib("--engine fast --vectors 2000") + 2000);
}

TEST_F(Sim, RefusesBadOptions) {
  expect_refusal("dctsim", "no command");
  expect_refusal("dctsim simm", "Did you mean 'sim'?");
  expect_refusal("dctsim sim --widht 8", "Did you mean '--width'?");
  expect_refusal("dctsim sim --width 33", "--width must be a whole number from 2 to 32, not '33'");
  expect_refusal("dctsim sim --width", "--width");
  expect_refusal("dctsim sim --vectors -5", "--vectors");
  expect_refusal("dctsim sim --keep 5", "--keep must be from 1 to 4");
  expect_refusal("dctsim sim --stages 0", "--stages");
  expect_refusal("dctsim sim --clock-ns nan", "--clock-ns");
  expect_refusal("dctsim sim --engine slow", "systemc, fast");
  expect_refusal("dctsim sim --input a --image b", "cannot go with");
  expect_refusal("dctsim sim --vcd-cycles 0:5", "needs --vcd");
  expect_refusal("dctsim sim --fault nothing", "names none of this design's adders");
  expect_refusal("dctsim sim stray", "takes only options");
}

TEST_F(Sim, RefusesBadFilesAndNamesThePlace) {
  const auto refuse_vectors = [&](const std::string& content, const std::string& message) {
    write("v.txt", content);
    expect_refusal("dctsim sim --matrix m.txt --input v.txt", message);
  };
  write("m.txt", "1 1\n1 -1\n");
  refuse_vectors("1 2\n3\n", "v.txt, line 2, column 2: this row has 1 value");
  refuse_vectors("1 2\n3 4.5\n", "line 2, column 2: '4.5' is a fraction");
  refuse_vectors("1 2\n200 4\n", "--width 9 or --unsigned would fit it");
  refuse_vectors("1 2 3 4 5\n1 2 3 4 5\n", "stored as columns");
  refuse_vectors("x0 x1\n", "holds no vectors");
  write("m.txt", "1 1\n1 0.3\n");
  expect_refusal("dctsim sim --matrix m.txt",
                 "m.txt, line 2, column 2: '0.3' is not a binary fraction");
  expect_refusal("dctsim sim --matrix absent.txt", "cannot read absent.txt: No such file");
  expect_refusal("dctsim sim --image m.txt", "m.txt is not a PNG");
}

TEST_F(Sim, AFailedRunLeavesExistingFilesAlone) {
  write("out.csv", "precious");
  write("run.vcd", "precious");
  output_of("(yes 1,2,3,4,5,6,7,8 | head -n 5000; echo oops) >v.txt");
  expect_refusal("dctsim sim --input v.txt --output out.csv --vcd run.vcd", "line 5001");
  expect_refusal("ulimit -f 8; dctsim sim --output out.csv", "cannot write out.csv");
  expect_refusal("ulimit -f 8; dctsim sim --vcd run.vcd", "cannot write run.vcd");
  expect_refusal("dctsim sim --input v.txt --output ./v.txt", "both an input and an output");
  expect_refusal("dctsim sim --output /dev/full", "No space left");
  expect_refusal("dctsim sim >/dev/full", "standard output");
  EXPECT_EQ(
      shell("timeout --preserve-status -s INT 1 dctsim sim --vectors 1e12 --output out.csv").status,
      130);
  EXPECT_EQ(read("out.csv"), "precious");
  EXPECT_EQ(read("run.vcd"), "precious");
  EXPECT_THAT(files_here(), ElementsAre("out.csv", "run.vcd", "v.txt"));
}

TEST_F(Sim, ALongRunShowsProgressOnATerminal) {
  const Exit exit = shell("script -qc 'timeout 3 dctsim sim --vectors 1e12' /dev/null");
  EXPECT_THAT(exit.out, HasSubstr("of 1,000,000,000,000 vectors"));
}

TEST_F(Sim, OptionsComeFromAConfigFileAndTheCommandLineWins) {
  write("study.conf",
        "# A study\r\ndesign = mrdct\r\nwidth=12 # bits\r\nunsigned = true\r\ninverse = no\r\n");
  const Json design = json_of("dctsim sim --config study.conf --width 10 --vectors 5")["design"];
  EXPECT_EQ(design["name"], "mrdct");
  EXPECT_EQ(design["width"], 10);
  EXPECT_EQ(design["unsigned"], true);
  EXPECT_EQ(design["inverse"], false);
  write("study.conf", "output =\u00a0\"run #1.csv\"\t# quoted\n");
  output_of("dctsim sim --config study.conf --vectors 5 && test -s 'run #1.csv'");
  write("study.conf", "\nwidht = 3\n");
  expect_refusal("dctsim sim --config study.conf", "study.conf, line 2");
}

TEST_F(Sim, EveryCommandsHelpHasAnExample) {
  for (const cli::Command& command : cli::commands()) {
    EXPECT_THAT(output_of("dctsim " + command.name + " --help"),
                testing::ContainsRegex("Examples?\n  dctsim " + command.name));
  }
}

TEST_F(Sim, ListShowsComputedCosts) {
  EXPECT_EQ(json_of("dctsim list --keep 1")["designs"].size(), 52U);
  EXPECT_EQ(json_of("dctsim list --design mrdct --keep 6")["designs"][0]["adders"], 12);
  EXPECT_THAT(output_of("dctsim list --design lodct"),
              testing::ContainsRegex("lodct +8x8 +24 .* 8.3902 +88.7023"));
}

TEST_F(Sim, ThroughputPowerAndEnergyAgreeThroughGaps) {
  const std::string run = "dctsim sim --engine fast --dims 2 --target sky130 --clock-ns 108.5";
  const Json estimate = json_of(run + " --gaps 1:7")["estimate"];
  const double a_sample_a_clock = 1e9 / 108.5;
  EXPECT_NEAR(estimate["samples_per_s"].get<double>() / a_sample_a_clock, 1, 1e-3);
  EXPECT_NEAR(estimate["peak_samples_per_s"].get<double>() / a_sample_a_clock, 8, 1e-9);
  const double milliwatts =
      1e-9 * estimate["energy_pj_per_block"].get<double>() * estimate["blocks_per_s"].get<double>();
  EXPECT_NEAR(estimate["dynamic_mw"].get<double>() / milliwatts, 1, 1e-9);
  EXPECT_THAT(output_of(run + " --gaps 1:7"), HasSubstr("idle cycles"));
  EXPECT_THAT(output_of(run), Not(HasSubstr("idle cycles")));
}

}  // namespace
}  // namespace dctsim::test
