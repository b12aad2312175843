#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "models/blocks/jpeg/parts.h"
#include "models/support/text.h"
#include "testbenches/tests/support/encoders.h"
#include "testbenches/tests/support/workspace.h"
#include "tools/codec/encoder_model.h"
#include "tools/pictures/image_reader.h"
#include "tools/study/simulation.h"

namespace dctsim::test {
namespace {

using testing::ElementsAre;
using testing::EndsWith;

Design camera_encoder(const char* camera, const char* frame) {
  DesignOptions options;
  options.encoder = "grey";
  options.camera = camera;
  options.frame = frame;
  return Design(options);
}

/// JFIF's Y, Cb and Cr of a pixel in RGB565.
std::array<double, 3> standard_ycbcr(int pixel) {
  const double red = (pixel >> 11) * 255.0 / 31;
  const double green = (pixel >> 5 & 63) * 255.0 / 63;
  const double blue = (pixel & 31) * 255.0 / 31;
  return {0.299 * red + 0.587 * green + 0.114 * blue,
          128 - 0.168736 * red - 0.331264 * green + 0.5 * blue,
          128 + 0.5 * red - 0.418688 * green - 0.081312 * blue};
}

Netlist lone_converter() {
  Builder builder;
  const Signal is_valid = builder.input("in_valid");
  const jpeg::Planes planes =
      jpeg::add_rgb565_converter(builder, {is_valid, builder.input("x", {16})});
  for (const auto& [name, samples] : {std::pair("y", planes.luma), {"c", planes.chroma}}) {
    builder.drive(builder.output(std::string(name) + "_valid"), samples.is_valid);
    builder.drive(builder.output(name, {8}), samples.word);
  }
  return builder.finish();
}

/// The luma and the chroma that the converter's netlist gives, for a pixel in every second cycle.
std::array<Words, 2> converted(const Words& pixels) {
  const Netlist netlist = lone_converter();
  StepEngine engine(netlist);
  Batch inputs({Lane::k64, 1}, netlist.inputs);
  Batch outputs({Lane::k64, 1}, netlist.outputs);
  inputs.cycles = 1;
  std::array<Words, 2> planes;
  for (int cycle = 0; cycle < 2 * size_of(pixels) + 10; ++cycle) {
    const bool has_pixel = cycle % 2 == 0 && cycle / 2 < size_of(pixels);
    inputs.flags.set(Batch::kFirstFlag, 0, has_pixel ? 1 : 0);
    inputs.words.set(0, 0, has_pixel ? pixels[cycle / 2] : 0x1234);
    engine.run(inputs, outputs);
    for (const int plane : {0, 1}) {
      if (outputs.flags.get(Batch::kFirstFlag + plane, 0) != 0) {
        planes[plane].push_back(outputs.words.get(plane, 0));
      }
    }
  }
  return planes;
}

/// Plays a grey sensor at an encoder's pins, with the least blanking.
class Sensor : public PinDriver {
 public:
  explicit Sensor(const Design& design)
      : PinDriver(design.architecture().netlist), contract_(design.architecture().contract) {}

  void send_lines(const GreyImage& picture, int first, int count, int width = 0) {
    for (int y = first; y < first + count; ++y) {
      send_line({picture.row(y), picture.row(y) + (width > 0 ? width : picture.width)},
                contract_.line_pause_cycles);
    }
  }

  /// The frame signal pulses, and the blanking passes.
  void end_frame() {
    for (const bool level : {true, false}) {
      set("cam_vsync", level);
      idle(contract_.frame_pause_cycles / 2 + 1);
    }
  }

  void send_frame(const GreyImage& picture) {
    send_lines(picture, 0, picture.height);
    end_frame();
  }

