#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "testbenches/tests/support/workspace.h"
#include "tools/codec/bjontegaard.h"
#include "tools/codec/coder.h"
#include "tools/pictures/image_reader.h"

namespace dctsim::test {
namespace {

class Jpeg : public Workspace {
 protected:
  void SetUp() override {
    Workspace::SetUp();
    output_of("convert rose: -colorspace gray -resize 211x139! -depth 8 rose.pgm");
  }

  Json result_of(const std::string& options) const {
    return json_of("dctsim image " + options)["results"][0];
  }

  /// By djpeg and ImageMagick, neither of which may complain.
  double viewers_psnr(const std::string& jpeg, const std::string& original) const {
    EXPECT_EQ(shell("djpeg -pnm " + jpeg + " >seen.pgm").err, "");
    return std::stod(shell("compare -metric PSNR seen.pgm " + original + " null:").err);
  }
};

TEST_F(Jpeg, TheStandardDecoderIsWhatDjpegShowsAndTheRateIsTheFiles) {
  for (const char* size : {"211x139", "9x17", "64x1"}) {
    output_of(fmt::format("convert rose.pgm -resize {}! odd.pgm", size));
    const auto pixels = static_cast<double>(read_image("odd.pgm").pixels.size());
    for (const char* options : {"--design pruned-mrdct --quality 1", "--design dct --quality 90",
                                "--design pruned-lodct --quality 100", "--design sdct --width 6"}) {
      SCOPED_TRACE(fmt::format("{} {}", size, options));
      const std::string command = fmt::format("odd.pgm --decoder standard {}", options);
      const Json result = result_of(command + " --jpeg files");
      const std::string file = result["jpeg_file"];
      EXPECT_NEAR(result["psnr_db"].get<double>(), viewers_psnr(file, "odd.pgm"), 0.001);
      EXPECT_EQ(result["bits_per_pixel"], 8 * static_cast<double>(read(file).size()) / pixels);
      EXPECT_EQ(result_of(command)["bits_per_pixel"], result["bits_per_pixel"]);
      EXPECT_THAT(output_of("file " + file), HasSubstr("baseline"));
    }
  }
}

TEST_F(Jpeg, TheExactDctMakesTheFileThatCjpegDoes) {
  const Json result = result_of("rose.pgm --design dct --quality 70 --decoder standard");
  output_of("cjpeg -quality 70 -baseline -optimize -dct float rose.pgm >theirs.jpg");
  EXPECT_NEAR(result["psnr_db"].get<double>(), viewers_psnr("theirs.jpg", "rose.pgm"), 0.02);
  EXPECT_NEAR(result["bits_per_pixel"].get<double>() * 211 * 139 / 8,
              static_cast<double>(read("theirs.jpg").size()), 8);
}

TEST_F(Jpeg, AnApproximationLosesMoreWithTheStandardDecoder) {
  const std::string command = "rose.pgm --design pruned-mrdct";
  const Json matched = result_of(command);
  const Json standard = result_of(command + " --decoder standard");
  EXPECT_EQ(matched["decoder"], "matched");
  EXPECT_EQ(standard["decoder"], "standard");
  EXPECT_EQ(matched["bits_per_pixel"], standard["bits_per_pixel"]);
  EXPECT_GT(matched["psnr_db"].get<double>(), standard["psnr_db"].get<double>() + 1);
  EXPECT_THAT(output_of("dctsim image " + command), HasSubstr("Decoder: matched"));
}

TEST_F(Jpeg, LevelsThatBaselineCannotHoldAreClippedWithAWarning) {
  // Both rows take the mean, so a black block gives an AC level of -1024.
  write("twice.txt", "1 1 1 1 1 1 1 1\n1 1 1 1 1 1 1 1\n");
  output_of("convert -size 8x8 xc:black xc:white +append -depth 8 bars.pgm");
  const Exit exit = shell(
      "dctsim image bars.pgm --matrix twice.txt --quality 100 --decoder standard --jpeg . --json");
  EXPECT_THAT(exit.err, HasSubstr("that baseline JPEG cannot hold"));
  EXPECT_NEAR(Json::parse(exit.out)["results"][0]["psnr_db"].get<double>(),
              viewers_psnr("bars.twice.jpg", "bars.pgm"), 0.001);
}

TEST_F(Jpeg, OtherBlockSizesHaveNoFileAndSaySo) {
  write("four.txt", "1 1 1 1\n1 1 -1 -1\n");
  const std::string command = "dctsim image rose.pgm --matrix four.txt ";
  const Exit exit = shell(command + "--jpeg files --json");
  EXPECT_THAT(exit.err, HasSubstr("its rate is an estimate"));
  EXPECT_EQ(Json::parse(exit.out)["results"][0]["rate_is_estimate"], true);
  EXPECT_EQ(output_of("ls files"), "");
  expect_refusal(command + "--decoder standard", "cannot show four");
}

TEST_F(Jpeg, ARateIsMetWithinTwoPercentOrSaidToBeOutOfReach) {
  for (const double rate : {0.3, 0.5, 0.8, 1.1}) {
    const Json report = json_of(fmt::format(
        "dctsim image rose.pgm --design dct,pruned-lodct,mrdct --rate {} --jpeg files", rate));
    for (const Json& result : report["results"]) {
      const auto bytes = static_cast<double>(read(result["jpeg_file"]).size());
      EXPECT_NEAR(8 * bytes / (211 * 139) / rate, 1, 0.02) << rate << result["design"];
      EXPECT_EQ(result["rate_met"], true);
    }
  }
  for (const char* options : {"--rate 0.01", "--rate 3 --keep 2"}) {
    const Exit exit = shell(fmt::format("dctsim image rose.pgm --json {}", options));
    EXPECT_THAT(exit.err, HasSubstr("cannot reach"));
    EXPECT_EQ(Json::parse(exit.out)["results"][0]["rate_met"], false);
  }
  expect_refusal("dctsim image --rate 1 --quality 50", "--rate");
}

TEST_F(Jpeg, APerfectCopyNeverLowersTheMean) {
  output_of("convert -size 64x64 xc:'gray(130)' -depth 8 flat.pgm");
  const auto mean = [&](const std::string& width) {
    const Json report =
        json_of("dctsim image rose.pgm flat.pgm --decoder standard --quality 90 " + width);
    EXPECT_EQ(report["results"][1]["psnr_db"].is_null(), width.empty());
    return report["means"][0]["psnr_db"].get<double>();
  };
  EXPECT_GT(mean(""), mean("--width 5"));
}

TEST_F(Jpeg, TheTransformRunsOnceForAnyNumberOfRates) {
  ForwardTransform transform = floating_point_transform("dct");
  int runs = 0;
  transform.run = [&runs, run = transform.run](const auto& image, auto& coefficients) {
    ++runs;
    return run(image, coefficients);
  };
  const ImageCoder coder(std::make_shared<GreyImage>(read_image("rose.pgm")), transform);
  EXPECT_LT(coder.code({50, 0.4}).quality.psnr_db, coder.code({50, 0.9}).quality.psnr_db);
  EXPECT_EQ(runs, 1);
}

TEST_F(Jpeg, RetainingKeepsTheFirstCoefficientsOfTheZigzag) {
  const std::string expected = output_of(R"sh(/usr/bin/python3 -c "
import numpy, PIL.Image
a = numpy.array(PIL.Image.open('rose.pgm'), float)[:136, :208]
PIL.Image.fromarray(a.astype('uint8')).save('whole.pgm')
k = numpy.arange(8)
c = numpy.cos(numpy.outer(k, 2 * k + 1) * numpy.pi / 16) / numpy.where(k, 2, 8 ** .5)[:, None]
blocks = c @ a.reshape(17, 8, 26, 8).swapaxes(1, 2) @ c.T
for row, column in (0, 0), (0, 1), (1, 0), (2, 0):
    blocks[..., row, column] = 0
print(10 * numpy.log10(255 ** 2 / (blocks ** 2).mean()))")sh");
  const Json result = result_of("whole.pgm --design dct --retain 4");
  EXPECT_NEAR(result["psnr_db"].get<double>(), std::stod(expected), 1e-6);
  EXPECT_TRUE(result["bits_per_pixel"].is_null());
}

TEST_F(Jpeg, CurvesGiveDifferencesOnlyWhereTheyOverlap) {
  SKIP_WITHOUT_PACKAGES("chromium");
  write("mean.txt", "1 1 1 1 1 1 1 1\n");
  const Json means = json_of(
      "dctsim image rose.pgm --design dct,mrdct --matrix mean.txt --curve --out .")["means"];
  EXPECT_NEAR(means[0]["bd_rate_percent"].get<double>(), 0, 1e-9);
  EXPECT_GT(means[1]["bd_rate_percent"], 10);
  EXPECT_LT(means[1]["bd_psnr_db"], -1);
  EXPECT_TRUE(means[2]["bd_rate_percent"].is_null());
  EXPECT_EQ(means[1]["curve"][6]["psnr_db"], means[1]["psnr_db"]);
  EXPECT_EQ(output_of("/usr/bin/python3 '" + source_path("testbenches/tests/browse_page.py") +
                      "' curves"),
            "The page works.\n");
}

TEST(BjontegaardDifferences, OfCurvesThatAreAKnownDistanceApart) {
  std::vector<RatePoint> reference;
  std::vector<RatePoint> dearer;
  for (const double rate : {0.25, 0.4, 0.9, 1.5, 2.0}) {
    reference.push_back({rate, 30 + 5 * std::log2(rate)});
    dearer.push_back({1.2 * rate, reference.back().psnr_db});
  }
  const auto [rate, psnr] = bjontegaard(dearer, reference);
  EXPECT_NEAR(rate.mean.value_or(0), 20, 1e-6);
  EXPECT_NEAR(psnr.mean.value_or(0), -5 * std::log2(1.2), 1e-6);
  EXPECT_NEAR(psnr.from, 0.3, 1e-9);
  EXPECT_NEAR(psnr.to, 2, 1e-9);
}

/// The figures are those of SciPy's PchipInterpolator, integrated exactly.
TEST(BjontegaardDifferences, OfBentCurvesAreThoseOfTheUsualMethod) {
  const auto [rate, psnr] =
      bjontegaard({{0.2, 26}, {0.25, 28.5}, {0.5, 30.4}, {1.1, 31.2}, {2.6, 31.35}},
                  {{0.18, 26.2}, {0.3, 29.9}, {0.55, 33}, {1, 35.5}, {2.4, 41}});
  EXPECT_NEAR(rate.mean.value_or(0), 25.694869, 1e-3);
  EXPECT_NEAR(psnr.mean.value_or(0), -3.638481, 1e-5);
}

TEST_F(Jpeg, TheSignOfARowCostsNothingWithTheStandardDecoder) {
  const std::string standard = "dctsim image test-picture --decoder standard ";
  EXPECT_NEAR(json_of(standard + "--design bas2011")["means"][0]["psnr_db"].get<double>(), 31.15,
              0.005);
  write("a.txt", "1 1 1 1 1 1 1 1\n1 1 1 0 0 -1 -1 -1\n1 0 0 -1 -1 0 0 1\n");
  write("b.txt", "-1 -1 -1 -1 -1 -1 -1 -1\n1 1 1 0 0 -1 -1 -1\n-1 0 0 1 1 0 0 -1\n");
  for (const std::string options : {"", "--retain 5", "--width 6 --unsigned"}) {
    const Json means =
        json_of(fmt::format("{}--matrix a.txt --matrix b.txt {}", standard, options))["means"];
    EXPECT_NEAR(means[0]["psnr_db"].get<double>(), means[1]["psnr_db"].get<double>(), 1e-9)
        << options;
  }
}

TEST_F(Jpeg, RowsOutOfTheDctsOrderGetAWarningWhereADecoderAssumesIt) {
  write("swapped.txt", "1 1 1 1 1 1 1 1\n1 0 0 -1 -1 0 0 1\n1 1 1 0 0 -1 -1 -1\n");
  const std::string warning =
      "swapped: row 1 is nearest the DCT's row 2, row 2 is nearest the DCT's row 1";
  for (const std::string command :
       {"image --decoder standard", "image --jpeg files", "explore --decoder standard"}) {
    EXPECT_THAT(shell("dctsim " + command + " --matrix swapped.txt").err, HasSubstr(warning))
        << command;
  }
  EXPECT_EQ(shell("dctsim image --matrix swapped.txt").err, "");
  EXPECT_EQ(shell("dctsim image --design rdct --decoder standard").err, "");
}

TEST_F(Jpeg, RetainingFromBlocksOfDifferentSizesIsCalledUnfair) {
  const Exit exit = shell("dctsim image rose.pgm --design dct,hevc16 --retain 40");
  EXPECT_THAT(exit.err, HasSubstr("40 of 64 for dct; 40 of 256 for hevc16"));
  EXPECT_THAT(exit.out, HasSubstr("no fair comparison"));
  EXPECT_THAT(shell("dctsim image rose.pgm --design hevc4 --retain 2 --curve").err,
              HasSubstr("2 of 64 for the DCT's curve"));
  EXPECT_EQ(shell("dctsim image rose.pgm --design dct,hevc --retain 40").err, "");
}

}  // namespace
}  // namespace dctsim::test
