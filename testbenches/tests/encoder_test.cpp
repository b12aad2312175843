#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "testbenches/tests/support/designs.h"
#include "testbenches/tests/support/encoders.h"
#include "testbenches/tests/support/workspace.h"
#include "tools/codec/encoder_model.h"
#include "tools/codec/jpeg.h"
#include "tools/study/simulation.h"

namespace dctsim::test {
namespace {

class Encoder : public EncoderWorkspace {
 protected:
  /// A part of the test picture, in colour, as `small.png`.
  void write_small_picture(const std::string& size = "48x24") const {
    output_of("dctsim image --out . >/dev/null && convert test-picture.pruned-lodct.png -crop " +
              size + "+200+200 +repage +level-colors navy,orange small.png");
  }
};

TEST_F(Encoder, AnyEncoderGivesThePredictedBytesWhateverTheGapsAndStalls) {
  Dice dice(27);
  for (int index = 0; index < 80; ++index) {
    const Design design(random_encoder(dice));
    const EncoderPlan& encoder = plan_of(design);
    SimulationPlan plan{
        {}, {dice.between(1, 9), dice.chance(0.5) ? 0 : dice.between(1, 70)}, EngineKind::kFast};
    plan.stalls = dice.chance(0.4) ? 0 : 0.9 * dice.fraction();
    for (const Scene scene : {Scene::kNoise, Scene::kPhotograph, Scene::kStripes, Scene::kChecks}) {
      plan.workload.images.push_back(scene_of(scene, encoder.frame, dice));
    }
    const RunResult run = simulate(design, plan).run;
    ASSERT_EQ(run.verdict.mismatches, 0U)
        << index << ": " << run.verdict.first_mismatch.value_or(Mismatch{}).describe();
    ASSERT_EQ(run.files.size(), 4U) << index;
  }
}

TEST_F(Encoder, ItNeverHoldsUpAPhotographAndRestsOnlyBetweenFrames) {
  Dice dice(3);
  for (const int keep : {1, 4, 5, 6, 8}) {
    for (const auto& [kind, width] :
         {std::pair("grey", 8), {"grey", 256}, {"colour", 16}, {"colour", 256}}) {
      DesignOptions options = named("lodct");
      options.keep = keep;
      options.encoder = kind;
      options.frame = FrameSize{width, 96}.text();
      const auto picture = scene_of(Scene::kPhotograph, {width, 96}, dice);
      const Design design(options);
      const RunResult run = simulate(design, {{{}, {picture, picture}}, {}, EngineKind::kFast}).run;
      EXPECT_EQ(run.waits_in_frames, 0U) << keep << kind << width;
      const int line_cycles = width * plan_of(design).cycles_per_pixel();
      EXPECT_LE(run.input_waits, 16U * line_cycles + 1000) << keep << kind << width;
    }
  }
}

TEST_F(Encoder, TheBusiestOfTheFiftyImagesPassAtFullSpeed) {
  SKIP_WITHOUT_IMAGES();
  for (const std::string options : {"grey", "colour", "grey --design hevc --quantiser multiply"}) {
    const Json run =
        json_of("dctsim sim --image \"$DCTSIM_IMAGE_DIR/4.2.03.tiff\" --encoder " + options)["run"];
    EXPECT_EQ(run["input_waits"], 0) << options;
    EXPECT_EQ(run["frames"], 1);
  }
}

TEST_F(Encoder, StrayPixelsBadFramesAndResetsDoNoLastingHarm) {
  DesignOptions options;
  options.encoder = "grey";
  options.frame = "32x16";
  const Design design(options);
  const EncoderPlan& plan = plan_of(design);
  Dice dice(4);
  const auto good = scene_of(Scene::kPhotograph, plan.frame, dice);
  const auto bad = scene_of(Scene::kNoise, plan.frame, dice);
  const std::string wanted = predicted_file(plan, *good);
  const int pixels = plan.frame.pixels();
  PinDriver driver(design.architecture().netlist);
  const auto send_good = [&](int frames) {
    for (; frames > 0; --frames) {
      driver.send(*good, 0, pixels);
    }
    driver.idle(2000);
  };
  driver.send(*bad, 1, 77);
  send_good(1);
  EXPECT_THAT(driver.files, testing::ElementsAre(wanted, ""));
  for (const int count : {1, 100, pixels - 1, pixels + 1, pixels + 300}) {
    driver.files = {""};
    driver.send(*bad, 0, count);
    send_good(2);
    EXPECT_EQ(driver.files.rbegin()[1], wanted) << count;
    EXPECT_EQ(driver.files.back(), "");
  }
  for (int cycles = 1; cycles < 1500; cycles += 13) {
    driver.send(*bad, 0, std::min(cycles, pixels));
    driver.idle(cycles - pixels);
    driver.reset();
    send_good(1);
    ASSERT_THAT(driver.files, testing::ElementsAre(wanted, "")) << cycles;
  }
}

TEST_F(Encoder, TheFileStatesTheRealStepsWhateverTheRowsSignsAndScales) {
  write("plain.txt", "1 1 1 1 1 1 1 1\n1 1 1 0 0 -1 -1 -1\n2 1 -1 -2 -2 -1 1 2\n");
  write("turned.txt", "-3 -3 -3 -3 -3 -3 -3 -3\n-1 -1 -1 0 0 1 1 1\n1 .5 -.5 -1 -1 -.5 .5 1\n");
  const auto psnr_of = [&](const std::string& options) {
    return json_of("dctsim image --decoder standard --quality 75 " + options)["means"][0]["psnr_db"]
        .get<double>();
  };
  // The reference scales each coefficient in floating point.
  const double reference = psnr_of("--matrix plain.txt");
  EXPECT_NEAR(psnr_of("--matrix turned.txt --encoder grey --quantiser multiply"), reference, 0.05);
  EXPECT_NEAR(psnr_of("--matrix turned.txt --encoder grey"), reference, 0.15);
  write("uneven.txt",
        "0.015625 0.015625 0.015625 0.015625 0.015625 0.015625 0.015625 0.015625\n"
        "64 64 64 0 0 -64 -64 -64\n0.25 0.125 -0.125 -0.25 -0.25 -0.125 0.125 0.25\n");
  EXPECT_EQ(psnr_of("--matrix uneven.txt --encoder grey"),
            psnr_of("--matrix plain.txt --encoder grey"));
}

TEST_F(Encoder, ItsOwnShiftsLoseLittleAtAnyQuality) {
  for (const std::string quality : {"1", "10", "50", "75", "95"}) {
    const auto psnr_of = [&](const char* shifts) -> double {
      return json_of("dctsim image test-picture --encoder grey --quality " + quality +
                     shifts)["means"][0]["psnr_db"];
    };
    EXPECT_LT(psnr_of(" --shift-middle 0 --shift-output 0") - psnr_of(""), 0.1) << quality;
  }
}

TEST_F(Encoder, ASweepRanksNoneThatIsTooLargeForItsPart) {
  const std::string run =
      "dctsim explore --encoder grey --design h264 --keep 4,8 --frame 640x16 --target ice40-hx1k "
      "--best psnr";
  const Json sweep = json_of(run);
  EXPECT_EQ(sweep["points"][1]["estimate"]["fits"], false);
  EXPECT_EQ(sweep["points"][1]["feasible"], false);
  EXPECT_EQ(sweep["best"][0]["index"], 0);
  write("sweep.json", sweep.dump());
  EXPECT_THAT(output_of("dctsim explore --merge sweep.json"),
              HasSubstr("too large for the FPGA: 1 point"));
}

TEST_F(Encoder, OtherDecodersOpenItsFilesWithNoWarning) {
  SKIP_WITHOUT_PACKAGES("ffmpeg");
  // FFmpeg 5.1 warns of any file with no stuffed byte, cjpeg's too, so the picture must be large.
  write_small_picture("256x128");
  for (const std::string kind : {"grey", "colour"}) {
    output_of(
        "dctsim sim --design hevc --quantiser multiply --quality 90 --image small.png --jpeg . "
        "--encoder " +
        kind);
    for (const char* decoder :
         {"djpeg -strict small.jpg", "ffmpeg -v warning -i small.jpg -f null -"}) {
      const Exit exit = shell(decoder);
      EXPECT_EQ(exit.status, 0) << decoder;
      EXPECT_EQ(exit.err, "") << decoder;
    }
  }
  EXPECT_GT(std::stod(shell("compare -metric PSNR small.png small.jpg null:").err), 30);
}

TEST_F(Encoder, BothEnginesAndTheBoardGiveTheSameFile) {
  write_small_picture();
  for (const std::string kind : {"grey", "colour --design lodct --keep 6"}) {
    const std::string run = " --image small.png --encoder " + kind;
    const Json fast = json_of("dctsim sim --stalls 0.3 --jpeg fast" + run)["run"];
    EXPECT_EQ(json_of("dctsim sim --stalls 0.3 --vcd run.vcd --jpeg rtl" + run)["run"]["toggles"],
              fast["toggles"]);
    EXPECT_THAT(read("run.vcd"),
                testing::AllOf(HasSubstr("module strip"), HasSubstr("module packer")));
    output_of("dctsim hil --fifo-depth 7 --jpeg board" + run);
    output_of("rm -rf image; dctsim image small.png --engine systemc --jpeg image --encoder " +
              kind);
    for (const char* other : {"rtl/small.jpg", "board/small.jpg", "image/small.*.jpg"}) {
      output_of(std::string("cmp fast/small.jpg ") + other);
    }
  }
  output_of("mkdir many && for n in 1 2 3; do convert small.png -roll +$n+0 many/$n.png; done");
  EXPECT_EQ(
      json_of(
          "dctsim hil --encoder grey --image many --fpgas 2 --error-rate 0.05")["run"]["frames"],
      3);
}

TEST_F(Encoder, AFaultInAnyOfItsAddersIsCaught) {
  for (const char* adder : {"lines.luma.stage1.acc_1", "columns.stage1.acc_3", "quantiser.level",
                            "quantiser.difference", "strip.next_stride", "zigzag.next_run",
                            "writer.packer.next_last"}) {
    EXPECT_EQ(shell(std::string("dctsim sim --encoder grey --frame 64x32 --fault ") + adder).status,
              1)
        << adder;
  }
}

TEST_F(Encoder, WhatCannotBeBuiltIsRefusedWithTheReason) {
  write("biased.txt", "1 1 1 1 1 1 1 1\n1 1 1 1 0 -1 -1 -1\n");
  write("unsorted.txt", "1 1 1 1 1 1 1 1\n1 -1 -1 1 1 -1 -1 1\n");
  const std::string run = "dctsim sim --encoder grey ";
  expect_refusal(run + "--matrix biased.txt",
                 "row 1 of the matrix, counting from 0, does not sum to zero");
  expect_refusal(run + "--matrix unsorted.txt", "order of their frequency");
  expect_refusal(run + "--design hevc4", "needs a matrix of 8 columns");
  expect_refusal(run + "--frame 7x64", "8 to 4096 pixels");
  expect_refusal(run + "--frame 8192x64", "8 to 4096 pixels");
  expect_refusal(run + "--frame 640", "such as 640x480");
  expect_refusal(run + "--frame 64x64 --image test-picture", "built for frames of 64x64");
  expect_refusal(run + "--lanes 1", "one sample in a clock");
  expect_refusal(run + "--keep-chroma 2", "needs --encoder colour");
  expect_refusal(run + "--shift-output 12", "can state no step");
  expect_refusal("dctsim sim --encoder colour --frame 25x8", "its width must be even");
  expect_refusal("dctsim sim --quantiser multiply", "--quantiser needs --encoder");
}

TEST_F(Encoder, ARateGivesOneTableAndASweepRanksWholeEncoders) {
  const Json mean =
      json_of("dctsim image --encoder grey --quantiser multiply --rate 0.4")["means"][0];
  EXPECT_NEAR(mean["bits_per_pixel"].get<double>() / 0.4, 1, 0.02);
  const Json sweep = json_of(
      "dctsim explore --encoder grey --quantiser multiply --design lodct --keep 4,6 --rate 0.4 "
      "--frame 128x32 --target sky130 --best area --max-area 1e6");
  const Json& point = sweep["points"][0];
  EXPECT_EQ(point["quality"]["psnr_db"], mean["psnr_db"]);
  EXPECT_EQ(sweep["best"][0]["index"], 0);
  EXPECT_GT(point["estimate"]["memory_area_um2"], 0);
  EXPECT_EQ(json_of(point["command"])["estimate"]["pj_per_pixel"],
            point["estimate"]["pj_per_pixel"]);
  // Its logic alone would meet this limit.
  write("sweep.json", sweep.dump());
  const double logic = point["estimate"]["area_um2"];
  EXPECT_EQ(
      json_of(fmt::format("dctsim explore --merge sweep.json --max-area {}", logic + 1))["best"]
          .size(),
      0U);
}

TEST_F(Encoder, EachLanguageSavesTheSameFile) {
  write_small_picture();
  for (const std::string options :
       {"grey --target ice40", "colour --design lodct --keep 6 --target osu018 --clock-gating"}) {
    const std::string design = " --image small.png --encoder " + options;
    output_of("dctsim sim --jpeg ." + design);
    output_of("dctsim export --name coder --stalls 0.2 --language verilog,vhdl,systemc" + design);
    expect_each_bench_saves("small.jpg");
  }
}

TEST_F(Encoder, SynthesisFitsItInAnHx1kAsEstimated) {
  SKIP_WITHOUT_PACKAGES("qflow-tech-osu018");
  const Json report = json_of("dctsim synth --encoder grey --target ice40-hx1k --vectors 8");
  EXPECT_LE(report["measured"]["logic_cells"], 850);
  EXPECT_NEAR(report["error"]["logic_cells"].get<double>(), 0, 0.06);
  EXPECT_EQ(report["measured"]["block_rams"], report["estimate"]["block_rams"]);
  EXPECT_EQ(report["estimate"]["fits"], true);
  EXPECT_THAT(shell("dctsim sim --encoder grey --frame 4096x8 --target ice40-hx1k").err,
              HasSubstr("block RAMs, and the part has only 16"));
  const Json cmos = json_of("dctsim synth --encoder grey --frame 64x16 --target osu018");
  EXPECT_NEAR(cmos["error"]["area_um2"].get<double>(), 0, 0.08);
  EXPECT_NEAR(cmos["error"]["pj_per_pixel"].get<double>(), 0, 0.12);
}

TEST_F(Encoder, AMissedRateAShortRunAndPaddingAreTold) {
  write_small_picture();
  const std::string run = "dctsim sim --encoder grey --image small.png ";
  EXPECT_THAT(shell(run + "--rate 0.1").err, HasSubstr("no table gives a mean of 0.1"));
  EXPECT_THAT(shell(run + "--vectors 20").err, HasSubstr("its power is too low"));
  EXPECT_THAT(
      shell("convert small.png -crop 41x20+0+0 odd.png; dctsim image --encoder colour odd.png").err,
      HasSubstr("repeated to 42x20"));
}

}  // namespace
}  // namespace dctsim::test
