#include "tools/pictures/image_reader.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "models/support/parallel.h"
#include "models/support/text.h"
#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {
namespace {

/// The parameter is a group of make_images.py.
class ImageFiles : public Workspace, public testing::WithParamInterface<const char*> {};

void expect_picture(const GreyImage& image, const Json& wanted) {
  const std::string said = joined(image.notes) + joined(image.warnings);
  const std::string says = wanted["says"];
  EXPECT_THAT(said, HasSubstr(says));
  EXPECT_EQ(said.empty(), says.empty()) << said;
  const std::vector<int> pixels = wanted["pixels"];
  ASSERT_EQ(image.width, wanted["width"]);
  ASSERT_EQ(image.pixels.size(), pixels.size());
  int worst = 0;
  for (std::size_t at = 0; at < pixels.size(); ++at) {
    worst = std::max(worst, std::abs(image.pixels[at] - pixels[at]));
  }
  EXPECT_LE(worst, wanted["tolerance"].get<int>());
}

TEST_P(ImageFiles, GiveTheirPictureOrANamedError) {
  const std::string script = shell_word(source_path("testbenches/tests/make_images.py"));
  const Json cases = json_of(fmt::format("/usr/bin/python3 {} {}", script, GetParam()));
  ASSERT_FALSE(cases.empty());
  for (const Json& wanted : cases) {
    const std::string file = wanted["file"];
    SCOPED_TRACE(file);
    const std::optional<int> bit_depth =
        wanted.contains("bit_depth") ? std::optional(wanted["bit_depth"].get<int>()) : std::nullopt;
    if (wanted.contains("pixels")) {
      EXPECT_NO_THROW(expect_picture(read_image(file, bit_depth), wanted));
    } else {
      EXPECT_THAT(error_of([&] { read_image(file, bit_depth); }),
                  testing::AllOf(HasSubstr(file), HasSubstr(wanted["says"].get<std::string>())));
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Kinds, ImageFiles,
                         testing::Values("netpbm", "netpbm_edges", "ranges", "bit_depths",
                                         "tiff_layouts", "orientations", "colour_spaces",
                                         "alpha_and_damage", "end_markers", "arrays", "videos",
                                         "bit_fields", "frames", "narrow_ranges"),
                         [](const auto& group) { return std::string(group.param); });

TEST(Netpbm, ThreadsKeepTheirErrorsApart) {
  for_each_index(30'000, 4, [](int index) {
    EXPECT_EQ(decode_image("P2 1 3 255 1 2 3", "good").height, 3);
    const bool is_in_header = index % 2 == 0;
    const char* content = is_in_header ? "P2 1 1 0 0" : "P2 1 3 7 1 2 8";
    EXPECT_THAT(error_of([&] { decode_image(content, "bad"); }),
                HasSubstr(is_in_header ? "is zero" : "row 3"));
  });
}

GreyImage camera_file(const std::string& name) {
  return read_image(source_path("testbenches/tests/data/cases/cameras/" + name));
}

TEST(CameraFiles, Rgb565HasTheFullRangeInEitherOrderOfRows) {
  const GreyImage white = camera_file("rgb565_white.bmp");
  EXPECT_THAT(white.pixels, testing::Each(255));
  EXPECT_FALSE(white.had_colour);
  const GreyImage wanted = camera_file("rgb565_top_down.png");
  expect_picture(camera_file("rgb565_top_down.bmp"),
                 {{"says", ""}, {"width", 32}, {"pixels", wanted.pixels}, {"tolerance", 1}});
}

TEST(CameraFiles, LostFramesAndLevelsAreNamed) {
  EXPECT_THAT(joined(camera_file("three_frames.mjpeg").notes), HasSubstr("it has 3 frames"));
  EXPECT_THAT(joined(camera_file("thermal.tiff").warnings),
              HasSubstr("from 29712 to 30300, which gives only 3 grey levels"));
}

/// Each file of data/cases/images shows the picture of clean.png.
class ImageCases : public Workspace {
 protected:
  void SetUp() override {
    Workspace::SetUp();
    output_of("cp " + shell_word(source_path("testbenches/tests/data/cases/images")) + "/* .");
  }

  /// Returns what went to standard error.
  std::string expect_clean_psnr(const std::string& arguments) const {
    const Exit exit = shell("dctsim image --design pruned-lodct --json " + arguments);
    EXPECT_EQ(exit.status, 0);
    EXPECT_NEAR(Json::parse(exit.out)["results"][0]["psnr_db"].get<double>(), 24.8536, 0.00005);
    return exit.err;
  }
};

TEST_F(ImageCases, AnUnusualMaximumAndAnOrientationNeedNoRemark) {
  for (const char* file : {"clean.png", "maxval_1023.pgm", "turned.tif"}) {
    EXPECT_EQ(expect_clean_psnr(file), "") << file;
  }
}

TEST_F(ImageCases, SavedArraysAndVideoGiveTheSamePicture) {
  SKIP_WITHOUT_PACKAGES("octave ffmpeg");
  write("grey.mat", read(source_path("testbenches/tests/data/cases/arrays/grey.mat")));
  for (const char* file : {"grey.npy", "grey.mat", "one_frame.y4m"}) {
    EXPECT_THAT(expect_clean_psnr(file), Not(HasSubstr("warning"))) << file;
  }
  write("make.m",
        "I = uint8([0 9 200; 1 2 3]); D = double(I) / 255; C = cat(3, I, I, I); save -v7 a.mat");
  output_of("octave-cli --norc --quiet make.m");
  for (const char* path : {"a.mat:I", "a.mat:D", "a.mat:C"}) {
    EXPECT_THAT(read_image(path).pixels, testing::ElementsAre(0, 9, 200, 1, 2, 3)) << path;
  }
  expect_refusal("dctsim image a.mat", "several variables");
  expect_refusal("dctsim sim --image a.mat:I --output a.mat", "both an input and an output");
}

TEST_F(ImageCases, AJpegNeedsNoEndMarker) {
  EXPECT_EQ(read_image("no_end_marker.jpg").pixels, read_image("whole.jpg").pixels);
}

TEST_F(ImageCases, OneNoteCoversAllPicturesWhoseColourIsDropped) {
  output_of("mkdir many");
  write("many/a.ppm", "P3 2 1 255 7 7 7 9 9 9");
  EXPECT_FALSE(read_image("many/a.ppm").had_colour);
  for (const std::string name : {"b", "c", "d"}) {
    write("many/" + name + ".ppm", "P3 2 1 255 7 7 7 9 9 10");
  }
  EXPECT_EQ(shell("dctsim image many/b.ppm").err,
            "dctsim: note: many/b.ppm: its colour is dropped, and only the luma is coded\n");
  for (const std::string command : {"image", "sim --image"}) {
    EXPECT_THAT(shell("dctsim " + command + " many 2>&1 | grep colour").out,
                testing::MatchesRegex("[^\n]*b.ppm and 2 more pictures: their colour[^\n]*\n"));
  }
  EXPECT_TRUE(decode_image("YUV4MPEG2 W1 H1 C444\nFRAME\nx\x80y", "v").had_colour);
  EXPECT_FALSE(decode_image("YUV4MPEG2 W1 H1 C444\nFRAME\nx\x80\x80", "v").had_colour);
}

TEST_F(ImageCases, FloatingPointGetsANoteOfItsRange) {
  EXPECT_THAT(expect_clean_psnr("float_0_255.tif"),
              testing::ContainsRegex("^dctsim: note: float_0_255.tif: .* 0 to 255 is assumed"));
}

TEST_F(ImageCases, CielabIsRefusedByName) {
  expect_refusal("dctsim image cielab.tif", "cielab.tif: its colour space is CIELab");
}

TEST_F(ImageCases, TenBitsInSixteenAreReadWithBitDepth) {
  EXPECT_EQ(expect_clean_psnr("ten_bits_in_sixteen.png --bit-depth 10"), "");
}

TEST_F(ImageCases, EveryCommandThatReadsImagesHasBitDepth) {
  SKIP_WITHOUT_PACKAGES("qflow-tech-osu018");
  for (const std::string command :
       {"image", "paper --images", "sim --image", "hil --image", "export --image",
        "synth --keep 1 --vectors 8 --target osu018 --image",
        "explore --keep 4 --journal . --image"}) {
    const std::string start = "dctsim " + command + " ten_bits_in_sixteen.png";
    const Exit dark = shell(start);
    EXPECT_EQ(dark.status, 0) << command;
    EXPECT_THAT(dark.err, testing::ContainsRegex("warning: ten_bits.*--bit-depth 10")) << command;
    const Exit narrow = shell(start + " --bit-depth 9");
    EXPECT_EQ(narrow.status, 2) << command;
    EXPECT_THAT(narrow.err, HasSubstr("--bit-depth 9 allows only 0 to 511")) << command;
  }
  for (const std::string command : {"image", "paper", "sim", "explore"}) {
    expect_refusal("dctsim " + command + " --bit-depth 10", "--bit-depth needs an image");
  }
}

TEST_F(ImageCases, ASweepKeepsItsBitDepth) {
  const std::string sweep = "dctsim explore --keep 4 --journal . --image ten_bits_in_sixteen.png";
  const Json point = json_of(sweep + " --bit-depth 10")["points"][0];
  EXPECT_NEAR(point["quality"]["psnr_db"].get<double>(), 24.8536, 0.00005);
  EXPECT_EQ(json_of(point["command"].get<std::string>())["run"]["toggles"],
            point["run"]["toggles"]);
  output_of(sweep + " --bit-depth 10 --width 8,9 --shard 1/2 --json >1.json");
  output_of(sweep + " --bit-depth 12 --width 8,9 --shard 2/2 --json >2.json");
  expect_refusal("dctsim explore --merge 1.json 2.json", "2.json");
}

TEST_F(ImageCases, ReportsNameTheirSsimConvention) {
  const std::string convention = "11x11 Gaussian window, sigma 1.5, no downsampling";
  for (const std::string command : {"dctsim image clean.png", "dctsim paper"}) {
    EXPECT_THAT(output_of(command), HasSubstr("SSIM: " + convention));
    EXPECT_EQ(json_of(command)["ssim_convention"], convention);
  }
}

}  // namespace
}  // namespace dctsim::test