 private:
  const Contract& contract_;
};

class CameraPort : public EncoderWorkspace {
 protected:
  /// Three coloured frames, as `1.png` to `3.png`.
  void write_frames(const std::string& size) const {
    output_of(
        "dctsim image --out . >/dev/null && for n in 1 2 3; do convert "
        "test-picture.pruned-lodct.png -crop " +
        size + "+$((n * 90))+200 +repage +level-colors navy,orange $n.png; done");
  }
};

TEST_F(CameraPort, EveryRgb565ColourIsWithinALevelOfTheStandard) {
  Dice dice(37);
  Words pixels;
  for (int colour = 0; colour < 1 << 16; ++colour) {
    pixels.insert(pixels.end(), {colour, colour, colour, dice.between(0, 0xFFFF)});
  }
  const auto [luma, chroma] = converted(pixels);
  ASSERT_EQ(luma.size(), pixels.size());
  ASSERT_EQ(chroma.size(), pixels.size());
  double worst = 0;
  for (std::size_t at = 0; at < pixels.size(); ++at) {
    const auto own = standard_ycbcr(static_cast<int>(pixels[at]));
    const auto other = standard_ycbcr(static_cast<int>(pixels[at ^ 1]));
    const double mean = (own[1 + at % 2] + other[1 + at % 2]) / 2;
    worst = std::max({worst, std::abs(static_cast<double>(luma[at]) - own[0]),
                      std::abs(static_cast<double>(chroma[at]) - mean)});
  }
  EXPECT_LT(worst, 1);
}

TEST_F(CameraPort, AnyEncoderGivesThePredictedBytesOrSaysThatItLostSome) {
  const std::vector<std::string> cameras = words_in("yuyv uyvy rgb565 grey");
  Dice dice(38);
  int overruns = 0;
  for (int index = 0; index < 120; ++index) {
    DesignOptions options = random_encoder(dice);
    options.camera = cameras[dice.between(0, options.encoder == "grey" ? 3 : 2)];
    const bool is_easy = index % 2 == 0;
    options.quality = is_easy ? 30 : options.quality;
    const Design design(options);
    const FrameSize frame = plan_of(design).frame;
    SimulationPlan plan{{}, {}, EngineKind::kFast};
    plan.stalls = is_easy ? 0 : 0.9 * dice.fraction();
    for (const Scene scene : {Scene::kNoise, Scene::kPhotograph, Scene::kStripes, Scene::kChecks}) {
      const int surplus = dice.chance(0.3) ? dice.between(1, 9) : 0;
      plan.workload.images.push_back(scene_of(is_easy ? Scene::kPhotograph : scene,
                                              {frame.width + surplus, frame.height + surplus},
                                              dice));
    }
    const RunResult run = simulate(design, plan).run;
    ASSERT_EQ(run.verdict.mismatches, is_easy ? 0 : run.overruns)
        << index << ": " << run.verdict.first_mismatch.value_or(Mismatch{}).describe();
    ASSERT_GE(run.files.size() + run.overruns, 4U) << index;
    ASSERT_THAT(run.files, testing::Each(EndsWith("\xff\xd9"))) << index;
    overruns += run.overruns > 0 ? 1 : 0;
  }
  EXPECT_GT(overruns, 10);
}

TEST_F(CameraPort, WhateverHappensInAFrameItsFileEndsAndTheNextIsWhole) {
  const Design design = camera_encoder("grey", "43x29");
  Dice dice(39);
  const auto good = scene_of(Scene::kPhotograph, {43, 29}, dice);
  const auto bad = scene_of(Scene::kNoise, {43, 29}, dice);
  const std::string wanted = predicted_file(plan_of(design), *good);
  Sensor sensor(design);
  sensor.send_lines(*bad, 0, 5);
  sensor.end_frame();
  ASSERT_THAT(sensor.files, ElementsAre("")) << "lines before the first edge are no frame";
  for (int trial = 0; trial < 150; ++trial) {
    const int lines = dice.between(1, 28);
    sensor.files = {""};
    sensor.is_receiving = trial % 3 != 0;
    sensor.send_lines(*bad, 0, sensor.is_receiving ? lines : 29);
    if (trial % 3 == 1) {
      sensor.send_lines(*bad, lines, 1, dice.between(1, 42));
      sensor.send_lines(*bad, lines + 1, 28 - lines);
    }
    sensor.is_receiving = true;
    sensor.end_frame();
    sensor.idle(trial % 3 == 0 ? 3000 : 0);
    sensor.send_frame(*good);
    ASSERT_THAT(sensor.files, ElementsAre(EndsWith("\xff\xd9"), wanted, "")) << trial;
    ASSERT_FALSE(sensor.is_high("overrun"));
  }
}

TEST_F(CameraPort, OverrunLastsUntilTheNextFrameAndAResetAwaitsAnEdge) {
  const Design design = camera_encoder("grey", "43x29");
  Dice dice(40);
  const auto picture = scene_of(Scene::kPhotograph, {43, 29}, dice);
  Sensor sensor(design);
  sensor.end_frame();
  sensor.send_lines(*picture, 0, 3);
  EXPECT_FALSE(sensor.is_high("overrun"));
  sensor.send_line(Words(43), 1);
  sensor.send_lines(*picture, 4, 25);
  sensor.end_frame();
  EXPECT_TRUE(sensor.is_high("overrun"));
  sensor.set("cam_vsync", true);
  sensor.send_lines(*picture, 0, 1);
  EXPECT_FALSE(sensor.is_high("overrun"));
  sensor.reset();
  sensor.send_frame(*picture);
  sensor.send_frame(*picture);
  EXPECT_THAT(sensor.files, ElementsAre(predicted_file(plan_of(design), *picture), ""));
}

TEST_F(CameraPort, TheReportedBlankingIsTheLeastAndLessFailsWithThePlace) {
  write_frames("100x44");
  for (const std::string kind : {"grey --camera grey", "colour --camera rgb565"}) {
    const std::string run = "dctsim sim --images 1.png --images 2.png --encoder " + kind;
    const Json report = json_of(run);
    const int cycles = report["design"]["least_blanking"]["cycles"];
    const int lines = report["design"]["least_blanking"]["lines"];
    EXPECT_EQ(report["run"]["overruns"], 0);
    const Exit in_line = shell(fmt::format("{} --blanking {}:{}", run, cycles - 1, lines));
    EXPECT_EQ(in_line.status, 1);
    EXPECT_THAT(in_line.err, HasSubstr("lost in frame 0, line 1,"));
    const Exit between = shell(fmt::format("{} --json --blanking {}:{}", run, cycles, lines - 2));
    EXPECT_THAT(between.err, HasSubstr("lost in frame 1, line 0,"));
    EXPECT_THAT(between.err, HasSubstr("that the design needs"));
    EXPECT_EQ(Json::parse(between.out)["run"]["overruns"], 1);
  }
}

TEST_F(CameraPort, AnySizeIsCodedAsIfItsEdgesWereRepeated) {
  write_frames("43x29");
  output_of(
      "convert 1.png -define distort:viewport=48x32 -virtual-pixel edge -filter point "
      "-distort SRT 0 +repage whole.png");
  for (const std::string picture : {"1", "whole"}) {
    output_of(
        fmt::format("dctsim sim --encoder grey --images {0}.png --jpeg . && djpeg -strict {0}.jpg "
                    "| convert - -crop 43x29+0+0 +repage {0}.gray",
                    picture));
  }
  EXPECT_EQ(output_of("identify -format %wx%h 1.jpg"), "43x29");
  EXPECT_EQ(read("1.gray"), read("whole.gray"));
}

TEST_F(CameraPort, BothEnginesTheBoardAndEachLanguageGiveTheSameFile) {
  write_frames("42x21");
  for (const std::string kind : {"grey --camera grey --target ice40", "colour --camera uyvy",
                                 "colour --camera rgb565 --target osu018 --clock-gating"}) {
    const std::string run = " --images 1.png --images 2.png --encoder " + kind;
    EXPECT_EQ(json_of("dctsim sim --jpeg fast" + run)["run"]["toggles"],
              json_of("dctsim sim --engine systemc" + run)["run"]["toggles"]);
    output_of("dctsim hil --fifo-depth 7 --jpeg board" + run + " && diff -r fast board");
    output_of("dctsim export --name coder --language verilog,vhdl,systemc" + run);
    expect_each_bench_saves("fast/1.jpg");
  }
}

TEST_F(CameraPort, AFaultInTheConverterOrTheCountsIsCaught) {
  write_frames("42x21");
  for (const std::string adder : {"rgb.sum_0", "rgb.sum_9", "frame.next_column"}) {
    EXPECT_EQ(
        shell("dctsim sim --encoder colour --camera rgb565 --images 1.png --fault " + adder).status,
        1)
        << adder;
  }
}

TEST_F(CameraPort, RawRgb565ReachesThePortAsItIs) {
  std::string bytes;
  for (int colour = 0; colour < 1 << 16; ++colour) {
    bytes += {static_cast<char>(colour >> 8), static_cast<char>(colour)};
  }
  write("all.raw", bytes);
  const GreyImage all = pictures_in({"all.raw"}, {{}, true, "rgb565", {256, 256}}).at(0).read();
  for (int colour = 0; colour < 1 << 16; ++colour) {
    ASSERT_EQ(rgb565_at(all, colour % 256, colour / 256), colour);
  }
}

TEST_F(CameraPort, EveryFrameOfFfmpegsVideosAndDumpsIsCoded) {
  SKIP_WITHOUT_PACKAGES("ffmpeg");
  write_frames("100x44");
  output_of(
      "ffmpeg -i %d.png -pix_fmt yuv422p a.y4m -pix_fmt yuvj422p -q:v 1 a.mjpeg "
      "-pix_fmt rgb565be -f rawvideo a.rgb565 && ffmpeg -i a.y4m -pix_fmt yuyv422 -f rawvideo "
      "a.yuyv -pix_fmt uyvy422 -f rawvideo a.uyvy -vf extractplanes=y -f rawvideo a.grey");
  const std::string sim = "dctsim sim --design hevc --quantiser multiply --quality 90 --encoder ";
  const Json run = json_of(sim + "colour --images a.y4m --jpeg y4m")["run"];
  EXPECT_EQ(run["frames"], 3);
  EXPECT_EQ(run["largest_file_bytes"],
            std::stoi(output_of("stat -c %s y4m/* | sort -n | tail -1")));
  output_of(sim + "grey --images a.y4m --jpeg luma");
  for (const auto& [raw, kind] :
       {std::pair("yuyv", "colour"), {"uyvy", "colour"}, {"grey", "grey"}, {"uyvy", "grey"}}) {
    output_of(fmt::format(
        "{0}{1} --images a.{2} --raw {2} --camera {2} --frame 100x44 --jpeg raw && diff -r raw {3}",
        sim, kind, raw, kind == std::string("grey") ? "luma" : "y4m"));
  }
  for (const std::string input :
       {"a.mjpeg", "a.rgb565 --raw rgb565 --camera rgb565 --frame 100x44"}) {
    output_of(fmt::format("{}colour --jpeg . --images {}", sim, input));
    EXPECT_GT(std::stod(shell("compare -metric PSNR 3.png a-3.jpg null:").err), 30) << input;
  }
  for (const std::string video : {"a.y4m", "a.mjpeg"}) {
    const Exit cut =
        shell("head -c -99 " + video + " >cut && dctsim image --encoder grey cut --json");
    EXPECT_THAT(cut.err, HasSubstr("it ends inside frame 3"));
    EXPECT_EQ(Json::parse(cut.out)["results"].size(), 2U);
  }
}

TEST_F(CameraPort, ASweepOfRawFramesGivesCommandsThatRun) {
  write_frames("44x20");
  output_of("convert 1.png 2.png -colorspace gray -depth 8 gray:dump");
  const std::string sweep =
      "dctsim explore --images dump --raw grey --frame 44x20 --design lodct --keep 4 --best area";
  for (const std::string kind : {"", " --encoder grey --camera grey"}) {
    const Json found = json_of(sweep + kind);
    const Json& point = found["points"][0];
    EXPECT_EQ(json_of(point["command"])["estimate"]["total_mw"], point["estimate"]["total_mw"]);
    write("sweep.json", found.dump());
    output_of("dctsim explore --merge sweep.json --out rtl");
  }
}

TEST_F(CameraPort, WhatMakesNoSenseIsRefused) {
  write("dump", std::string(1000, 'x'));
  const std::string run = "dctsim sim --encoder grey ";
  expect_refusal("dctsim sim --camera grey", "--camera needs --encoder");
  expect_refusal("dctsim sim --encoder colour --camera grey", "has no colour");
  expect_refusal(run + "--blanking 4:4", "--blanking needs --camera");
  expect_refusal(run + "--camera grey --blanking 0:4", "--blanking takes 1 to");
  expect_refusal(run + "--camera grey --gaps 4:4", "--blanking sets its pauses");
  expect_refusal(run + "--images dump --raw grey", "--raw needs --frame");
  expect_refusal(run + "--images dump --raw yuyv --frame 25x20", "two pixels share");
  expect_refusal(run + "--images dump --raw grey --frame 16x16",
                 "dump: its 1,000 bytes are no whole number of frames");
}

}  // namespace
}  // namespace dctsim::test
