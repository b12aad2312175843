#include <nlohmann/json.hpp>

#include "models/support/text.h"
#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {
namespace {

class SweepAnswer : public Workspace {
 protected:
  void SetUp() override {
    Workspace::SetUp();
    output_of("convert rose: -colorspace gray -resize 200% rose.png");
  }

  const std::string explore_ = "dctsim explore --image rose.png ";
  const std::string sweep_ =
      explore_ + "--design lodct,mrdct,rdct --keep 2..6 --stages 1..3 --target osu018 ";
};

double energy_of(const Json& point) {
  return point["estimate"]["energy_pj_per_block"];
}

TEST_F(SweepAnswer, WithNoAxesWholeCodersMeetAtAnEqualRate) {
  const Json result = json_of(explore_);
  EXPECT_EQ(result["sweep"]["rate"], 0.75);
  for (const Json& point : result["points"]) {
    EXPECT_EQ(point["design"]["dims"], 2);
    EXPECT_LT(point["quality"]["bits_per_pixel"], 0.75 * 1.02);
  }
  const std::string named = output_of(explore_ + "--stages 1,2");
  EXPECT_THAT(named, HasSubstr("leaves out the transposition buffer"));
  EXPECT_THAT(named, HasSubstr("JPEG quality 50"));
  EXPECT_THAT(output_of(explore_ + "--stages 1 --dims 2 --rate 1"), Not(HasSubstr("Note")));
}

TEST_F(SweepAnswer, QualityIsThatOfTheImageCommandForEitherDecoder) {
  for (const std::string coding : {"--rate 0.6", "--rate 0.6 --decoder standard"}) {
    const Json point = json_of(explore_ + "--design mrdct " + coding)["points"][0];
    const Json coded = json_of("dctsim image rose.png --design mrdct " + coding)["results"][0];
    for (const char* key : {"psnr_db", "ssim", "bits_per_pixel", "decoder"}) {
      EXPECT_EQ(point["quality"][key], coded[key]) << key;
    }
  }
}

TEST_F(SweepAnswer, ADesignThatOverspendsTheRateIsNotRanked) {
  const std::string command = explore_ + "--design mrdct --keep 1,8 --rate 0.165 --best psnr";
  const Json points = json_of(command)["points"];
  EXPECT_EQ(points[0]["feasible"], true);
  EXPECT_EQ(points[1]["feasible"], false);
  EXPECT_THAT(output_of(command), HasSubstr("Not ranked"));
}

TEST_F(SweepAnswer, ASmallSweepShowsEvenTheDesignThatLoses) {
  write("mine.txt", "1 1 1 1 1 1 1 1\n1 1 1 1 1 1 1 -1\n");
  const std::string command = explore_ + "--design mrdct --matrix mine.txt --min-psnr 25";
  EXPECT_THAT(output_of(command), testing::ContainsRegex("The other points.*\n  mine "));
}

TEST_F(SweepAnswer, WithNoPointInTheLimitsTheNearestComesFirst) {
  const std::string text = output_of(explore_ + "--design mrdct --keep 2,8,3 --min-psnr 90");
  EXPECT_THAT(text, testing::ContainsRegex("The nearest:\n[^\n]*\n[^\n]*\n  mrdct +8 "));
}

TEST_F(SweepAnswer, ASweepOfPlainCodersPointsToTheLeanOptions) {
  const std::string command = explore_ + "--stages 1 --dims 2";
  EXPECT_THAT(output_of(command), HasSubstr("lean options"));
  EXPECT_THAT(output_of(command + " --buffer all"), Not(HasSubstr("lean options")));
}

TEST_F(SweepAnswer, EachRungIsTheCheapestThatReachesItsStep) {
  const Json result = json_of(sweep_);
  const Json& points = result["points"];
  ASSERT_GE(result["ladder"].size(), 3U);
  EXPECT_EQ(result["ladder"][0]["index"], result["best"][0]["index"]);
  for (const Json& rung : result["ladder"]) {
    const Json& winner = points[rung["index"].get<int>()];
    EXPECT_GE(winner["quality"]["psnr_db"], rung["least_psnr_db"]);
    for (const Json& point : points) {
      EXPECT_TRUE(point["quality"]["psnr_db"] < rung["least_psnr_db"] ||
                  energy_of(point) >= energy_of(winner));
    }
  }
  EXPECT_THAT(output_of(sweep_), HasSubstr("for each step of quality"));
  EXPECT_EQ(json_of(sweep_ + "--min-psnr 20")["ladder"].size(), 0U);
}

TEST_F(SweepAnswer, TwinsAreTheSameVerilogAndAreShownOnce) {
  const std::string command =
      explore_ + "--design mrdct,pruned-mrdct,lodct --keep 3,6 --graph all --truncation all ";
  const Json points = json_of(command)["points"];
  std::map<std::string, int> first_with;
  for (const Json& point : points) {
    const std::string words = point["command"];
    const std::string design = words.substr(10, words.find(" --image") - 10);
    const std::string verilog =
        output_of("dctsim export --out . --name core" + design + " >log; grep -v // core.v");
    const int first = first_with.try_emplace(verilog, point["index"]).first->second;
    EXPECT_EQ(point.value("same_as", point["index"]), first) << words;
  }
  EXPECT_LT(first_with.size(), points.size() / 2);
  const std::string text = output_of(command + "--min-psnr 10");
  EXPECT_THAT(text, HasSubstr("pruned-mrdct"));
  EXPECT_THAT(text, Not(HasSubstr("\n  pruned-mrdct")));
}

TEST_F(SweepAnswer, TiesAreWithinTwiceTheTargetsMeanError) {
  const Json result = json_of(sweep_ + "--min-psnr 30 --dims 2 --shift-output 0..2");
  const Json& best = result["best"][0];
  const double limit = energy_of(result["points"][best["index"].get<int>()]) *
                       (1 + 2 * result["mean_errors"]["osu018"]["power"].get<double>());
  std::vector<int> expected;
  for (const Json& point : result["points"]) {
    if (point["feasible"] == true && energy_of(point) < limit && !point.contains("same_as") &&
        point["index"] != best["index"]) {
      expected.push_back(point["index"]);
    }
  }
  EXPECT_FALSE(expected.empty());
  EXPECT_THAT(best["tied"].get<std::vector<int>>(), testing::UnorderedElementsAreArray(expected));
}

TEST_F(SweepAnswer, SynthRanksTheShortListOnWhatTheFlowMeasures) {
  SKIP_WITHOUT_PACKAGES("qflow-tech-osu018");
  write("it's \"$(mine)\".txt", "1 1 1 1\n1 1 -1 -1\n");
  write("other.txt", "1 1 1 1\n-1 -1 1 1\n");
  output_of(explore_ + "--matrix it* --matrix other.txt --target osu018 --vectors 64 " +
            "--min-psnr 1 --best area --json >sweep.json");
  output_of("dctsim explore --merge sweep.json --synth --json >measured.json");
  const Json result = Json::parse(read("measured.json"));
  ASSERT_EQ(result["measured_ranking"].size(), 2U);
  double area = 0;
  for (const Json& entry : result["measured_ranking"]) {
    const Json& found = result["points"][entry["index"].get<int>()]["measured"];
    const Json alone = json_of(replaced(entry["command"], " sim ", " synth "))["measured"];
    EXPECT_NEAR(found["area"].get<double>(), alone["area_um2"].get<double>(), 1e-6);
    EXPECT_NEAR(found["fmax_mhz"].get<double>() * alone["critical_path_ns"].get<double>(), 1000, 1);
    EXPECT_GE(found["area"], std::exchange(area, found["area"]));
  }
  EXPECT_EQ(json_of("dctsim explore --merge measured.json"), result);
  EXPECT_THAT(output_of("dctsim explore --merge measured.json"), HasSubstr("Measured by"));
  expect_refusal(explore_ + "--synth --shard 1/2", "--shard");
}

}  // namespace
}  // namespace dctsim::test
