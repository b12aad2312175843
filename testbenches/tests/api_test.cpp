#include "tools/api/api.h"

#include <cmath>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "testbenches/tests/support/workspace.h"
#include "tools/explore/answer.h"

namespace dctsim::test {
namespace {

class Api : public Workspace {
 protected:
  /// A sum and a difference: two adders.
  static DesignSpec butterfly() { return {"butterfly", {{1, 1}, {1, -1}}}; }

  /// The MRDCT pruned to 6 rows and whole, on a few random vectors.
  static SweepPlan two_point_sweep() {
    SweepPlan plan;
    plan.designs = {{{"mrdct", {}, 6}}, {{"mrdct"}}};
    plan.workload.vectors = 64;
    plan.journal_folder = "journal";
    return plan;
  }

  api::Messages messages_;
};

TEST_F(Api, ListCountsThePublishedAdders) {
  const std::vector<Listing> listings = api::list({{find_transform("mrdct"), ExactDct{}}});
  ASSERT_EQ(listings.size(), 2U);
  EXPECT_EQ(listings[0].operations.additions, 14);
  EXPECT_EQ(listings[1].operations.multiplications, 16);
  EXPECT_EQ(api::list({{find_transform("mrdct")}, 6})[0].operations.additions, 12);
}

TEST_F(Api, SimGivesTheMatrixProductAndPrintsNothing) {
  write("in.txt", "3 5\n-128 127\n");
  api::SimRequest request{{butterfly()}};
  request.run.workload.file.path = "in.txt";
  request.run.output_path = "out.csv";
  testing::internal::CaptureStdout();
  const api::SimResult result = api::sim(request, messages_);
  EXPECT_EQ(testing::internal::GetCapturedStdout(), "");
  EXPECT_EQ(read("out.csv"), "8,-2\n-1,-255\n");
  EXPECT_EQ(result.simulation.engine, EngineKind::kSystemC);
  EXPECT_EQ(result.simulation.run.vectors, 2U);
  EXPECT_EQ(result.design.outputs()[0].width, 9);
  EXPECT_THAT(messages_.failures, testing::IsEmpty());
}

TEST_F(Api, DoubtsAreMessagesAndBadInputIsAnError) {
  api::SimRequest request{{butterfly()}};
  request.run.engine = EngineKind::kFast;
  request.run.clock_period = 10;
  EXPECT_EQ(api::sim(request, messages_).simulation.estimate.clock_period, 10);
  EXPECT_THAT(messages_.warnings, testing::ElementsAre(HasSubstr("faster than the estimated")));
  request.design.options.width = 99;
  EXPECT_THAT(error_of([&] { api::sim(request, messages_); }), HasSubstr("width must be from"));
}

TEST_F(Api, HilReturnsEveryResultThroughTheLink) {
  api::HilRequest request{{butterfly()}};
  request.plan.run.workload.vectors = 100;
  const api::HilResult result = api::hil(request, messages_);
  EXPECT_EQ(result.simulation.run.verdict.results, 100U);
  EXPECT_EQ(result.simulation.run.verdict.mismatches, 0U);
  EXPECT_EQ(result.link.retries, 0U);
}

TEST_F(Api, ExportNamesTheModuleAndSparesItsInputs) {
  api::ExportRequest request{{butterfly()}, {}, {"rtl"}};
  request.run.engine = EngineKind::kFast;
  const api::ExportResult result = api::export_core(request, messages_);
  EXPECT_EQ(result.module, "butterfly");
  EXPECT_THAT(read("rtl/butterfly.v"), HasSubstr("module butterfly"));
  for (const auto& [title, path] : result.files) {
    EXPECT_TRUE(std::filesystem::exists(path)) << title;
  }
  request.input_paths = {"rtl/butterfly.graph"};
  EXPECT_THROW(api::export_core(request, messages_), Error);
}

TEST_F(Api, ImageLosesNothingWithEveryCoefficientOfAnOrthogonalTransform) {
  ImagePlan request;
  request.designs = {{"mrdct"}, {"pruned-mrdct"}};
  request.coding.retain = 64;
  const ImageStudy study = api::image(request, messages_);
  EXPECT_NEAR(study.mean(0).energy_kept, 1, 1e-9);
  EXPECT_GT(study.mean(0).psnr_db.value_or(HUGE_VAL), 100);
  EXPECT_LT(study.mean(1).psnr_db.value_or(HUGE_VAL), 60);
}

TEST_F(Api, PaperComputesThePrintedCountsOfThePrunedDesigns) {
  const PaperStudy study = api::paper({}, messages_);
  EXPECT_EQ(study.table1.back().design, "pruned-mrdct");
  EXPECT_EQ(study.table1.back().computed.in_2d, (PaperStudy::Counts{0, 168, 0}));
  EXPECT_EQ(study.table3.front().printed.slices, 298);
  EXPECT_FALSE(study.table2.front().computed);
}

TEST_F(Api, ExploreRanksAFreshSweepAndAStoredOneAgain) {
  SweepResult result = api::explore({two_point_sweep()}, messages_);
  ASSERT_EQ(result.points.size(), 2U);
  const Figure& adders = figures().front();
  EXPECT_EQ(result.points[0].value(adders), 12);
  EXPECT_EQ(result.points[1].value(adders), 14);
  EXPECT_EQ(answers(result)[0].best.winner->options.keep, 6);

  result.goal.best = objective_named("psnr");
  const SweepResult again = api::explore({result}, messages_);
  EXPECT_EQ(answers(again)[0].best.winner->options.keep, 8);
}

TEST_F(Api, AFreshPointHasTheValuesThatItsStoredFormGivesBack) {
  SweepPlan plan = two_point_sweep();
  plan.designs[1].options.dims = 2;
  plan.designs.push_back({{"lodct"}});
  plan.designs.back().options.target = "osu018";
  const SweepResult fresh = api::explore({plan}, messages_);
  const SweepResult stored = parse_sweep(sweep_json(fresh), "the sweep");
  for (const PointRecord& point : fresh.points) {
    EXPECT_THAT(point.values, testing::Pointwise(testing::NanSensitiveDoubleEq(),
                                                 stored.point(point.index).values));
    EXPECT_STREQ(point.area_unit(), stored.point(point.index).area_unit());
    EXPECT_EQ(options_json(point.asked.value()),
              options_json(stored.point(point.index).asked.value()));
    EXPECT_EQ(option_words(point.options), option_words(stored.point(point.index).options));
  }
}

TEST_F(Api, ExploreMeasuresAMatrixThatNoCommandCouldName) {
  SKIP_WITHOUT_PACKAGES("qflow-tech-osu018");
  SweepPlan plan = two_point_sweep();
  plan.designs = {{butterfly()}};
  plan.designs[0].options.target = "osu018";
  const SweepResult result = api::explore({plan, api::ShortListRequest{}}, messages_);
  const api::SynthResult alone = api::synth({{plan.designs[0].options}, plan.workload}, messages_);
  EXPECT_NEAR(result.points[0].measured.at("area"), alone.comparison.measured.at("area_um2"), 1e-6);
}

TEST_F(Api, EveryPublicOptionIsParsedInAnySpellingThatTheCommandLineTakes) {
  const DesignOptions given{
      "mine",    {{1, 2}}, 1,    9,         true,       2,   3.5,       "Fewest",    4,
      2,         true,     true, "ice40",   5,          6,   "Nearest", "ADDRESSED", true,
      "y0 = x0", "Speed",  7,    "Col_our", "Multiply", 8,   "32X16",   60.5,        "Kogge_Stone",
      "RGB565",  "60,30",  900,  3,         "flat",     true};
  const DesignSpec parsed = parse_options(given);
  EXPECT_EQ(
      option_words(parsed),
      " --keep 1 --width 9 --unsigned --stages 2 --fmax 3.5 --graph fewest --max-depth 4 --dims 2"
      " --lanes 7 --inverse --truncate --shift-middle 5 --shift-output 6 --rounding nearest"
      " --buffer addressed --clock-gating --target ice40 --mapping speed --adder kogge-stone"
      " --encoder colour --quantiser multiply --keep-chroma 8 --frame 32x16 --quality 60.5"
      " --camera rgb565 --qualities '60,30' --max-bytes 900 --restart 3 --steps flat --dead-zone");
  EXPECT_EQ(std::tie(parsed.design, parsed.matrix, parsed.flow_graph),
            std::tie(given.design, given.matrix, given.flow_graph));
  for (const DesignOption& row : design_options()) {
    // A Design has no pictures to fit codes to.
    EXPECT_EQ(row.get(parsed) == row.get({}), row.name == "huffman") << row.name;
    EXPECT_EQ(row.get(parse_options({})), row.get({})) << row.name;
  }

  DesignOptions shouted;
  shouted.buffer = "Shift";
  shouted.encoder = "None";
  EXPECT_EQ(Design(shouted).latency_cycles(), 4);
  shouted.graph = "drawn";
  EXPECT_THAT(error_of([&] { const Design design(shouted); }), HasSubstr("shallow, fewest"));
  output_of("convert -size 16x8 gradient:red-blue colours.png");
  EXPECT_EQ(output_of("dctsim sim --images colours.png --encoder Colour"),
            output_of("dctsim sim --images colours.png --encoder colour"));
  output_of("dctsim sim --vectors 8 --lanes ALL --shift-output Exact");
  expect_refusal("dctsim sim --encoder grey --rounding Floor", "cannot have --rounding floor");
}

}  // namespace
}  // namespace dctsim::test
