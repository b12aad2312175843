#include <hwy/targets.h>

#include <cstdlib>
#include <fstream>
#include <iterator>
#include <memory>
#include <set>

#include "models/engines/compiled/compiled_engine.h"
#include "models/engines/interpreted/step_engine.h"
#include "models/engines/simd/simd_engine.h"
#include "models/support/text.h"
#include "models/transform/catalogue.h"
#include "testbenches/harness/split_run.h"
#include "testbenches/harness/systemc_engine.h"
#include "testbenches/stimulus/random_source.h"
#include "testbenches/tests/support/playback.h"
#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {
namespace {

using MakeStimulus = std::function<std::vector<Cycle>(const Architecture&)>;

void expect_same(const Playback& one, const Playback& other) {
  EXPECT_EQ(one.valid, other.valid);
  EXPECT_EQ(one.words, other.words);
  EXPECT_EQ(one.toggles, other.toggles);
}

Playback without_toggles(Playback playback) {
  playback.toggles.clear();
  return playback;
}

void expect_engines_agree(const std::vector<Design>& designs, const MakeStimulus& make_stimulus) {
  std::vector<std::unique_ptr<SystemCEngine>> engines;
  engines.reserve(designs.size());
  for (const Design& design : designs) {
    engines.push_back(std::make_unique<SystemCEngine>(design, 3578));
  }
  for (int index = 0; index < size_of(designs); ++index) {
    SCOPED_TRACE(designs[index].name() + " " + std::to_string(index));
    const Architecture& design = designs[index].architecture();
    const std::vector<Cycle> stimulus = make_stimulus(design);
    const Playback rtl = play(design, *engines[index], stimulus);
    EXPECT_EQ(rtl.verdict.mismatches, 0U) << rtl.verdict.first_mismatch->describe();
    EXPECT_GT(rtl.verdict.results, 0U);
    EXPECT_TRUE(SimdEngine::can_run(design.netlist));
    expect_same(rtl, play_fast(design, stimulus));
    StepEngine stepping(design.netlist);
    expect_same(rtl, play(design, stepping, stimulus));
    expect_same(rtl, play(design, *CompiledEngine::make(design.netlist), stimulus));
  }
}

RunResult run_fast(const Architecture& design, VectorSource& source) {
  SimdEngine engine(design.netlist, batch_shape(design));
  Stimulus stimulus(source, design);
  return run_checked(design, engine, stimulus);
}

std::vector<Design> random_designs(Dice& dice, int count) {
  std::vector<Design> designs;
  while (size_of(designs) < count) {
    designs.emplace_back(random_options(dice));
  }
  return designs;
}

class RandomDesigns : public testing::TestWithParam<int> {};

TEST_P(RandomDesigns, AgreeOnAllEnginesThroughGapsAndResets) {
  Dice dice(GetParam());
  expect_engines_agree(random_designs(dice, 30), [&](const Architecture& design) {
    return rough_stimulus(design, dice, 200);
  });
}

INSTANTIATE_TEST_SUITE_P(Seeds, RandomDesigns, testing::Range(0, 6));

TEST(Engines, AgreeOnAll256CornersOfTheCatalogue) {
  std::vector<Design> designs;
  for (const Transform& transform : eight_point_transforms()) {
    for (const int width : {2, 8, 32}) {
      DesignOptions options = named(transform.name, width);
      options.unsigned_input = designs.size() % 2 == 0;
      options.stages = 1 + size_of(designs) % 4;
      designs.emplace_back(options);
    }
  }
  expect_engines_agree(designs, corner_stimulus);
}

TEST(Engines, AgreeOnDegenerateMatrices) {
  const std::vector<std::vector<std::vector<double>>> matrices = {
      {{0, 0}}, {{0, 1}}, {{-1, 0}}, {{-1, -1}}, {{0.25, 0}, {0, 0}}, {{1, 1}, {1, 1}, {-1, -1}}};
  std::vector<Design> designs;
  for (const auto& matrix : matrices) {
    for (const int dims : {1, 2}) {
      DesignOptions options = named("degenerate", 8, dims);
      options.matrix = matrix;
      designs.emplace_back(options);
      options.buffer = dims == 2 ? "addressed" : "shift";
      options.shift_output = 1;
      options.rounding = "nearest";
      designs.emplace_back(options);
    }
  }
  Dice dice(1);
  expect_engines_agree(
      designs, [&](const Architecture& design) { return rough_stimulus(design, dice, 60); });
}

/// Long runs fill whole batches, and leave the control nets as they were in the batch before.
TEST(Engines, AgreeOnLongSteadyRunsBetweenGaps) {
  Dice dice(12);
  const std::vector<Design> designs = random_designs(dice, 8);
  std::vector<std::unique_ptr<SystemCEngine>> engines;
  engines.reserve(designs.size());
  for (const Design& design : designs) {
    engines.push_back(std::make_unique<SystemCEngine>(design, 2000));
  }
  for (int index = 0; index < size_of(designs); ++index) {
    const Architecture& design = designs[index].architecture();
    const auto run_on = [&](Engine& engine) {
      RandomSource source(design.input_format(), 3,
                          9000 - 9000 % design.contract.vectors_per_block);
      Stimulus stimulus(source, design, {6500, 3});
      return run_checked(design, engine, stimulus, {});
    };
    const RunResult rtl = run_on(*engines[index]);
    for (const std::string& target : simd::instruction_sets()) {
      simd::use_instruction_set(target);
      SimdEngine engine(design.netlist, batch_shape(design));
      const RunResult fast = run_on(engine);
      EXPECT_EQ(fast.verdict.mismatches, 0U) << target << index;
      EXPECT_EQ(fast.toggles, rtl.toggles) << target << index;
      EXPECT_EQ(run_on(*CompiledEngine::make(design.netlist)).toggles, rtl.toggles) << target;
    }
  }
}

TEST(FastEngine, AGapOrAResetEndsASteadyRun) {
  const Design design(named("pruned-lodct", 8, 2));
  const Architecture& built = design.architecture();
  const BatchShape shape = batch_shape(built);
  SystemCEngine rtl(design, 2000);
  SimdEngine fast(built.netlist, shape);
  Batch inputs(shape, built.inputs());
  Batch outputs(shape, built.outputs());
  Scoreboard scoreboard(built, shape);
  RandomSource source(built.input_format(), 1, 1'000'000);
  inputs.cycles = 64;
  for (int batch = 0; batch < 30; ++batch) {
    source.read(inputs.words, 0, inputs.cycles);
    inputs.flags.fill(Batch::kValid, 0, inputs.cycles, 1);
    inputs.flags.set(Batch::kValid, 63, batch == 9 ? 0 : 1);
    inputs.flags.set(Batch::kReset, 20, batch == 19 ? 1 : 0);
    rtl.run(inputs, outputs);
    fast.run(inputs, outputs);
    scoreboard.check(inputs, outputs);
  }
  EXPECT_EQ(scoreboard.verdict().mismatches, 0U);
  EXPECT_EQ(fast.toggles(), rtl.toggles());
}

TEST(Engines, ASecondElaborationIsRefused) {
  const Design design;
  SystemCEngine engine(design, 2000);
  play(design.architecture(), engine, corner_stimulus(design.architecture()));
  EXPECT_THAT(error_of([&] { SystemCEngine(design, 2000); }), HasSubstr("elaborates once"));
}

TEST(FastEngine, EverySimdTargetAgreesWithThePlainOne) {
  Dice dice(7);
  std::vector<std::string> targets = simd::instruction_sets();
  std::reverse(targets.begin(), targets.end());
  for (const Design& built : random_designs(dice, 25)) {
    const Architecture& design = built.architecture();
    const std::vector<Cycle> stimulus = rough_stimulus(design, dice, 200);
    std::vector<Playback> playbacks;
    std::vector<Toggles> random_toggles;
    for (const std::string& target : targets) {
      SCOPED_TRACE(target);
      simd::use_instruction_set(target);
      playbacks.push_back(play_fast(design, stimulus));
      RandomSource source(design.input_format(), 5, 37 * design.contract.vectors_per_block);
      random_toggles.push_back(run_fast(design, source).toggles);
      EXPECT_EQ(playbacks.back().verdict.mismatches, 0U);
      expect_same(playbacks.back(), playbacks.front());
      SimdEngine uncounted(design.netlist, batch_shape(design), ToggleCounting::kWithoutToggles);
      expect_same(play(design, uncounted, stimulus), without_toggles(playbacks.front()));
      EXPECT_EQ(random_toggles.back(), random_toggles.front());
    }
  }
}

/// Highway 1.0 compiles AVX-VNNI into AVX3_DL, and does not test for it.
const bool kWidestNeedsAvxVnni = starts_with(DCTSIM_HIGHWAY_VERSION, "1.0.");

bool kernel_lists(const std::string& flag) {
  std::ifstream processors("/proc/cpuinfo");
  const std::istream_iterator<std::string> end;
  return std::find({processors}, end, flag) != end;
}

TEST(FastEngine, OffersNoInstructionSetOfWhichAnExtensionIsMissing) {
  const std::vector<std::string> names = words_in(
      "sse2 ssse3 sse4.1 sse4.2 pclmul aes avx avx2 bmi bmi2 fma f16c evex512 avx512f avx512cd "
      "avx512vl avx512dq avx512bw avx512vbmi avx512vbmi2 avx512vnni avx512bitalg avx512vpopcntdq "
      "vpclmulqdq vaes gfni");
  const auto widest = [&](const std::string& with, const std::string& without) {
    simd::Extensions present(names.begin(), names.end());
    present.insert(with);
    present.erase(without);
    return simd::instruction_sets(present).front();
  };
  // Ice Lake, Tiger Lake and Zen 4 have just those names.
  EXPECT_EQ(widest("", ""), kWidestNeedsAvxVnni ? "AVX3" : "AVX3_DL");
  EXPECT_EQ(widest("avxvnni", ""), "AVX3_DL");
  EXPECT_EQ(widest("avxvnni", "vaes"), "AVX3");
  EXPECT_EQ(widest("avxvnni", "avx512bw"), "AVX2");
  EXPECT_EQ(widest("avxvnni", "f16c"), "SSE4");
  EXPECT_EQ(widest("avxvnni", "sse4.1"), hwy::TargetName(HWY_STATIC_TARGET));
}

TEST(FastEngine, OffersTheInstructionSetsThatHighwayDetects) {
  std::vector<std::string> expected;
  for (const std::int64_t target : {HWY_AVX3_DL, HWY_AVX3, HWY_AVX2, HWY_SSE4}) {
    const bool is_illegal =
        target == HWY_AVX3_DL && kWidestNeedsAvxVnni && !kernel_lists("avx_vnni");
    if ((hwy::SupportedTargets() & target) != 0 && !is_illegal) {
      expected.emplace_back(hwy::TargetName(target));
    }
  }
  expected.emplace_back(hwy::TargetName(HWY_STATIC_TARGET));
  EXPECT_EQ(simd::instruction_sets(), expected);

  std::set<const simd::Kernels*> tables;
  for (const std::string& name : expected) {
    simd::use_instruction_set(name);
    tables.insert(&simd::kernels_for(Lane::k16));
  }
  EXPECT_EQ(tables.size(), expected.size());
}

TEST(FastEngine, ARunSplitOverThreadsEqualsAnUnbrokenOne) {
  DesignOptions inverse = named("pruned-mrdct", 4, 2);
  inverse.inverse = true;
  DesignOptions lean = named("pruned-lodct", 6, 2);
  lean.buffer = "addressed";
  lean.clock_gating = true;
  lean.target = "osu018";
  for (const Design& built :
       {Design(), Design(named("pruned-lodct", 8, 2)), Design(inverse), Design(lean)}) {
    const Architecture& design = built.architecture();
    const std::uint64_t vectors = 1'200'000;
    RandomSource source(design.input_format(), 9, vectors);
    const RunResult whole = run_fast(design, source);
    Progress quiet("", 0, Progress::Show::kNever);
    const RunResult split = run_random_split(design, 9, vectors, 2, quiet);
    EXPECT_EQ(split.toggles, whole.toggles);
    EXPECT_EQ(split.cycles, whole.cycles);
    EXPECT_EQ(split.verdict.results, whole.verdict.results);
    EXPECT_EQ(split.verdict.mismatches, 0U);
  }
}

TEST(RiseCounter, CountsEachPlaceThroughEveryPlane) {
  for (const std::string& target : simd::instruction_sets()) {
    simd::use_instruction_set(target);
    RiseCounter counter(simd::kernels_for(Lane::k64));
    Dice dice(5);
    std::vector<simd::Row> rows(1 + 3 * simd::kRowsInGroup);
    std::vector<std::uint64_t> rises(64);
    for (int turn = 0; turn < 700; ++turn) {
      rows.front() = rows.back();
      for (int row = 1; row < size_of(rows); ++row) {
        // The lowest bit rises as often as any can, and the next never does.
        rows[row].words[0] = dice.bits() << 2 | row % 2;
        for (int bit = 0; bit < 64; ++bit) {
          rises[bit] += (rows[row].words[0] & ~rows[row - 1].words[0]) >> bit & 1;
        }
      }
      counter.take(&rows[1], sizeof(simd::Row), size_of(rows) - 1);
      const int bit = turn % 64;
      ASSERT_EQ(counter.rises(0, std::uint64_t{1} << bit), rises[bit]) << target << turn;
    }
  }
}

}  // namespace
}  // namespace dctsim::test
