#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <set>

#include "models/support/text.h"
#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {
namespace {

using testing::ElementsAre;

class Explore : public Workspace {
 protected:
  void SetUp() override {
    Workspace::SetUp();
    output_of("convert rose: -colorspace gray rose.png");
  }

  const std::string sweep_ =
      "dctsim explore --image rose.png --design lodct,mrdct --keep 4,6,9 --width 6,8 --stages 1..4 "
      "--target virtex5,osu018 ";
};

/// Less is better in each.
std::vector<double> costs_of(const Json& point) {
  const Json& estimate = point["estimate"];
  return {-point["quality"]["psnr_db"].get<double>(), estimate["energy_pj_per_block"],
          estimate[estimate.contains("luts") ? "luts" : "area_um2"],
          -estimate["fmax_mhz"].get<double>()};
}

bool beats(const Json& one, const Json& other) {
  const std::vector<double> ours = costs_of(one);
  const std::vector<double> theirs = costs_of(other);
  return one["estimate"]["target"] == other["estimate"]["target"] && ours != theirs &&
         std::equal(ours.begin(), ours.end(), theirs.begin(), std::less_equal());
}

TEST_F(Explore, TheFrontIsWhatNoPointWithinTheLimitsBeats) {
  const Json points = json_of(sweep_ + "--min-clock 400 --min-psnr 26")["points"];
  const auto is_allowed = [](const Json& point) {
    return point["estimate"]["fmax_mhz"] >= 400 && point["quality"]["psnr_db"] >= 26;
  };
  std::set<std::pair<bool, bool>> kinds;
  for (const Json& point : points) {
    const bool is_beaten = std::any_of(points.begin(), points.end(), [&](const Json& rival) {
      return is_allowed(rival) && beats(rival, point);
    });
    EXPECT_EQ(point["pareto"], is_allowed(point) && !is_beaten) << point["command"];
    kinds.emplace(point["feasible"].get<bool>(), point["pareto"].get<bool>());
  }
  EXPECT_EQ(kinds.size(), 3U);
}

TEST_F(Explore, TheBestPointsCommandRebuildsItAndImageAgreesOnQuality) {
  const Json result = json_of(sweep_ + "--min-psnr 26 --best area");
  ASSERT_EQ(result["best"].size(), 2U);
  for (const Json& point : result["points"]) {
    if (point["index"] != result["best"][0]["index"]) {
      continue;
    }
    const Json rebuilt = json_of(result["best"][0]["command"]);
    EXPECT_EQ(rebuilt["design"], point["design"]);
    EXPECT_EQ(rebuilt["run"]["toggles"], point["run"]["toggles"]);
    EXPECT_EQ(rebuilt["estimate"]["dynamic_mw_per_mhz"], point["estimate"]["dynamic_mw_per_mhz"]);
    const Json& design = point["design"];
    const Json coded =
        json_of("dctsim image rose.png --design " + design["name"].dump() + " --keep " +
                design["keep"].dump() + " --width " + design["width"].dump());
    EXPECT_EQ(coded["results"][0]["psnr_db"], point["quality"]["psnr_db"]);
    return;
  }
  FAIL() << "the best point is not among the points";
}

TEST_F(Explore, ShortWordsAndTruncationShowInTheQuality) {
  const Json points =
      json_of("dctsim explore --design lodct --width 4,8,12 --truncation all")["points"];
  ASSERT_EQ(points.size(), 6U);
  const auto psnr = [&](int index) { return points[index]["quality"]["psnr_db"].get<double>(); };
  EXPECT_LT(psnr(0), psnr(1) - 1);
  EXPECT_EQ(psnr(1), psnr(2));
  EXPECT_NE(psnr(1), psnr(4));
}

TEST_F(Explore, APointThatCannotBeBuiltIsListedWithItsReason) {
  const Json result = json_of(sweep_);
  EXPECT_EQ(result["points"].size(), 64U);
  ASSERT_EQ(result["skipped"].size(), 32U);
  EXPECT_THAT(result["skipped"][0]["reason"].dump(), HasSubstr("--keep must be from 1 to 8"));
  EXPECT_THAT(output_of(sweep_), HasSubstr("32 points could not be built"));
}

TEST_F(Explore, ResultsDependOnNeitherJobsNorEngine) {
  EXPECT_EQ(output_of(sweep_ + "--json --jobs 1"), output_of(sweep_ + "--json --jobs 5"));
  const std::string small = "dctsim explore --image rose.png --stages 1,5 --dims 1,2 --engine ";
  const Json fast = json_of(small + "fast")["points"];
  Json rtl = json_of(small + "systemc")["points"];
  for (Json& point : rtl) {
    EXPECT_EQ(point["run"]["engine"], "systemc");
    point["run"]["engine"] = "fast";
  }
  EXPECT_EQ(rtl, fast);
}

TEST_F(Explore, ShardsUnderGnuParallelMergeIntoTheWholeRun) {
  output_of("parallel --will-cite '" + sweep_ + "--json --shard {}/5 >part-{}.json' ::: 1 2 3 4 5");
  EXPECT_EQ(output_of("dctsim explore --json --merge part-{3,1,2,5,4}.json"),
            output_of(sweep_ + "--json"));
  EXPECT_EQ(output_of("dctsim explore --json --min-clock 450 --merge part-*.json"),
            output_of(sweep_ + "--json --min-clock 450"));

  expect_refusal("dctsim explore --merge part-{1,2,4,5}.json", "shard 3 of 5 is missing");
  expect_refusal("dctsim explore --merge part-*.json part-2.json", "shard 2 is repeated");
  output_of(sweep_ + "--json --shard 5/6 >other.json");
  expect_refusal("dctsim explore --merge part-{1..4}.json other.json", "is one of 6");
  output_of(sweep_ + "--json --shard 5/5 --quality 60 >other.json");
  expect_refusal("dctsim explore --merge part-{1..4}.json other.json", "different sweeps");
  output_of("sed '/\"index\":3,/d' part-1.json >other.json");
  expect_refusal("dctsim explore --merge other.json part-{2..5}.json", "point 3 is missing");
}

TEST_F(Explore, AKilledSweepResumesWithItsFinishedPoints) {
  const std::string slow =
      "dctsim explore --image rose.png --input v.txt --stages 1..24 --jobs 1 --journal log --json";
  output_of("yes 1,2,3,4,5,6,7,8 | head -n 400000 >v.txt");
  output_of(slow +
            " --csv out.csv & until [ \"$(cat log/* | wc -l)\" -ge 4 ] || [ $SECONDS -ge 60 ]; do "
            "sleep 0.01; done\n"
            "kill $!; wait; printf '\\n0123 {\"torn' >>log/*");
  EXPECT_THAT(files_here(), ElementsAre("log", "rose.png", "v.txt"));
  const Exit resumed = shell(slow);
  EXPECT_THAT(resumed.err, testing::ContainsRegex("Resuming, with [0-9]+ of 24 points done"));
  EXPECT_EQ(output_of("ls log"), "");
  EXPECT_EQ(resumed.out, output_of(slow));
}

TEST_F(Explore, AMatrixFilesNameStaysTextInTheCsv) {
  write("=1+2,\"x\".txt", "1 1\n1 -1\n");
  output_of("dctsim explore --image rose.png --matrix =* --keep 2,3 --csv out.csv");
  EXPECT_EQ(output_of("python3 -c \"import csv\n"
                      "for row in csv.DictReader(open('out.csv'), strict=True):\n"
                      "  print(row['design'], row['adders'], row['reason'][:7], sep='|')\""),
            "'=1+2,\"x\"|2|\n||'--keep\n");
}

TEST_F(Explore, ASweepOfVersionOneOpensWhole) {
  const std::string path = source_path("testbenches/tests/data/sweep_v1.json");
  const Json opened = json_of("dctsim explore --merge '" + path + "'");
  for (const Json& change : Json::diff(Json::parse(read(path)), opened)) {
    EXPECT_EQ(change["op"], "add") << change;
  }
  write("newer.json", replaced(read(path), "\"version\": 1", "\"version\": 2"));
  expect_refusal("dctsim explore --merge newer.json", "needs a newer dctsim");
}

TEST_F(Explore, AMergedSweepExportsItsWinnerWithoutItsFilesOrItsCommands) {
  write("own.txt", "1 1 1 1\n1 0.3 -0.3 -1\n");
  write("own.graph", "y0 = x0 + x1\ny1 = x0 - (x1 >> 1)\n");
  write("v.txt", "7f 01 80 10\n");
  output_of("convert rose.png -depth 16 -evaluate divide 17 deep.pgm");
  for (const std::string options :
       {"--matrix own.txt --round-bits 3 --graph fewest --max-depth 3 --fmax 500 --input v.txt "
        "--radix 16",
        "--graph-file own.graph --stages 1,2 --seed 18446744073709551615 --vectors 8",
        "--design rdct --keep 3 --encoder grey --frame 16x16 --rate 2 --images rose.png",
        "--keep 3 --quality 20,80 --images deep.pgm --bit-depth 12 --vectors 16"}) {
    SCOPED_TRACE(options);
    Json stored = json_of("dctsim explore --out live " + options);
    for (Json& point : stored["points"]) {
      point["command"] = "not a command";
    }
    write("stored.json", stored.dump());
    output_of("mkdir away && mv own.* away && dctsim explore --merge stored.json --out gone");
    write("own.txt", "1 1\n1 -1\n");
    output_of("dctsim explore --merge stored.json --out changed");
    output_of("diff -r live gone && diff -r live changed");
    output_of("mv away/* . && rm -r away live gone changed");
  }
}

TEST_F(Explore, BadStoredOptionsAndInputsAreRefusedWithTheirPlace) {
  write("own.txt", "1 1\n1 -1\n");
  const Json stored = json_of("dctsim explore --matrix own.txt --vectors 8");
  for (const auto& [pointer, value, message] :
       std::vector<std::tuple<std::string, Json, std::string>>{
           {"/points/0/options/width", 99, "options: --width must be from"},
           {"/points/0/options/buffer", "heap", "options.buffer: "},
           {"/points/0/options/truncate", 1, "options.truncate: "},
           {"/points/0/options/design", "lodct", "point 0 has a transform that the sweep does not"},
           {"/sweep/inputs/transforms/own/matrix/1", {1}, "inputs.transforms.own: row 2"},
           {"/sweep/inputs/seed", -1, "inputs.seed: "},
           {"/sweep/inputs/radix", 3, "inputs.radix: "}}) {
    Json damaged = stored;
    damaged[Json::json_pointer(pointer)] = value;
    write("damaged.json", damaged.dump());
    expect_refusal("dctsim explore --merge damaged.json", message);
  }
}

TEST_F(Explore, ShardsWithAndWithoutStoredInputsMerge) {
  const std::string sweep = "dctsim explore --design rdct,lodct --vectors 16 --json";
  output_of(sweep + " --shard 1/2 >new.json");
  Json old = Json::parse(output_of(sweep + " --shard 2/2"));
  old["sweep"].erase("inputs");
  old["points"][0].erase("options");
  old["points"][0].erase("is_fpga");
  write("old.json", old.dump());
  for (const std::string files : {"new.json old.json", "old.json new.json"}) {
    const Json whole = json_of("dctsim explore --merge " + files + " --best area --out rtl");
    EXPECT_EQ(whole["points"].size(), 2U);
    EXPECT_TRUE(whole["sweep"].contains("inputs"));
  }
}

TEST_F(Explore, AStoredPointThatNowBuildsOtherHardwareGetsAWarning) {
  const Json stored = json_of("dctsim explore --width 6 --vectors 8");
  const auto export_with = [&](const std::string& key, const Json& value) {
    Json edited = stored;
    edited[Json::json_pointer("/points/0/" + key)] = value;
    write("edited.json", edited.dump());
    return shell("dctsim explore --merge edited.json --best area --out rtl").err;
  };
  EXPECT_THAT(export_with("options/width", 6), testing::Not(HasSubstr("other hardware")));
  EXPECT_THAT(export_with("options/width", 12), HasSubstr("a change in width"));
  EXPECT_THAT(export_with("options/target", "osu018"), HasSubstr("target; sweep again"));
  EXPECT_THAT(export_with("is_fpga", "true"), HasSubstr("true or false"));
}

TEST_F(Explore, TheCommandOfAnOldSweepStaysText) {
  write("own.txt", "1 1\n1 -1\n");
  Json old = json_of("dctsim explore --matrix own.txt --vectors 8");
  old["sweep"].erase("inputs");
  old["points"][0].erase("options");
  old["points"][0].erase("is_fpga");
  const auto store = [&](const std::string& words) {
    old["points"][0]["command"] = "dctsim sim --vectors 8 --matrix " + words;
    write("old.json", old.dump());
  };
  for (const std::string name : {"$HOME", "~", "*.txt", "`touch${IFS}ran`", "a 'b' \"c\" \\d"}) {
    for (const std::string& word :
         {shell_word(name), contains(name, " ") ? shell_word(name) : name}) {
      store(word);
      output_of("dctsim explore --merge old.json --best area");
      expect_refusal("dctsim explore --merge old.json --out rtl", name);
      write(name, "1 1\n1 -1\n");
      output_of("dctsim explore --merge old.json --out rtl && rm " + shell_word(name));
    }
  }
  EXPECT_THAT(files_here(), ElementsAre("old.json", "own.txt", "rose.png", "rtl"));
  store("own.txt --config own.txt");
  expect_refusal("dctsim explore --merge old.json --out rtl", "point 0 has '--config'");
}

TEST_F(Explore, RefusesBadOptions) {
  expect_refusal("dctsim explore --stages 8..2", "ends before it starts");
  expect_refusal("dctsim explore --shard 0/4", "1 <= I <= N");
  expect_refusal("dctsim explore --objectives psnr,enrgy", "Did you mean 'energy'?");
  expect_refusal("dctsim explore --design all --keep all --width all --stages 1..64", "the limit");
  expect_refusal("dctsim explore --image rose.png --html rose.png", "both an input and an output");
}

TEST_F(Explore, VectorsThatNoPointTakesAreBadInput) {
  const std::string sweep = "dctsim explore --image rose.png --design lodct --input v.txt ";
  output_of("yes '00000001 00000010 00000011 00000100 00000101 00000110 0 0' | head -n 8 >v.txt");
  for (const char* more : {"--keep 9,4", "--engine systemc", "--stages 1..4 --shard 2/2"}) {
    expect_refusal(sweep + more, "--radix");
  }
  // A shard is no failure if another one takes them.
  write("v.txt", "100,2,3,4,5,6,7,-8\n");
  EXPECT_EQ(json_of(sweep + "--width 4,8 --shard 1/2")["skipped"].size(), 1U);
}

TEST_F(Explore, ThePageWorksInChromium) {
  const std::string name = "<img src=x onerror=alert(1)><!--<script>&amp;@DATA@";
  write(name + ".txt", "1 1 1 1\n1 0.5 -0.5 -1\n1 -1 -1 1\n");
  output_of(
      "dctsim explore --image rose.png --design lodct,mrdct --matrix \\<*.txt --keep 3,4 --stages "
      "1..10 --target osu018,virtex5 --html page.html --json >sweep.json");
  EXPECT_EQ(output_of("/usr/bin/python3 '" + source_path("testbenches/tests/browse_page.py") +
                      "' sweep '" + name + "'"),
            "The page works.\n");
}

TEST_F(Explore, ThePageStatesItsLimitsAndFiltersInChromium) {
  output_of(
      "dctsim explore --images rose.png --design rdct,mrdct --keep 3..5 --width 6,8 --stages 1..5 "
      "--graph all --target osu018 --min-clock 300 --min-psnr 20 --best latency --html page.html "
      "--json "
      ">sweep.json");
  EXPECT_EQ(output_of("/usr/bin/python3 '" + source_path("testbenches/tests/browse_page.py") +
                      "' limits"),
            "The page works.\n");
}

TEST_F(Explore, ThePageStatesAnEncodersFactsInChromium) {
  output_of(
      "dctsim explore --images rose.png --encoder grey --design lodct --keep 4 --width 6 "
      "--quality 100 --target ice40 --min-psnr 10 --html page.html --json >sweep.json");
  EXPECT_EQ(output_of("/usr/bin/python3 '" + source_path("testbenches/tests/browse_page.py") +
                      "' encoder"),
            "The page works.\n");
}

TEST_F(Explore, AReportEndsWithTheErrorsOfItsOwnKindOfDesign) {
  const std::string run = "dctsim sim --vectors 8 --target sky130 ";
  std::set<std::string> errors;
  for (const auto& [options, kind] : {std::pair("", "parallel cores"),
                                      {"--lanes 2", "folded cores"},
                                      {"--adder ripple", "carry networks"},
                                      {"--encoder grey", "encoders"}}) {
    const std::string line = output_of(run + options + " | tail -1");
    EXPECT_THAT(line, testing::StartsWith(fmt::format("Mean error for {} on sky130: area ", kind)));
    errors.insert(line.substr(line.find(':')));
  }
  EXPECT_EQ(errors.size(), 4U);
  EXPECT_THAT(output_of(run + "--trust"), HasSubstr("errs against OpenSTA"));
  EXPECT_THAT(output_of("dctsim explore --keep 2 --target ice40"), HasSubstr("power unchecked"));
  EXPECT_THAT(output_of("dctsim sim --target ice40"), Not(HasSubstr("0.00 W")));
}

TEST_F(Explore, TheCsvMayTakeTheReportsPlace) {
  const std::string run = "dctsim explore --keep 2,3 --csv ";
  output_of(run + "file.csv");
  EXPECT_EQ(output_of(run + "-"), read("file.csv"));
  expect_refusal(run + "- --json", "would share standard output");
  expect_refusal(run + "- --html -", "would share standard output");
}

TEST_F(Explore, TheTableShowsEachFigureThatTheGoalNames) {
  const std::string run = "dctsim explore --keep 2,3";
  EXPECT_THAT(output_of(run),
              testing::AllOf(Not(HasSubstr("Area x time")), Not(HasSubstr("SSIM"))));
  EXPECT_THAT(output_of(run + " --objectives psnr,area-time --min-ssim 0.1"),
              testing::AllOf(HasSubstr("Area x time"), HasSubstr("SSIM")));
}

}  // namespace
}  // namespace dctsim::test
