#include <nlohmann/json.hpp>

#include "models/estimator/critical_path.h"
#include "models/estimator/fitting.h"
#include "models/support/fail.h"
#include "models/support/text.h"
#include "testbenches/tests/support/designs.h"
#include "testbenches/tests/support/workspace.h"
#include "tools/export/design_module.h"
#include "tools/export/printers.h"
#include "tools/synthesis/flow.h"
#include "tools/synthesis/training_set.h"

namespace dctsim::test {
namespace {

using Synthesis = Workspace;

/// The figures are those of an independent event-driven simulator: um^2, ns and pJ for a vector.
TEST_F(Synthesis, TheCmosFlowRepeatsIndependentFigures) {
  SKIP_WITHOUT_PACKAGES("qflow-tech-osu018");
  SKIP_WITHOUT_CELLS();
  const std::vector<std::tuple<std::string, double, double, double>> references = {
      {"--target osu018", 49630, 1.790, 120.1},
      {"--target osu018 --width 16 --stages 1", 71140, 4.415, 212.0},
      {"--target nangate45 --design pruned-mrdct", 1598, 0.551, 4.181},
      {"--liberty \"$DCTSIM_CELLS_DIR\"/sg13g2/*.lib", 19560, 1.610, 15.28}};
  for (const auto& [options, area, path, energy] : references) {
    const Json measured = json_of("dctsim synth --vectors 300 " + options)["measured"];
    EXPECT_NEAR(measured["area_um2"].get<double>() / area, 1, 0.01) << options;
    EXPECT_NEAR(measured["critical_path_ns"].get<double>() / path, 1, 0.01) << options;
    EXPECT_NEAR(1000 * measured["dynamic_mw_per_mhz"].get<double>() / energy, 1, 0.02) << options;
  }
}

TEST_F(Synthesis, ALibraryMayBeGzippedSplitAndNamedOtherwise) {
  SKIP_WITHOUT_PACKAGES("qflow-tech-osu018");
  const std::string run = "dctsim synth --keep 2 --vectors 40 ";
  const Json whole = json_of(run + "--target osu018")["measured"];
  const std::string text =
      replaced(read(load_target("osu018").library.files.front()), "cell (", "cell (my.");
  const std::size_t first = text.find("cell (");
  const std::size_t middle = text.find("cell (my.INVX1");
  write("a.lib", text.substr(0, middle) + "}");
  write("b.lib", text.substr(0, first) + text.substr(middle));
  const Exit parts = shell("gzip b.lib; " + run + "--liberty a.lib --liberty b.lib.gz --json");
  EXPECT_THAT(parts.err, HasSubstr("fitted to other files"));
  const Json measured = Json::parse(parts.out)["measured"];
  for (const char* figure : {"area_um2", "critical_path_ns", "dynamic_mw_per_mhz"}) {
    EXPECT_NEAR(measured[figure].get<double>() / whole[figure].get<double>(), 1, 0.05) << figure;
  }
  EXPECT_GT(json_of(run + "--target osu018 --dont-use 'X*OR*'")["measured"]["area_um2"],
            whole["area_um2"]);
  expect_refusal(run + "--liberty b.lib.gz", "no usable cell with an ff group");
  expect_refusal("head -c 999 b.lib.gz >cut.gz; " + run + "--liberty cut.gz", "damaged gzip");
}

TEST_F(Synthesis, GatesThatGiveAWrongWordGiveNoFigure) {
  SKIP_WITHOUT_PACKAGES("qflow-tech-osu018");
  DesignOptions options;
  options.matrix = {{1, 1}};
  const Architecture design = Design(options).architecture();
  const auto flow = cmos_flow(liberty::Library::read(load_target("osu018").library.files, {}));
  const Module module = module_of(design, Job::kModule);
  Job job{module, verilog_of(module), {}, [](const std::string&) {}};
  for (const Words& outputs : {Words{0, 0}, Words{0, 0}, Words{1, 8}}) {
    job.cycles.push_back({{0, 1, 5, 3}, outputs});
  }
  EXPECT_GT(flow->measure(job).figures.at("dynamic_mw_per_mhz"), 0);
  job.verilog = replaced(job.verilog, "} + {", "} - {");
  EXPECT_THROW(flow->measure(job), CheckFailed);
}

TEST_F(Synthesis, ASampleOfTheAccuracyStudyKeepsItsLimits) {
  SKIP_WITHOUT_PACKAGES("qflow-tech-osu018");
  SKIP_WITHOUT_IMAGES();
  SKIP_WITHOUT_CELLS();
  const std::string study = "python3 '" + source_path("testbenches/benchmarks/accuracy.py") +
                            "' \"$DCTSIM_IMAGE_DIR\" --program \"$(command -v dctsim)\" --lean 0 "
                            "--folded 0 --encoders 0 --adders 1 --mapping area ";
  EXPECT_THAT(output_of(study + "--designs 3 --target nangate45,ice40,virtex5"),
              HasSubstr("| `ice40` |  | "));

  Target wrong = load_target("osu018");
  wrong.area["area_um2"][kRegisterBits] *= 2;
  write("wrong.json", target_text(wrong));
  const Exit missed = shell(study + "--designs 1 --target wrong.json --data errors.csv");
  EXPECT_EQ(missed.status, 1);
  EXPECT_THAT(missed.out, HasSubstr("\\*"));
  EXPECT_THAT(read("errors.csv"), HasSubstr("missed"));
}

TEST_F(Synthesis, ASmallCalibrationResumesAndGivesATarget) {
  SKIP_WITHOUT_PACKAGES("qflow-tech-osu018");
  const std::string command = "dctsim calibrate --designs 8 --out mine.json --liberty " +
                              load_target("osu018").library.files.front();
  const std::string kept = "ls \"$XDG_CACHE_HOME\"/dctsim/*/*.json";
  output_of(command + " & until " + kept + " || ! kill -0 $!; do sleep 0.1; done; kill $!; wait");
  const Exit resumed = shell(command + " --json");
  EXPECT_THAT(resumed.err, HasSubstr("Resuming"));
  EXPECT_LT(Json::parse(resumed.out)["held_out_errors"]["area_um2"]["mean"], 0.2);
  EXPECT_NE(shell(kept).status, 0);
  const Json report = json_of("dctsim synth --target mine.json --vectors 100");
  EXPECT_NEAR(report["error"]["area_um2"].get<double>(), 0, 0.2);
  EXPECT_THAT(report["estimate"]["trust"]["area"].get<std::string>(), HasSubstr("6 held-out"));
}

TEST_F(Synthesis, OnAnIce40CuttingEightBitsGainsNothingAndLargeDesignsAreTold) {
  const auto report = [&](const std::string& options) {
    return json_of("dctsim sim --engine fast --target ice40 " + options)["estimate"];
  };
  const double three = report("--stages 3")["fmax_mhz"];
  EXPECT_NEAR(three / 225, 1, 0.1);
  EXPECT_NEAR(report("--stages 1")["fmax_mhz"].get<double>() / 119, 1, 0.1);
  EXPECT_NEAR(report("--stages 6")["fmax_mhz"].get<double>() / three, 1, 0.05);
  EXPECT_THAT(
      shell("dctsim sim --engine fast --target ice40 --design hevc --dims 2 --width 32").err,
      HasSubstr("does not fit the part"));
}

TEST_F(Synthesis, AnIce40RoutesTwinCarriesAndMorePortsThanPins) {
  write("t.txt", "6 4 2 -2 -4 -6\n5 0 -5 -5 0 5\n");
  const Json report = json_of("dctsim synth --target ice40 --matrix t.txt --width 32 --stages 1");
  EXPECT_EQ(report["measured"]["flip_flops"], report["design"]["register_bits"]);
  EXPECT_NEAR(report["error"]["logic_cells"].get<double>(), 0, 0.1);
}

TEST_F(Synthesis, SmallProcessesGetSmallUnitsAndAreaTimeIsTheirProduct) {
  EXPECT_THAT(output_of("dctsim sim --target asap7"),
              testing::AllOf(HasSubstr(" fJ dynamic"), HasSubstr("uW/MHz")));
  const Json estimate = json_of("dctsim sim --target asap7")["estimate"];
  const double path = estimate["critical_path_ns"];
  EXPECT_DOUBLE_EQ(estimate["area_time"], estimate["area_um2"].get<double>() * path);
  EXPECT_DOUBLE_EQ(estimate["area_time2"], estimate["area_um2"].get<double>() * path * path);
}

TEST_F(Synthesis, PowerTracksTheGatesOnAPhotographAndOnNoise) {
  SKIP_WITHOUT_PACKAGES("qflow-tech-osu018");
  SKIP_WITHOUT_IMAGES();
  const Json noise = json_of("dctsim synth --target osu018");
  const Json photo =
      json_of("dctsim synth --target osu018 --image \"$DCTSIM_IMAGE_DIR/4.2.07.tiff\"");
  const char* power = "dynamic_mw_per_mhz";
  EXPECT_LT(photo["estimate"][power].get<double>(), 0.9 * noise["estimate"][power].get<double>());
  EXPECT_NEAR(noise["error"][power].get<double>(), 0, 0.1);
  EXPECT_NEAR(photo["error"][power].get<double>(), 0, 0.1);
}

TEST_F(Synthesis, EightStagesClockTwiceAsFastAsThree) {
  SKIP_WITHOUT_PACKAGES("qflow-tech-osu018");
  const auto path_ns = [&](const std::string& stages) {
    return json_of("dctsim synth --target osu018 --width 16 --vectors 8 --stages " +
                   stages)["measured"]["critical_path_ns"]
        .get<double>();
  };
  EXPECT_GE(path_ns("3") / path_ns("8"), 2);
}

TEST_F(Synthesis, CopesWithAwkwardPathsAndLeavesNothingBehind) {
  SKIP_WITHOUT_PACKAGES("qflow-tech-osu018");
  const Target target = load_target("osu018");
  const std::string folder = "it's a \"$b\"; c";
  write("name", folder);
  output_of("mkdir \"$(<name)\" && cp '" + target.library.files.front() + "' \"$(<name)\"");
  const std::string command = R"sh(TMPDIR="$(<name)" dctsim synth --target osu018 --keep 1 )sh"
                              R"sh(--liberty "$(<name)"/*.lib)sh";
  EXPECT_THAT(output_of(command + " --vectors 8"), HasSubstr("Critical path"));
  EXPECT_EQ(shell("timeout --foreground -s INT 3 env " + command + " --vectors 1000000").status,
            124);
  EXPECT_EQ(output_of("ls -A \"$(<name)\" | wc -l"), "1\n");
  EXPECT_EQ(output_of("ls -l /proc/*/cwd 2>/dev/null | grep -cF \"$PWD/$(<name)\" || true"), "0\n");
}

TEST_F(Synthesis, NamesThePackageOfAMissingTool) {
  SKIP_WITHOUT_PACKAGES("qflow-tech-osu018");
  const std::string bare = "program=$(command -v dctsim); PATH=$PWD \"$program\" ";
  expect_refusal(bare + "synth", "install the package yosys");
  expect_refusal("ln -s \"$(command -v yosys)\" .; " + bare + "synth --target osu018",
                 "install the package opensta");
  expect_refusal("dctsim calibrate --liberty absent.lib --cells absent.v --out t.json",
                 "cannot read absent.lib");
}

TEST_F(Synthesis, TheBreakdownsAddUpAndGlitchesCost) {
  const Json estimate = json_of("dctsim sim --engine fast --target osu018 --dims 2")["estimate"];
  for (const char* breakdown : {"by_stage", "by_kind"}) {
    for (const char* figure : {"area_um2", "dynamic_mw_per_mhz"}) {
      double sum = 0;
      for (const Json& share : estimate[breakdown]) {
        sum += share[figure].get<double>();
      }
      EXPECT_NEAR(sum / estimate[figure].get<double>(), 1, 1e-9);
    }
  }
  const auto adders = [&](const std::string& stages) {
    return json_of("dctsim sim --engine fast --target osu018 --stages " +
                   stages)["estimate"]["by_kind"][1]["dynamic_mw_per_mhz"]
        .get<double>();
  };
  EXPECT_GT(adders("1"), 1.2 * adders("3"));
}

TEST_F(Synthesis, ATargetFileOfVersionOneOpensAndABadOneIsRefused) {
  const std::string text = read(source_path("testbenches/tests/data/target_v1.json"));
  const Json stored = Json::parse(text);
  const Json again = Json::parse(target_text(parse_target(text, "t")));
  for (const char* part : {"area", "energy_pj", "leakage_mw"}) {
    for (const Json& change : Json::diff(stored[part], again[part])) {
      EXPECT_EQ(change["op"], "add") << change;
    }
  }
  EXPECT_EQ(again["delays_ns"]["carry_to_sum"], stored["delays_ns"]["carry_to_sum"]);
  write("old.json", text);
  EXPECT_THAT(output_of("dctsim sim --target old.json"), HasSubstr("from the older flow"));
  const auto refusal = [&](const std::string& from, const std::string& to) {
    return error_of([&] { parse_target(replaced(text, from, to), "t"); });
  };
  EXPECT_THAT(refusal("\"version\": 1", "\"version\": 5"), HasSubstr("needs a newer dctsim"));
  EXPECT_THAT(refusal("carry_to_sum", "carry"),
              HasSubstr("at delays_ns: the key 'carry_to_sum' is missing"));
  EXPECT_THAT(refusal("0.268", "0.001"), HasSubstr("must add up to at least 0.002"));
  EXPECT_THAT(refusal("full_bits", "ful_bits"), HasSubstr("'ful_bits' is not a feature"));
  EXPECT_THAT(refusal("\"name\":", "\"name\""), HasSubstr("line 4"));
}

TEST_F(Synthesis, ADamagedOrOutdatedCacheEntryIsMeasuredAgain) {
  SKIP_WITHOUT_PACKAGES("qflow-tech-osu018");
  const std::string run =
      "dctsim synth --keep 1 --width 2 --vectors 8 --target osu018 --cache kept";
  const std::string first = output_of(run);
  EXPECT_THAT(shell(run).err, Not(HasSubstr("Synthesising")));
  EXPECT_EQ(output_of("truncate -s 40 kept/*; " + run), first);
  EXPECT_THAT(shell(run).err, Not(HasSubstr("Synthesising")));
  for (const std::string tool : {"yosys", "sta"}) {
    output_of("mkdir " + tool);
    write(fmt::format("{0}/{0}", tool),
          fmt::format("#!/bin/sh\necho newer\nPATH=${{PATH#*:}} exec {} \"$@\"\n", tool));
    const Exit exit = shell(fmt::format("chmod +x {0}/{0}; PATH=$PWD/{0}:$PATH {1}", tool, run));
    EXPECT_THAT(exit.err, HasSubstr("Synthesising")) << tool;
  }
}

TEST_F(Synthesis, ALatchMayInvertTwiceAndIsNeverFree) {
  SKIP_WITHOUT_PACKAGES("qflow-tech-osu018");
  const std::string text = read(load_target("osu018").library.files.front());
  const std::size_t start = text.find("cell (LATCH)");
  const std::string latch = text.substr(start, text.find("cell (", start + 1) - start);
  const std::string inverted = replaced(replaced(latch, "data_in : \"D\"", "data_in : \"!D\""),
                                        "function : \"DS0000\"", "function : \"P0000\"");
  ASSERT_THAT(inverted, testing::AllOf(HasSubstr("\"!D\""), HasSubstr("\"P0000\"")));
  write("inverted.lib", replaced(text, latch, replaced(inverted, "area : 0", "area : 56")));

  const std::string run =
      "dctsim synth --keep 1 --width 2 --vectors 8 --target osu018 --clock-gating";
  const Exit plain = shell(run + " --json");
  EXPECT_THAT(
      plain.err,
      HasSubstr("cell 'LATCH': its area is 0, so a clock gate's latch counts as 64.0 um^2"));
  const int gates = 4;
  EXPECT_DOUBLE_EQ(
      json_of(run + " --liberty inverted.lib")["measured"]["area_um2"],
      Json::parse(plain.out)["measured"]["area_um2"].get<double>() - gates * (64 - 56));
}

TEST_F(Synthesis, ANewerYosysRunsEveryFlow) {
  SKIP_WITHOUT_PACKAGES("qflow-tech-osu018");
  if (std::getenv("DCTSIM_NEW_YOSYS_DIR") == nullptr) {
    GTEST_SKIP() << "set DCTSIM_NEW_YOSYS_DIR to a folder that has Yosys 0.69 or later";
  }
  const std::string newer = "PATH=$DCTSIM_NEW_YOSYS_DIR:$PATH ";
  ASSERT_NE(output_of(newer + "yosys -V"), output_of("yosys -V"));
  for (const auto& [options, area] : {std::pair("osu018 --clock-gating", "area_um2"),
                                      {"ice40", "logic_cells"},
                                      {"virtex5", "luts"}}) {
    const Json report = json_of(newer + "dctsim synth --keep 2 --vectors 8 --target " + options);
    EXPECT_NEAR(report["error"]["flip_flops"].get<double>(), 0, 0.02) << options;
    EXPECT_NEAR(report["error"][area].get<double>(), 0, 0.15) << options;
  }
  const Json fit = json_of(newer + "dctsim calibrate --designs 8 --out t.json --liberty " +
                           load_target("osu018").library.files.front());
  EXPECT_LT(fit["held_out_errors"]["area_um2"]["mean"], 0.2);
}

TEST(Fitting, RecoversPlantedWeights) {
  Dice dice(5);
  std::vector<Features> counts(20);
  std::vector<double> measured;
  for (Features& row : counts) {
    std::generate(row.begin(), row.end(), [&] { return dice.between(1, 50); });
    measured.push_back(96 * row[kRegisterBits] + 150 * row[kFullBits] +
                       7 * (row[kHalfBits] + row[kAdders]));
  }
  Features known{};
  known[kRegisterBits] = 96;
  const Features weights =
      fit_weights(counts, measured, {kFullBits, kHalfBits, kAdders, kGlitches}, known);
  EXPECT_NEAR(weights[kFullBits], 150, 1e-6);
  EXPECT_NEAR(weights[kAdders], 7, 1e-6);
  EXPECT_NEAR(weights[kGlitches], 0, 1e-6);
}

TEST(Fitting, RecoversPlantedDelays) {
  Timing planted = nominal_timing();
  planted.carry_to_carry = 60;
  planted.operand_to_carry = 450;
  std::vector<Design> designs;
  for (const int width : {4, 6, 12, 20, 30}) {
    designs.emplace_back(named("mrdct", width));
  }
  std::vector<const Netlist*> netlists;
  std::vector<double> measured;
  for (const Design& design : designs) {
    netlists.push_back(&design.architecture().netlist);
    measured.push_back(in_ns(find_critical_path(*netlists.back(), planted).delay()));
  }
  const Timing fitted = fit_timing(netlists, measured, kPipelineDelays, nominal_timing(), 2);
  const Netlist unseen = Design(named("mrdct", 25)).architecture().netlist;
  EXPECT_NEAR(find_critical_path(unseen, fitted).delay(),
              find_critical_path(unseen, planted).delay(), 30);
}

}  // namespace
}  // namespace dctsim::test
