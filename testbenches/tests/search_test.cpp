#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "models/support/text.h"
#include "testbenches/tests/support/workspace.h"
#include "tools/codec/pruning_bound.h"
#include "tools/pictures/test_picture.h"

namespace dctsim::test {
namespace {

class Search : public Workspace {
 protected:
  void SetUp() override {
    Workspace::SetUp();
    output_of(
        "mkdir photos && convert rose: -colorspace gray -resize 200% photos/rose.png && "
        "convert logo: -colorspace gray -resize 25% photos/logo.png");
  }

  static Json point_at(const Json& sweep, const Json& index) {
    for (const Json& point : sweep["points"]) {
      if (point["index"] == index) {
        return point;
      }
    }
    throw std::out_of_range("no such point");
  }

  static Json winner_of(const Json& sweep) { return point_at(sweep, sweep["best"].at(0)["index"]); }

  const std::string explore_ = "dctsim explore --images photos --rate 1 ";
  const std::string space_ = explore_ +
                             "--vectors 64 --dims 2 --target sky130 --design rdct,lodct --keep "
                             "3..5 --width 5,7 --shift-middle 1,3 "
                             "--shift-output 1 --rounding floor --truncate off --graph shallow "
                             "--stages 1,3 --lanes 1,8 --buffer shift --clock-gating ";
};

TEST_F(Search, FindsTheWinnerOfAFullSweep) {
  for (const auto& [goal, part, key] : std::vector<std::array<std::string, 3>>{
           {"--min-psnr 27 --best area", "estimate", "area_um2"},
           {"--min-worst-psnr 23 --min-clock 220 --best energy", "estimate", "energy_pj_per_block"},
           {"--max-area 9000 --best psnr", "quality", "psnr_db"}}) {
    const Json swept = json_of(space_ + goal);
    const Json found = json_of(space_ + goal + " --search");
    const double best = winner_of(swept)[part][key];
    EXPECT_NEAR(winner_of(found)[part][key].get<double>(), best, 0.01 * best) << goal;
    EXPECT_LT(found["points"].size(), swept["points"].size() / 2);
    EXPECT_EQ(found["best"][0].size(), swept["best"][0].size());
  }
}

TEST_F(Search, GivesOneAnswerForAnyJobsAndExportsIt) {
  const std::string search = explore_ +
                             "--search --design rdct,mrdct --encoder grey --frame 64x32 --target "
                             "ice40 --min-psnr 22 --best area ";
  const Json one = json_of(search + "--jobs 1");
  EXPECT_EQ(json_of(search + "--jobs 3 --out rtl"), one);
  const Json winner = winner_of(one);
  EXPECT_GE(winner["quality"]["psnr_db"], 22);
  EXPECT_EQ(json_of(winner["command"].get<std::string>())["estimate"]["luts"],
            winner["estimate"]["luts"]);
  output_of(replaced(winner["command"].get<std::string>(), " sim ", " export ") + " --out again");
  output_of("diff -r rtl again");
  write("saved.json", one.dump());
  EXPECT_THAT(output_of("dctsim explore --merge saved.json"), HasSubstr("Searched "));
  expect_refusal(search + "--shard 1/2", "--search");
  expect_refusal(explore_ + "--target ice40,sky130 --out rtl", "name one target");
}

TEST_F(Search, TheWinnersTwoCommandsRepeatEachHeadlineFigure) {
  for (const std::string kind :
       {"--search --design rdct --encoder colour --frame 64x32 --target ice40 --min-psnr 22",
        "--design lodct --keep 4,5 --dims 2 --width 6 --shift-middle 1 --decoder standard"}) {
    const Json winner = winner_of(json_of(explore_ + kind + " --best area"));
    const Json estimate = json_of(winner["command"])["estimate"];
    for (const char* key : {"luts", "fmax_mhz", "energy_pj_per_block", "total_mw"}) {
      EXPECT_EQ(estimate[key], winner["estimate"][key]) << kind << key;
    }
    const Json mean = json_of(winner["quality_command"])["means"][0];
    for (const char* key : {"psnr_db", "ssim", "bits_per_pixel"}) {
      EXPECT_EQ(mean[key], winner["quality"][key]) << kind << key;
    }
  }
}

TEST_F(Search, NamesTheBestPictureAmongTheTiesAndTheLeastQuality) {
  const std::string search =
      "dctsim explore --images photos --rate 4 --search --design rdct --keep 4 --encoder grey "
      "--target ice40 --min-psnr 20 --best area";
  const Json sweep = json_of(search);
  const Json best = point_at(sweep, sweep["best"][0]["best_picture"]);
  for (const Json& index : sweep["best"][0]["tied"]) {
    EXPECT_GE(best["quality"]["psnr_db"], point_at(sweep, index)["quality"]["psnr_db"]);
  }
  const Json winner = winner_of(sweep);
  EXPECT_GT(best["quality"]["psnr_db"], winner["quality"]["psnr_db"]);
  EXPECT_THAT(output_of(search), HasSubstr("    " + best["command"].get<std::string>()));

  const int quality = winner["design"]["jpeg_quality"];
  const auto steps_at = [&](int other) {
    const std::string command = winner["command"];
    return json_of(command.substr(0, command.rfind(' ') + 1) +
                   std::to_string(other))["design"]["real_steps"];
  };
  EXPECT_EQ(steps_at(100), steps_at(quality));
  EXPECT_NE(steps_at(quality - 1), steps_at(quality));
}

TEST_F(Search, SaysWhichLimitBindsAndWhatAStepLessSaves) {
  const std::string run = space_ + "--best area --min-clock 1 --min-psnr ";
  const Json sweep = json_of(run + "27");
  ASSERT_EQ(sweep["limits"].size(), 2U);
  EXPECT_EQ(sweep["limits"][0]["verdict"], "binds");
  EXPECT_EQ(sweep["limits"][1]["verdict"], "slack");
  const Json cheaper = point_at(sweep, sweep["limits"][0]["index"]);
  EXPECT_LT(cheaper["quality"]["psnr_db"], 27);
  EXPECT_LT(cheaper["estimate"]["area_um2"], winner_of(sweep)["estimate"]["area_um2"]);
  EXPECT_THAT(output_of(run + "27 --search"), HasSubstr("--min-psnr 27 binds"));
}

TEST_F(Search, SaysWhatIsOutOfReachAndByHowMuch) {
  const double highest = winner_of(json_of(space_ + "--best psnr"))["quality"]["psnr_db"];
  const Exit missed = shell(space_ + "--search --min-psnr 60 --out rtl --json");
  const Json finding = Json::parse(missed.out)["limits"].at(0);
  EXPECT_EQ(finding["verdict"], "out of reach");
  EXPECT_THAT(finding["sentence"].get<std::string>(),
              HasSubstr(significant(60 - highest, 4) + " dB"));
  EXPECT_THAT(missed.err, HasSubstr("nothing is exported"));
  EXPECT_EQ(json_of(space_ + "--search --min-psnr 27 --max-area 6000")["limits"][0]["verdict"],
            "conflicts");
  EXPECT_THAT(output_of(space_ + "--search --min-psnr 20 --pixel-rate 1e5"),
              HasSubstr("is not met"));
  expect_refusal(space_ + "--search --min-chroma-psnr 30", "only --encoder colour");
  EXPECT_THAT(shell("dctsim explore --search --images photos/rose.png --encoder grey --frame 16x16 "
                    "--design rdct --keep 2 --rate 0.05 --min-psnr 9 --best area")
                  .err,
              HasSubstr("does not meet that rate"));
}

TEST_F(Search, TheWorstPictureAndEachQualityAreThoseOfTheImageCommand) {
  const Json points =
      json_of("dctsim explore --images photos --design rdct --quality 20,80")["points"];
  ASSERT_EQ(points.size(), 2U);
  for (const Json& point : points) {
    const int quality = point["design"]["jpeg_quality"];
    const Json results = json_of("dctsim image photos --design rdct --quality " +
                                 std::to_string(quality))["results"];
    EXPECT_EQ(point["quality"]["worst_psnr_db"],
              std::min(results[0]["psnr_db"], results[1]["psnr_db"]));
    output_of(point["command"].get<std::string>() + " --engine fast");
  }
  const Json found = json_of(
      "dctsim explore --search --images photos --design rdct --keep 4 --lanes 8 --max-bpp 0.9 "
      "--best psnr");
  EXPECT_THAT(winner_of(found)["quality"]["bits_per_pixel"].get<double>(),
              testing::AllOf(testing::Le(0.9), testing::Gt(0.75)));
}

TEST_F(Search, ThePruningBoundIsWhatUnquantisedRowsGive) {
  RealMatrix rows = exact_dct(8);
  rows.resize(3);
  const double unquantised =
      json_of("dctsim image --design dct --keep 3 --retain 64")["results"][0]["psnr_db"];
  EXPECT_NEAR(PruningBound(test_picture()).psnr_db(rows), unquantised, 0.05);
}

TEST_F(Search, EachOptionHasOneListedSpellingAndItsOldTwinWorks) {
  const std::string sweep = "dctsim explore --keep 3 --dims 2 --target sky130 ";
  EXPECT_EQ(output_of(sweep + "--clock-gating all --truncate --images photos"),
            output_of(sweep + "--gating all --truncation on --image photos"));
  write("old.conf", "clock-gating = true\ntruncation = all\n");
  EXPECT_EQ(output_of(sweep + "--config old.conf"),
            output_of(sweep + "--truncate all --clock-gating"));
  for (const std::string command :
       {"sim", "hil", "image", "export", "synth", "explore", "discover", "paper"}) {
    const std::string help = output_of("dctsim " + command + " --help");
    EXPECT_THAT(help, testing::AllOf(HasSubstr("--images "), Not(HasSubstr("--image ")),
                                     Not(HasSubstr("--gating")), Not(HasSubstr("--truncation"))));
    EXPECT_LT(help.find("Example"), help.find("\n  --")) << command;
  }
}

TEST_F(Search, BlamesThePixelRateOnlyWhereItIsTheObstacle) {
  const auto on_rate = [&](const std::string& needs) -> std::string {
    return json_of(space_ + "--search --best area " +
                   needs)["sweep"]["search"]["on_pixel_rate"]["sky130"];
  };
  EXPECT_THAT(on_rate("--min-psnr 25 --pixel-rate 1"), HasSubstr("does not bind"));
  EXPECT_THAT(on_rate("--min-psnr 25 --pixel-rate 1000"), HasSubstr(" binds: "));
  EXPECT_THAT(on_rate("--min-psnr 25 --pixel-rate 1000 --max-area 8000"),
              HasSubstr("is not met within the other limits"));
  EXPECT_THAT(on_rate("--min-psnr 60 --pixel-rate 1"), HasSubstr("is not the obstacle"));
}

TEST_F(Search, AnUnwritableFolderIsRefusedBeforeTheWork) {
  write("plain", "");
  const Exit exit = shell(space_ + "--search --min-psnr 25 --out plain/rtl");
  EXPECT_EQ(exit.status, 2);
  EXPECT_THAT(exit.err, testing::AllOf(HasSubstr("plain/rtl"), Not(HasSubstr("trials"))));
}

}  // namespace
}  // namespace dctsim::test
