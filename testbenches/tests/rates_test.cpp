// Figures that must agree with each other and with what was asked: rates, frames and energies.

#include <nlohmann/json.hpp>

#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {
namespace {

std::string picture(const std::string& name) {
  return " --images " + source_path("testbenches/tests/data/cases/images/" + name);
}

/// The pixels of a run, over the time of all its cycles.
double million_pixels_a_second(const Json& report) {
  const double ns =
      report["run"]["cycles"].get<double>() * report["estimate"]["clock_ns"].get<double>();
  return 1000 * report["run"]["pixels"].get<double>() / ns;
}

using Rates = Workspace;

TEST_F(Rates, AnEncodersClockCountsItsOwnWaits) {
  const std::string busy =
      "dctsim sim --encoder grey --design hevc --quantiser multiply "
      "--quality 90 --target ice40" +
      picture("grainy.pgm");
  for (const char* engine : {" --engine fast", " --engine systemc"}) {
    const Json report = json_of(busy + " --pixel-rate 25" + engine);
    ASSERT_GT(report["run"]["input_waits_in_frames"], 2000);
    EXPECT_NEAR(million_pixels_a_second(report), 25, 0.005);
    EXPECT_NEAR(report["estimate"]["samples_per_s"], 25e6, 5e3);
  }
  expect_refusal(busy + " --pixel-rate 70", "with the encoder's own waits");
}

TEST_F(Rates, AnEncodersClockIsForItsSlowestPictureAndItsTailIsMeasured) {
  write("flat.pgm", "P5 128 64 255\n" + std::string(std::size_t{128} * 64, 'a'));
  const std::string busy =
      "dctsim sim --encoder grey --design hevc --quantiser multiply "
      "--quality 90 --target ice40 --pixel-rate 25" +
      picture("grainy.pgm");
  const Json alone = json_of(busy);
  EXPECT_EQ(json_of(busy + " --images flat.pgm")["estimate"]["clock_ns"],
            alone["estimate"]["clock_ns"]);
  EXPECT_THAT(shell(busy + " --images flat.pgm").err,
              HasSubstr("waits less than the clock allows"));
  const Json& run = alone["run"];
  EXPECT_NEAR(run["tail_cycles"].get<int>(),
              run["cycles"].get<int>() - run["pixels"].get<int>() - run["input_waits"].get<int>(),
              6);
  EXPECT_GT(run["tail_cycles"], alone["design"]["latency_cycles"]);
}

TEST_F(Rates, AWrapperThatMissesTheCoresClockIsTold) {
  const std::string wrapped = "dctsim sim --target ice40 --vectors 64 --dims 2 --axi-stream";
  EXPECT_THAT(shell(wrapped + " --fmax 187.5").err, HasSubstr("wrapper it reaches only"));
  EXPECT_EQ(shell(wrapped + " --fmax 100").err, "");
  expect_refusal(wrapped + " --pixel-rate 1500", "No depth");
}

TEST_F(Rates, TheSearchHoldsAnEncoderToTheRateWithItsWaits) {
  const std::string search =
      "dctsim explore --search --encoder grey --design hevc --keep 8 --width 8 --graph shallow "
      "--quantiser multiply --shift-middle 5 --shift-output 8 --quality 90 --min-psnr 34 "
      "--frame 128x64 --target ice40 --best area" +
      picture("grainy.pgm");
  const Json missed = json_of(search + " --pixel-rate 70");
  EXPECT_EQ(missed["best"].size(), 0U);
  EXPECT_THAT(missed["sweep"]["search"]["on_pixel_rate"]["ice40"], HasSubstr("is not met"));
  const Json met = json_of(search + " --pixel-rate 40");
  EXPECT_NEAR(million_pixels_a_second(json_of(met["best"][0]["command"])), 40, 0.01);
}

TEST_F(Rates, GapsAndABlocksOwnIdleCyclesAreCountedOnce) {
  for (const char* gaps : {"4:4", "4:1", "4:9", "2:3", "3:2", "8:6", "6:5"}) {
    for (const char* ports : {"", " --axi-stream"}) {
      const Json report = json_of(
          "dctsim sim --inverse --dims 2 --target sky130 --pixel-rate 10 --engine fast --gaps " +
          std::string(gaps) + ports);
      const double ns =
          report["run"]["cycles"].get<double>() * report["estimate"]["clock_ns"].get<double>();
      EXPECT_NEAR(1000 * 4 * report["run"]["vectors"].get<double>() / ns, 10, 0.02)
          << gaps << ports;
    }
  }
}

TEST_F(Rates, AnInversesFrameIsMadeOfTheBlocksThatItGives) {
  const Json estimate = json_of("dctsim sim --inverse --dims 2 --vectors 40")["estimate"];
  EXPECT_DOUBLE_EQ(estimate["frames_per_s_1080p"].get<double>() * 1920 * 1080 / 64,
                   estimate["blocks_per_s"]);
}

TEST_F(Rates, EnergyTimesThroughputIsPower) {
  for (const char* design :
       {"--encoder grey --frame 64x64 --pixel-rate 10",
        "--encoder colour --frame 64x16 --stalls 0.5", "--encoder grey --frame 64x64 --vectors 100",
        "--dims 2 --gaps 8:3", "--dims 2 --lanes 2"}) {
    const Json estimate = json_of("dctsim sim --target sky130 " + std::string(design))["estimate"];
    const double power_mw = estimate["dynamic_mw"];
    for (const std::string unit : {"block", "sample"}) {
      const double energy_pj = estimate["energy_pj_per_" + unit];
      EXPECT_NEAR(1e-9 * energy_pj * estimate[unit + "s_per_s"].get<double>() / power_mw, 1, 1e-9)
          << design;
    }
  }
}

TEST_F(Rates, AdviceForAMissedRateIsGivenOnlyWhereItHelps) {
  expect_refusal(
      "dctsim sim --encoder colour --frame 1920x1080 --target ice40 --pixel-rate 62.2 "
      "--vectors 400 --stages 8",
      "No depth of its pipeline reaches that");
  expect_refusal("dctsim sim --target sky130 --stages 1 --pixel-rate 4000", "More --stages");
  output_of("dctsim sim --target sky130 --stages 16 --pixel-rate 4000 --vectors 8");
  expect_refusal("dctsim sim --target sky130 --lanes 1 --pixel-rate 4000", "More --lanes");
  expect_refusal("dctsim sim --target sky130 --lanes 1 --pixel-rate 90000", "No depth");
}

TEST_F(Rates, ASweepThatMissesTheRateNamesTheClock) {
  EXPECT_THAT(output_of("dctsim explore --encoder grey --design lodct --keep 2 "
                        "--target ice40-up5k --pixel-rate 100"),
              HasSubstr("needs a clock of 101.7 MHz"));
}

TEST_F(Rates, TheLinksFramesComeBeforeTheCores) {
  const std::string hil = "dctsim hil --encoder grey --frame 64x48 --link jtag";
  const Json link = json_of(hil)["link"];
  EXPECT_NEAR(link["frames_per_s"].get<double>() * link["seconds"].get<double>(), 1, 1e-9);
  const std::string text = output_of(hil);
  EXPECT_LT(text.find("frames/s"), text.find("Estimate for"));
}

TEST_F(Rates, BlocksOfUnequalSizesAreRankedForEachPixel) {
  const std::string sweep =
      "dctsim explore --design jam16,hevc --dims 2 --target sky130 "
      "--vectors 256 --min-psnr 20" +
      picture("grainy.pgm");
  const Json report = json_of(sweep);
  const Json& large = report["points"][0]["estimate"];
  const Json& small = report["points"][1]["estimate"];
  ASSERT_GT(large["energy_pj_per_block"], small["energy_pj_per_block"]);
  ASSERT_LT(large["energy_pj_per_sample"], small["energy_pj_per_sample"]);
  ASSERT_LT(large["blocks_per_s"], small["blocks_per_s"]);
  EXPECT_EQ(report["best"][0]["index"], 0);
  EXPECT_EQ(json_of(sweep + " --best throughput")["best"][0]["index"], 0);
  EXPECT_THAT(output_of(sweep), HasSubstr("pJ/pixel"));

  EXPECT_THAT(output_of(sweep + " --table markdown"), HasSubstr("pJ/pixel"));

  // The limit is still for a block. A sweep of an earlier release keeps its order, with a note.
  EXPECT_EQ(json_of(sweep + " --max-energy 5000")["best"][0]["index"], 1);
  Json stored = report;
  for (Json& point : stored["points"]) {
    point["estimate"].erase("energy_pj_per_pixel");
  }
  write("old.json", stored.dump());
  EXPECT_EQ(json_of("dctsim explore --merge old.json")["best"][0]["index"], 1);
  EXPECT_THAT(output_of("dctsim explore --merge old.json"), HasSubstr("ORDER IS UNFAIR"));
}

TEST_F(Rates, ASweepBuildsEncodersForItsPictures) {
  const std::string sweep =
      "dctsim explore --encoder grey --design lodct --keep 6 --quality 75 "
      "--target ice40-hx1k --html page.html";
  const Json wide = json_of(sweep + picture("wide_1920x32.png"));
  EXPECT_EQ(wide["points"][0]["design"]["frame"], "1920x32");
  EXPECT_EQ(wide["points"][0]["estimate"]["fits"], false);
  EXPECT_THAT(read("page.html"), HasSubstr("frames of 1920x32"));

  const Exit mixed = shell(sweep + picture("wide_1920x32.png") + picture("grainy.pgm"));
  EXPECT_THAT(mixed.out, HasSubstr("frames of 640x480"));
  EXPECT_THAT(mixed.err, HasSubstr("the pictures differ in size"));

  output_of(sweep + " --out rtl" + picture("grainy.pgm"));
  EXPECT_THAT(read("rtl/lodct.v"), HasSubstr("128x64"));
}

TEST_F(Rates, OnlyARateFromAFileIsCalledAFiles) {
  const std::string image = "dctsim image test-picture --design ";
  EXPECT_THAT(output_of(image + "hevc"), HasSubstr("size of the JPEG file"));
  const std::string large_blocks = output_of(image + "hevc16 | tr '\\n' ' '");
  EXPECT_THAT(large_blocks, Not(HasSubstr("size of the JPEG")));
  EXPECT_THAT(large_blocks, HasSubstr("there is no JPEG file"));
}

TEST_F(Rates, TheDefaultEngineIsSystemCUnlessTheRunIsLong) {
  const auto engine_for = [&](const std::string& options) {
    return json_of("dctsim sim " + options)["run"]["engine"];
  };
  EXPECT_EQ(engine_for(""), "systemc");
  EXPECT_EQ(engine_for("--dims 2"), "systemc");
  EXPECT_EQ(engine_for("--vectors 5000000"), "fast");
  EXPECT_EQ(engine_for("--vectors 1000 --gaps 1:5000"), "fast");
  EXPECT_EQ(engine_for("--design hevc32 --dims 2 --vectors 64000"), "fast");
}

}  // namespace
}  // namespace dctsim::test
