#include "testbenches/scoreboard/decimal.h"
#include "testbenches/stimulus/random_source.h"
#include "testbenches/tests/support/playback.h"
#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {
namespace {

TEST(Scoreboard, CatchesAFaultInAnyOneAdder) {
  for (const int dims : {1, 2}) {
    for (const bool truncate : {false, true}) {
      DesignOptions options = named("pruned-lodct", 8, dims);
      options.truncate = truncate;
      const Architecture design = Design(options).architecture();
      Dice dice(3);
      const std::vector<Cycle> stimulus = rough_stimulus(design, dice, 100);
      for (const Cell& cell : design.netlist.cells) {
        if (cell.as<Adder>() != nullptr) {
          Architecture faulty = design;
          faulty.netlist = with_fault(design.netlist, cell.path());
          EXPECT_GT(play_fast(faulty, stimulus).verdict.mismatches, 0U) << cell.path();
        }
      }
    }
  }
}

TEST(Scoreboard, TalliesTruncationByBatchesAsOneResultAtATime) {
  Dice dice(8);
  for (int trial = 0; trial < 40; ++trial) {
    DesignOptions options = random_options(dice);
    options.truncate = true;
    const Architecture design = Design(options).architecture();
    const std::vector<Cycle> stimulus = rough_stimulus(design, dice, 200);
    const Playback playback = play_fast(design, stimulus);
    const ErrorTally& found = playback.verdict.errors;
    const Verdict wanted = checked_in_order(design, stimulus, playback);
    EXPECT_EQ(playback.verdict.mismatches + wanted.mismatches, 0U) << trial;
    EXPECT_EQ(found.count, wanted.errors.count) << trial;
    EXPECT_DOUBLE_EQ(found.worst, wanted.errors.worst) << trial;
    EXPECT_NEAR(found.bias(), wanted.errors.bias(), 1e-9) << trial;
    EXPECT_NEAR(found.rms(), wanted.errors.rms(), 1e-9) << trial;
  }
}

TEST(Scoreboard, CatchesAnErrorBeyondTheBoundInLanesAndPastThem) {
  for (const double small : {0.5, 0x1p-24}) {
    DesignOptions options = named("fine", 24, 2);
    options.matrix = {{1, small}, {small, -1}};
    options.truncate = true;
    Architecture design = Design(options).architecture();
    EXPECT_EQ(Scoreboard::lane_bits(design) > 64, small < 0.5);
    Dice dice(2);
    const std::vector<Cycle> stimulus = rough_stimulus(design, dice, 200);
    const Verdict verdict = play_fast(design, stimulus).verdict;
    EXPECT_EQ(verdict.mismatches, 0U);
    design.contract.error_bound = 0.99 * verdict.errors.worst;
    EXPECT_GT(play_fast(design, stimulus).verdict.mismatches, 0U);
  }
}

TEST(Scoreboard, NamesTheCycleTheOutputAndBothValues) {
  DesignOptions options;
  options.matrix = {{1, 0}, {1, 0.5}};
  Architecture design = Design(options).architecture();
  design.netlist = with_fault(design.netlist, "add_0");
  const std::vector<Cycle> stimulus = {{{0, 0}}, {{4, 3}}, {{0, 0}, false}, {{0, 0}, false}};
  EXPECT_EQ(play_fast(design, stimulus).verdict.first_mismatch.value().describe(),
            "cycle 3, output y1: expected 5.5, found -2.5");
}

TEST(Scoreboard, CatchesAWrongLatency) {
  Architecture design = Design().architecture();
  ++design.contract.response_cycles;
  EXPECT_EQ(play_fast(design, corner_stimulus(design)).verdict.first_mismatch.value().describe(),
            "cycle 4, output out_valid: expected 0, found 1");
}

TEST(Scoreboard, AResetDropsExactlyTheVectorsInFlight) {
  const Architecture design = Design().architecture();
  std::vector<Cycle> stimulus(14, {Words(8, 1)});
  stimulus[6].reset = true;
  const Playback playback = play_fast(design, stimulus);
  EXPECT_THAT(playback.valid, testing::ElementsAre(0, 0, 0, 0, 1, 1, 1, 0, 0, 0, 0, 1, 1, 1));
  EXPECT_EQ(playback.verdict.mismatches, 0U);
}

TEST(Toggles, AreTheBitsThatChangeWithinANetsWidth) {
  DesignOptions options = named("one adder", 4);
  options.matrix = {{1, 1}};
  const Architecture design = Design(options).architecture();
  const Playback playback = play_fast(design, {{{-1, 0}}, {{2, 3}}, {{2, 3}}, {{2, 3}}});
  EXPECT_EQ(playback.toggles[design.netlist.inputs.words[0]], 4U + 3U);   // 0000, 1111, 0010
  EXPECT_EQ(playback.toggles[design.netlist.outputs.words[0]], 5U + 3U);  // 00000, 11111, 00101
}

TEST(Decimals, AreExact) {
  EXPECT_EQ(exact_decimal(0, 3), "0");
  EXPECT_EQ(exact_decimal(-30, 1), "-15");
  EXPECT_EQ(exact_decimal(-1, 1), "-0.5");
  EXPECT_EQ(exact_decimal(1, 20), "0.00000095367431640625");
  EXPECT_EQ(exact_decimal((std::int64_t{1} << 62) - 1, 2), "1152921504606846975.75");
}

TEST(RandomSource, IsUniformOverPairsOfInputsAndOfCycles) {
  constexpr int kCount = 64000;
  Stream words(Lane::k16, 2, kCount);
  RandomSource({4, false}, 1, kCount).read(words, 0, kCount);
  for (const auto& [other_input, lag] : {std::pair(1, 0), std::pair(0, 1), std::pair(0, 2)}) {
    std::vector<double> bins(256);
    for (int cycle = lag; cycle < kCount; ++cycle) {
      ++bins[16 * words.get(0, cycle) + words.get(other_input, cycle - lag)];
    }
    double chi_square = 0;
    for (const double count : bins) {
      chi_square += (count - 250) * (count - 250) / 250;
    }
    EXPECT_NEAR(chi_square, 255, 90);  // Four standard deviations.
  }
}

TEST(RandomSource, DoesNotDependOnTheLaneOrWhereItStarts) {
  constexpr std::uint64_t kStart = (std::uint64_t{1} << 32) - 9;
  Stream narrow(Lane::k16, 3, 40);
  Stream wide(Lane::k64, 3, 40);
  RandomSource({12, true}, 4, kStart + 40, kStart).read(narrow, 0, 40);
  RandomSource({12, true}, 4, kStart + 40, kStart + 5).read(wide, 5, 35);
  for (int cycle = 5; cycle < 40; ++cycle) {
    EXPECT_EQ(narrow.column(cycle), wide.column(cycle));
  }
}

}  // namespace
}  // namespace dctsim::test
