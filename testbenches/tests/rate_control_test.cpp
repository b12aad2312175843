#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "models/design/step_tables.h"
#include "models/support/text.h"
#include "testbenches/tests/support/encoders.h"
#include "testbenches/tests/support/workspace.h"
#include "tools/codec/encoder_model.h"
#include "tools/codec/jpeg.h"
#include "tools/pictures/test_picture.h"
#include "tools/study/simulation.h"

namespace dctsim::test {
namespace {

using testing::ElementsAre;

DesignSpec grey_encoder(const FrameSize& frame) {
  DesignSpec options;
  options.encoder = EncoderKind::kGrey;
  options.frame = frame;
  return options;
}

/// The cap that the refusal of a smaller one names.
int least_cap(DesignSpec options) {
  options.max_bytes = 1;
  const std::string message = error_of([&] { build_design(options); });
  return std::stoi(message.substr(message.rfind(" is ") + 4));
}

constexpr int kFlat = 90;

/// One half is flat.
std::shared_ptr<const GreyImage> half_of(GreyImage picture, bool keeps_top) {
  const std::size_t half = picture.pixels.size() / 2;
  std::fill_n(&picture.pixels[keeps_top ? half : 0], half, kFlat);
  return std::make_shared<GreyImage>(picture);
}

Frames hard_scenes(const FrameSize& frame, Dice& dice) {
  Frames scenes;
  for (const Scene scene : {Scene::kPhotograph, Scene::kNoise, Scene::kStripes, Scene::kChecks}) {
    scenes.insert(scenes.end(), dice.between(1, 3), scene_of(scene, frame, dice));
  }
  for (const bool keeps_top : {true, false}) {
    scenes.push_back(half_of(*scene_of(Scene::kNoise, frame, dice), keeps_top));
  }
  scenes.insert(scenes.end(), 4, scenes.front());
  return scenes;
}

DesignSpec random_radio_encoder(Dice& dice) {
  DesignSpec options = parse_options(random_encoder(dice));
  if (dice.chance(0.6)) {
    const std::vector<std::string> lists = words_in("100,50 80,40,5 90,70,50,20");
    options.qualities = lists[dice.between(0, 2)];
    options.quality.reset();
  }
  options.restart = dice.chance(0.5) ? std::optional(dice.between(1, 3)) : std::nullopt;
  options.steps = dice.chance(0.5) ? "flat" : "standard";
  options.dead_zone = dice.chance(0.5);
  options.huffman = dice.chance(0.4) ? HuffmanKind::kFitted : HuffmanKind::kStandard;
  options.max_bytes = dice.chance(0.75) ? std::optional(1'000'000) : std::nullopt;
  return options;
}

double psnr_of(const EncoderPlan& plan, const GreyImage& picture, const std::string& file) {
  return measured_file(plan, picture, file, false).quality.psnr_db.value_or(0);
}

class RateControl : public EncoderWorkspace {
 protected:
  void write_picture(const std::string& size) const {
    output_of(
        "dctsim image --design dct --quality 100 --out . >/dev/null && convert "
        "test-picture.dct.png -crop " +
        size + "+150+150 +repage +level-colors navy,orange small.png");
  }
};

TEST_F(RateControl, AnyEncoderGivesThePredictedBytesAndKeepsItsCap) {
  Dice dice(41);
  std::uint64_t cut_blocks = 0;
  std::set<int> chosen_tables;
  for (int index = 0; index < 120; ++index) {
    DesignSpec options = random_radio_encoder(dice);
    SimulationPlan plan{
        {{}, hard_scenes(options.frame.value_or(FrameSize()), dice)}, {}, EngineKind::kFast};
    options = with_fitted_codes(options, {plan.workload.images[index % 5]});
    if (options.max_bytes) {
      options.max_bytes = least_cap(options) + dice.between(0, 1 << dice.between(0, 12));
    }
    plan.stalls = dice.chance(0.5) ? 0 : 0.8 * dice.fraction();
    if (!options.qualities.empty() && dice.chance(0.3)) {
      plan.quality_port = {0, 3, 1, 0, 0, 2, 0};
    }
    const RunResult run = simulate(build_design(options), plan).run;
    ASSERT_EQ(run.verdict.mismatches, 0U)
        << index << ": " << run.verdict.first_mismatch.value_or(Mismatch{}).describe();
    ASSERT_EQ(run.files.size(), plan.workload.images.size()) << index;
    ASSERT_LE(run.largest_file_bytes(), options.max_bytes.value_or(INT32_MAX)) << index;
    cut_blocks += run.cut_blocks;
    if (options.max_bytes && plan.quality_port.empty()) {
      chosen_tables.insert(run.file_tables.begin(), run.file_tables.end());
    }
  }
  EXPECT_GT(cut_blocks, 1000U);
  EXPECT_THAT(chosen_tables, ElementsAre(0, 1, 2, 3));
}

/// The model alone is quick, and the test above holds the hardware to it.
TEST_F(RateControl, NoPictureGetsOverACapNearTheLeast) {
  Dice dice(42);
  for (int index = 0; index < 60; ++index) {
    DesignSpec options = random_radio_encoder(dice);
    options.frame = FrameSize{2 * dice.between(4, 100), dice.between(8, 150)};
    options.max_bytes = 1'000'000;
    const Frames scenes = hard_scenes(*options.frame, dice);
    options = with_fitted_codes(options, {scenes[index % 5]});
    const int least = least_cap(options);
    for (const int spare : {0, 1, dice.between(2, 60), dice.between(60, 3000)}) {
      options.max_bytes = least + spare;
      const EncoderPlan plan = plan_encoder(options);
      EncoderModel model(plan);
      for (const auto& scene : scenes) {
        const int bytes = size_of(model.code(*scene).bytes);
        ASSERT_LE(bytes, least + spare) << index;
        ASSERT_GE(bytes, options.huffman == HuffmanKind::kStandard && spare == 0 ? least : 0);
      }
    }
  }
}

TEST_F(RateControl, TheLossIsSpreadOverAPhotograph) {
  const GreyImage picture = test_picture();
  DesignSpec options = grey_encoder({picture.width, picture.height});
  const std::string whole = predicted_file(plan_encoder(options), picture);
  options.max_bytes = size_of(whole) * 3 / 2;
  EXPECT_EQ(predicted_file(plan_encoder(options), picture), whole);
  options.max_bytes = size_of(whole) * 2 / 3;
  const std::string cut = predicted_file(plan_encoder(options), picture);
  EXPECT_GT(cut.size(), 0.85 * *options.max_bytes);
  const Reconstruction wanted = decode_jpeg(whole);
  const Reconstruction found = decode_jpeg(cut);
  const std::size_t band = wanted.size() / 16;
  for (std::size_t first = 0; first < wanted.size(); first += band) {
    std::size_t same = 0;
    for (std::size_t at = first; at < first + band; ++at) {
      same += wanted[at] == found[at] ? 1 : 0;
    }
    EXPECT_GT(same, band / 5) << "in band " << first / band;
  }
}

TEST_F(RateControl, ImageHoldsACapToEachPicturesSizeAndSaysWhatItCut) {
  write_picture("160x120");
  const Exit coded = shell("dctsim image --encoder grey small.png --max-bytes 900 --jpeg .");
  EXPECT_THAT(coded.err, HasSubstr("blocks lost coefficients to --max-bytes"));
  EXPECT_LE(read("small.pruned-lodct.jpg").size(), 900U);
}

TEST_F(RateControl, AStillSceneSettlesOnTheBestTableThatFits) {
  const GreyImage photograph = test_picture();
  Dice dice(43);
  const auto noise = scene_of(Scene::kNoise, {photograph.width, photograph.height}, dice);
  for (const GreyImage& picture :
       {photograph, *half_of(photograph, true), *half_of(photograph, false)}) {
    DesignSpec options = grey_encoder({picture.width, picture.height});
    options.qualities = "80,60,35,15";
    const EncoderPlan uncapped = plan_encoder(options);
    for (int best = 0; best < 4; ++best) {
      const std::string wanted = EncoderModel(uncapped).code(picture, best).bytes;
      options.max_bytes = size_of(wanted) * 108 / 100;
      const EncoderPlan plan = plan_encoder(options);
      // Where the top is busy, the pace takes up to two frames to loosen.
      const int settled_by = std::max(4, best + (picture.pixels.back() == kFlat ? 3 : 1));
      EncoderModel model(plan);
      for (int frame = 1; frame <= 20; ++frame) {
        const PredictedFile file = model.code(frame > 8 && frame <= 12 ? *noise : picture);
        if ((frame >= settled_by && frame <= 8) || frame >= 19) {
          EXPECT_GT(psnr_of(plan, picture, file.bytes), psnr_of(plan, picture, wanted) - 0.3)
              << "table " << file.table << " for " << best << " in frame " << frame;
        }
      }
    }
  }
}

TEST_F(RateControl, ThePortIsReadAtTheFirstPixelAndTheHeaderStatesItsTable) {
  Dice dice(44);
  const auto picture = scene_of(Scene::kPhotograph, {32, 16}, dice);
  DesignSpec options = grey_encoder({32, 16});
  options.quantiser = QuantiserKind::kMultiply;
  options.qualities = "75,50,25";
  const Design design = build_design(options);
  PinDriver pins(design.architecture().netlist);
  for (const auto& [port, dc_step] : {std::pair(1, 16), {0, 8}, {3, 32}, {2, 32}}) {
    pins.files = {""};
    pins.set_quality(port);
    pins.send(*picture, 0, 1);
    pins.set_quality(3 - port);
    pins.send(*picture, 1, 32 * 16 - 1);
    pins.idle(2000);
    const std::string& file = pins.files.front();
    EXPECT_EQ(file.at(file.find("\xff\xdb") + 5), dc_step);
    EXPECT_GT(psnr_of(plan_of(design), *picture, file), 28);
  }
}

TEST_F(RateControl, LostBytesSpoilOnlyTheRowsUpToTheNextMarker) {
  write_picture("200x160");
  const auto spoiled_lines = [&](const std::string& options) {
    output_of("dctsim sim --images small.png --jpeg . --quality 95 --design hevc --encoder " +
              options);
    const std::string file = read("small.jpg");
    const std::size_t marker = file.find("\xff\xd5");
    const std::size_t place = marker == std::string::npos ? file.size() / 3 : marker + 10;
    write("cut.jpg", file.substr(0, place) + file.substr(place + 64));
    return std::stoi(
        output_of("djpeg -gray small.jpg >a.pgm; djpeg -gray cut.jpg >b.pgm; "
                  "cmp -l a.pgm b.pgm | awk '{print int(($1 - 16) / 200)}' | uniq | wc -l"));
  };
  EXPECT_GT(spoiled_lines("grey"), 64);
  EXPECT_EQ(spoiled_lines("grey --restart 1"), 8);
  EXPECT_THAT(spoiled_lines("colour --restart 2"), testing::AllOf(testing::Gt(0), testing::Le(16)));
}

TEST_F(RateControl, ACameraKeepsItsCapAndItsTablesThroughOverruns) {
  Dice dice(45);
  std::uint64_t overruns = 0;
  for (int index = 0; index < 60; ++index) {
    DesignSpec options = random_radio_encoder(dice);
    options.camera = options.is_colour() ? PixelFormat::kUyvy : PixelFormat::kGrey;
    SimulationPlan plan{
        {{}, hard_scenes(options.frame.value_or(FrameSize()), dice)}, {}, EngineKind::kFast};
    options = with_fitted_codes(options, plan.workload.images);
    options.max_bytes = least_cap(options) + dice.between(0, 2000);
    plan.stalls = 0.8 * dice.fraction();
    const RunResult run = simulate(build_design(options), plan).run;
    ASSERT_EQ(run.verdict.mismatches, run.overruns) << index;
    ASSERT_LE(run.largest_file_bytes(), options.max_bytes) << index;
    ASSERT_THAT(run.files, testing::Each(testing::EndsWith("\xff\xd9"))) << index;
    overruns += run.overruns;
  }
  EXPECT_GT(overruns, 20U);
}

TEST_F(RateControl, BothEnginesTheBoardAndEachLanguageGiveFilesThatOthersOpen) {
  SKIP_WITHOUT_PACKAGES("ffmpeg ghdl");
  write_picture("80x43");
  for (const std::string kind :
       {"grey --camera grey --target ice40 --max-bytes 400 --huffman fitted --steps flat",
        "colour --design rdct --target osu018 --clock-gating --dead-zone --max-bytes 740"}) {
    const std::string run =
        " --images small.png --images small.png --restart 1 --qualities 90,50,20 --encoder " + kind;
    const Json fast = json_of("dctsim sim --jpeg fast" + run)["run"];
    EXPECT_GT(fast["cut_blocks"], 0);
    EXPECT_EQ(fast["tables"], Json({0, 1}));
    EXPECT_EQ(fast["toggles"], json_of("dctsim sim --engine systemc" + run)["run"]["toggles"]);
    output_of("dctsim hil --jpeg board" + run + " && diff -r fast board");
    output_of("djpeg -strict fast/small-2.jpg >decoded");
    // FFmpeg 5.1 misses the end marker of any file with no stuffed byte, also of cjpeg's.
    EXPECT_EQ(shell("ffmpeg -v warning -i fast/small-2.jpg -f null - 2>&1 | grep -v EOI").out, "");
    output_of("dctsim export --name coder --language verilog,vhdl,systemc" + run);
    expect_each_bench_saves("fast/small.jpg");
  }
}

TEST_F(RateControl, AFaultInTheCreditOrThePredictionIsCaught) {
  write_picture("80x43");
  for (const std::string adder : {"cap.next_credit", "gate.difference"}) {
    const Exit run =
        shell("dctsim sim --encoder grey --max-bytes 600 --images small.png --fault " + adder);
    EXPECT_EQ(run.status, 1) << adder;
  }
}

TEST_F(RateControl, FittedCodesAreAsShortAsJpegtransAndCoverEverySymbol) {
  write_picture("256x256");
  const std::string run = "dctsim sim --encoder grey --design h264 --images small.png --jpeg ";
  output_of(run + "usual && " + run + "fitted --huffman fitted");
  EXPECT_EQ(output_of("djpeg usual/small.jpg"), output_of("djpeg fitted/small.jpg"));
  const auto scan_bytes = [](const std::string& file) {
    return file.size() - file.rfind("\xff\xda");
  };
  const std::string best = output_of("jpegtran -optimize usual/small.jpg");
  EXPECT_LT(scan_bytes(read("fitted/small.jpg")), 1.01 * scan_bytes(best));
  output_of("convert -seed 1 -size 64x64 xc: +noise random -threshold 50% noise.png");
  output_of(
      "dctsim image --encoder colour --design hevc --quality 100 --huffman fitted --fit-to "
      "small.png noise.png");
}

TEST_F(RateControl, TunedStepsAndCodesEachGainAtAnEqualRate) {
  SKIP_WITHOUT_IMAGES();
  const std::string run =
      "dctsim image \"$DCTSIM_IMAGE_DIR/4.2.05.tiff\" --encoder grey --design hevc "
      "--quantiser multiply --rate 0.5 ";
  const auto psnr_with = [&](const std::string& options) {
    return json_of(run + options)["results"][0]["psnr_db"].get<double>();
  };
  std::string options;
  for (const char* more : {" --huffman fitted", " --dead-zone", " --steps flat"}) {
    const double before = psnr_with(options);
    options += more;
    EXPECT_GT(psnr_with(options), before + 0.1) << options;
  }
}

TEST_F(RateControl, AFileOfStepsMeansWhatItDoesToCjpeg) {
  write_picture("32x16");
  std::string text = "# luma\r\n";
  for (int step = 0; step < 128; ++step) {
    text += fmt::format("{}{}", 9 + step % 70, step % 8 == 7 ? " # a row\n" : "\t");
  }
  write("two", text);
  output_of("head -9 two >one && convert small.png small.ppm");
  const auto stated = [](const std::string& file) {
    return file.substr(file.find("\xff\xdb"), 138);
  };
  for (const std::string name : {"one", "two"}) {
    output_of(
        "dctsim sim --encoder colour --design hevc --quantiser multiply --quality 30 --images "
        "small.png --jpeg . --steps " +
        name);
    EXPECT_EQ(stated(read("small.jpg")),
              stated(output_of("cjpeg -baseline -quality 30 -qtables " + name + " small.ppm")));
  }
  write("f", "1 2\n3 4.5");
  EXPECT_THAT(error_of([] { load_steps("f"); }), HasSubstr("f:2: a step is a whole"));
  write("marked", "\xEF\xBB\xBF" + text);
  EXPECT_EQ(load_steps("marked"), load_steps("two"));
  write("f", "1 2 3");
  EXPECT_THAT(error_of([] { load_steps("f"); }), HasSubstr("f: it has 3 steps"));
}

TEST_F(RateControl, TheSearchTunesAnEncoderUnlessItIsHeldToTheStandard) {
  write_picture("128x128");
  const std::string search =
      "dctsim explore --search --encoder grey --design h264 --keep 5 --images small.png --rate 0.6 "
      "--target ice40 --best psnr";
  const auto winner = [&](const std::string& options) {
    const Json found = json_of(search + options);
    return found["points"][found["best"][0]["index"].get<int>()];
  };
  const Json tuned = winner("");
  EXPECT_EQ(tuned["design"]["huffman"], "fitted");
  EXPECT_EQ(json_of(tuned["command"])["run"]["bytes"], tuned["run"]["bytes"]);
  const Json held = winner(" --huffman standard");
  EXPECT_EQ(held["design"]["huffman"], "standard");
  EXPECT_GT(tuned["quality"]["psnr_db"], held["quality"]["psnr_db"]);
}

TEST_F(RateControl, WhatMakesNoSenseIsRefused) {
  const std::string run = "dctsim sim --encoder grey ";
  expect_refusal(run + "--max-bytes 3000", "the least for a frame of 640x480 is 3930");
  expect_refusal(run + "--qualities 50", "two to four");
  expect_refusal(run + "--qualities 30,50", "the finest first");
  expect_refusal(run + "--qualities 50,x", "numbers from 1 to 100");
  expect_refusal(run + "--qualities 50,30 --rate 1", "cannot go with --quality or --rate");
  expect_refusal(run + "--quality-port 1", "needs --qualities");
  expect_refusal(run + "--frame 4096x4096 --restart 200", "127 rows at most");
  expect_refusal(run + "--steps falt", "standard, flat or a file");
  expect_refusal("dctsim sim --dead-zone", "--dead-zone needs --encoder");
  expect_refusal("dctsim hil --encoder grey --qualities 50,30 --fpgas 2", "takes one FPGA");
}

}  // namespace
}  // namespace dctsim::test
