#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "models/support/text.h"
#include "testbenches/tests/support/playback.h"
#include "testbenches/tests/support/vcd.h"
#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {
namespace {

class Lean : public Workspace {
 protected:
  const std::string lean_ =
      " --dims 2 --target osu018 --buffer addressed --clock-gating --shift-middle 3 "
      "--shift-output 1 ";
};

/// The reference encoder's two passes: each takes rows, adds a half, shifts, and transposes.
TEST_F(Lean, HevcIsTheReferenceEncodersForwardTransform) {
  write("hevc.py", R"(
import numpy
even = [[64, 64, 64, 64], [83, 36, -36, -83], [64, -64, -64, 64], [36, -83, 83, -36]]
odd = [[89, 75, 50, 18], [75, -18, -89, -50], [50, -89, 18, 75], [18, -50, 75, -89]]
def butterfly(lines, shift):
    out = numpy.zeros((8, 8), int)
    out[0::2] = even @ (lines[:, :4] + lines[:, :3:-1]).T
    out[1::2] = odd @ (lines[:, :4] - lines[:, :3:-1]).T
    return out + (1 << shift - 1) >> shift
dice = numpy.random.default_rng(1)
blocks = [*dice.integers(-255, 256, (40, 8, 8)), *dice.choice([-255, 255], (40, 8, 8))]
numpy.savetxt('in.txt', numpy.vstack(blocks), '%d')
results = [butterfly(butterfly(block, 2), 9).T for block in blocks]
numpy.savetxt('wanted.csv', numpy.vstack(results), '%d', ',')
)");
  output_of("/usr/bin/python3 hevc.py");
  for (const char* command : {"sim", "sim --engine fast --buffer addressed --stages 9", "hil"}) {
    output_of(fmt::format(
        "dctsim {} --design hevc --dims 2 --width 9 --shift-middle 2 --shift-output 9 --rounding "
        "nearest --input in.txt --output found.csv && cmp found.csv wanted.csv",
        command));
  }
}

TEST_F(Lean, RoundingIsDownOrUpFromAHalf) {
  write("t.txt", "1 0.5\n");
  write("v.txt", "1 0\n-1 0\n0 1\n0 -3\n127 127\n");
  const auto results = [&](const std::string& options) {
    return output_of("dctsim sim --matrix t.txt --input v.txt --output o " + options +
                     " >log; paste -sd' ' o");
  };
  EXPECT_EQ(results("--shift-output 0"), "1 -1 0 -2 190\n");
  EXPECT_EQ(results("--shift-output 0 --rounding nearest"), "1 -1 1 -1 191\n");
  EXPECT_EQ(results("--shift-output 1 --rounding nearest"), "1 0 0 -1 95\n");
}

TEST(LeanChecks, BothCheckersCatchTheWrongRounding) {
  DesignOptions options = named("pruned-lodct", 8, 2);
  options.shift_middle = 2;
  for (const bool truncate : {false, true}) {
    options.truncate = truncate;
    Architecture design = Design(options).architecture();
    Dice dice(1);
    const std::vector<Cycle> stimulus = rough_stimulus(design, dice, 100);
    EXPECT_EQ(play_fast(design, stimulus).verdict.mismatches, 0U);
    design.options.rounding = Rounding::kNearest;
    EXPECT_GT(play_fast(design, stimulus).verdict.mismatches, 0U);
  }
}

TEST_F(Lean, RandomDesignsKeepTheirErrorBoundsOnTheBoardsChecker) {
  Dice dice(3);
  for (int trial = 0; trial < 150; ++trial) {
    const Design built(random_options(dice));
    const Architecture& design = built.architecture();
    const std::vector<Cycle> stimulus = rough_stimulus(design, dice, 80);
    const Playback playback = play_fast(design, stimulus);
    const Verdict verdict = checked_in_order(design, stimulus, playback);
    EXPECT_EQ(verdict.mismatches + playback.verdict.mismatches, 0U) << trial;
  }
}

TEST(AddressedBuffer, HoldsJustOneBlockOfAnyShape) {
  Dice dice(2);
  for (int rows = 1; rows <= 6; ++rows) {
    for (int columns = 2; columns <= 6; ++columns) {
      DesignOptions options = named("any", 5, 2);
      options.matrix.assign(rows, std::vector<double>(columns));
      for (std::vector<double>& row : options.matrix) {
        std::generate(row.begin(), row.end(), [&] { return dice.between(1, 9); });
      }
      options.buffer = "addressed";
      const Architecture design = Design(options).architecture();
      const auto is_word = [](const Cell& cell) {
        return cell.scope == "transpose" && cell.as<Register>() != nullptr &&
               cell.as<Register>()->reset == kNoNet;
      };
      EXPECT_EQ(std::count_if(design.netlist.cells.begin(), design.netlist.cells.end(), is_word),
                rows * columns);
      EXPECT_EQ(play_fast(design, rough_stimulus(design, dice, 200)).verdict.mismatches, 0U);
    }
  }
}

TEST_F(Lean, TheWaveformShowsEachGatedClockPulseOnlyForAWord) {
  output_of("dctsim sim --vectors 80 --vcd run.vcd" + lean_);
  const auto waves = parse_vcd(read("run.vcd"));
  const auto pulses = [&](const std::string& name) {
    const auto& changes = waves.at("SystemC.core." + name);
    return (changes.size() - 1) / 2;
  };
  EXPECT_EQ(pulses("columns.stage1.gclk"), 80U);
  EXPECT_EQ(pulses("transpose.gclk7"), 10U);
  EXPECT_EQ(pulses("transpose.gclk0_1"), 10U);
  EXPECT_EQ(pulses("rows.stage2.gclk"), 40U);
}

TEST_F(Lean, TheBoardRunsItInBothModes) {
  output_of("dctsim sim --vectors 64 --output plain.csv" + lean_);
  for (const std::string mode : {"burst", "step"}) {
    output_of("dctsim hil --vectors 64 --output hil.csv --mode " + mode + lean_);
    EXPECT_EQ(read("hil.csv"), read("plain.csv"));
  }
}

TEST_F(Lean, TheQuantiserTakesUpTheScaleAndTheBias) {
  // On a smooth ramp with the finest table, a bias would be most of the error.
  output_of(
      "convert -size 128x128 gradient: -seed 1 -attenuate 0.3 +noise gaussian -depth 8 a.pgm");
  for (const char* options : {"--width 5", "--shift-middle 5", "--shift-output 6",
                              "--shift-middle 4 --shift-output 2 --rounding nearest"}) {
    output_of(fmt::format("dctsim image a.pgm --quality 100 --out . {}", options));
    const auto mean_of = [&](const std::string& file) {
      return std::stod(output_of("convert " + file + " -format '%[fx:255*mean]' info:"));
    };
    EXPECT_NEAR(mean_of("a.pruned-lodct.png"), mean_of("a.pgm"), 0.4) << options;
  }
}

TEST_F(Lean, MaxLossKeepsWhatIsCloseToExactArithmetic) {
  output_of("convert rose: -colorspace gray rose.png");
  const double exact = json_of("dctsim image rose.png")["results"][0]["psnr_db"];
  const Json points = json_of(
      "dctsim explore --image rose.png --dims 2 --width 5,7 --shift-middle exact,2..5 "
      "--max-loss 0.2")["points"];
  std::set<bool> verdicts;
  for (const Json& point : points) {
    EXPECT_EQ(point["feasible"], exact - point["quality"]["psnr_db"].get<double>() <= 0.2);
    verdicts.insert(point["feasible"].get<bool>());
  }
  EXPECT_EQ(points.size(), 10U);
  EXPECT_EQ(verdicts.size(), 2U);
}

TEST_F(Lean, TheFlowMeasuresGatedClocksAndTheEstimateFollows) {
  SKIP_WITHOUT_PACKAGES("qflow-tech-osu018");
  const std::string command = "dctsim synth --keep 2 --width 6 --vectors 160" + lean_;
  const Json gated = json_of(command);
  const Json plain = json_of(replaced(command, "--clock-gating", ""));
  const char* power = "dynamic_mw_per_mhz";
  EXPECT_LT(gated["measured"][power].get<double>(), 0.8 * plain["measured"][power].get<double>());
  EXPECT_NEAR(gated["error"]["flip_flops"].get<double>(), 0, 0.03);
  EXPECT_NEAR(gated["error"][power].get<double>(), 0, 0.15);
  EXPECT_NEAR(gated["error"]["area_um2"].get<double>(), 0, 0.1);
  expect_refusal(command + "--dont-use LATCH", "needs a latch");
}

TEST_F(Lean, OptionsThatCannotApplyAreRefused) {
  expect_refusal("dctsim sim --clock-gating --target ice40", "ice40 is an FPGA");
  expect_refusal("dctsim sim --shift-middle 1", "--shift-middle needs --dims 2");
  expect_refusal("dctsim sim --buffer addressed", "needs --dims 2");
}

}  // namespace
}  // namespace dctsim::test
