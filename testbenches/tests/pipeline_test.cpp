#include <climits>
#include <nlohmann/json.hpp>

#include "models/blocks/pipeline/bit_graph.h"
#include "models/blocks/pipeline/pipeline.h"
#include "models/estimator/critical_path.h"
#include "testbenches/tests/support/designs.h"
#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {
namespace {

using Cost = std::pair<Picoseconds, int>;
using Pipelines = Workspace;

/// The period and the register bits of the netlist itself, which the scheduler never sees.
Cost cost_of(const Datapath& datapath, const Schedule& schedule, const Timing& timing) {
  Builder builder;
  Bus input{builder.flag(builder.input("valid")), {}};
  for (int node = 0; node < datapath.inputs; ++node) {
    input.words.push_back(builder.input("x" + std::to_string(node), datapath.nodes[node].format));
  }
  add_pipeline(builder, datapath, schedule, input);
  const Netlist& netlist = builder.netlist();
  return {find_critical_path(netlist, timing).delay(), netlist.register_bits()};
}

Schedule schedule_of(const Datapath& datapath, const BitGraph& graph,
                     const std::vector<int>& stage_of, Schedule schedule) {
  auto bit = graph.bits.begin();
  for (const Datapath::Node& node : datapath.nodes) {
    for (Schedule::Life& life : schedule.bits.emplace_back(node.format.width)) {
      life.made = bit->segment == BitGraph::kNone ? 0 : stage_of[bit->segment];
      life.last_read = bit->feeds_output ? schedule.stages + 1 : life.made;
      for (const int reader : bit++->readers) {
        life.last_read = std::max(life.last_read, stage_of[reader]);
      }
    }
  }
  return schedule;
}

/// Tries every stage for each segment from `next` on, from the earliest that its operands allow.
Cost brute_force(const Datapath& datapath, const BitGraph& graph, std::vector<int> stage_of,
                 int next, const Schedule& blank) {
  if (next == size_of(stage_of)) {
    return cost_of(datapath, schedule_of(datapath, graph, stage_of, blank), graph.timing);
  }
  Cost best{INT_MAX, 0};
  for (; stage_of[next] <= blank.stages; ++stage_of[next]) {
    for (const int successor : graph.segments[next].successors) {
      stage_of[successor] = std::max(stage_of[successor], stage_of[next]);
    }
    best = std::min(best, brute_force(datapath, graph, stage_of, next + 1, blank));
  }
  return best;
}

TEST(Scheduling, MatchesBruteForceOnSmallGraphs) {
  const std::vector<std::tuple<std::vector<std::vector<double>>, int, int>> cases = {
      {{{1, 1}}, 5, 3},
      {{{1, 1}, {1, -1}}, 3, 2},
      {{{1, 1, 1}, {1, 0, 0}}, 2, 4},
      {{{1, -2, 1}}, 3, 3},
      {{{1, 1, 1}, {1, 1, -0.5}}, 2, 3},
      {{{1, 1, 1, 1, 1, 1}, {3, -1, 0, 0, 1, 0}}, 6, 2},
      {{{7, 5, -3, 11, 1}}, 8, 3}};
  const Target fast = mapped_for(load_target("sky130"), dctsim::Mapping::kSpeed);
  for (const Target& target :
       {load_target("virtex5"), load_target("osu018"), load_target("ice40"), fast,
        with_adder(fast, AdderKind::kCells), with_adder(fast, AdderKind::kSklansky)}) {
    const Timing& timing = target.timing;
    for (const auto& [matrix, width, stages] : cases) {
      DesignOptions options;
      options.matrix = matrix;
      const AdderGraph graph = derive_algorithm(parse_options(options)).graph;
      const Format input{width, true};
      const Datapath datapath =
          size_datapath(graph, input, {{input.lowest(), input.highest()}}, false);
      const auto best = [&, stages = stages](int length) {
        const BitGraph bits(datapath, timing, length, target.adder);
        const std::vector<int> first(bits.segments.size(), 1);
        return brute_force(datapath, bits, first, 0,
                           {stages, stages, 0, {}, bits.is_cut, target.adder});
      };
      const Cost whole = best(BitGraph::kWhole);
      const Cost cut = stages > graph.depth() ? best(1) : whole;
      EXPECT_EQ(
          cost_of(datapath, schedule_datapath(datapath, timing, stages, target.adder), timing),
          cut.first <= whole.first ? cut : whole)
          << target.name << ", " << graph.adders() << " adders of " << width << " bits";
    }
  }
}

TEST(Scheduling, TheClockNeverFallsAsStagesAreAdded) {
  Dice dice(6);
  for (int trial = 0; trial < 24; ++trial) {
    DesignOptions options = trial < 2 ? named("pruned-lodct", 16) : random_options(dice);
    options.width = std::min(options.width, 16);
    const Algorithm algorithm = derive_algorithm(parse_options(options));
    const Target target = load_target(built_in_targets()[trial % built_in_targets().size()]);
    Picoseconds period = INT_MAX;
    for (const int stages : {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 14, 64}) {
      options.stages = stages;
      const Netlist netlist =
          build_design(parse_options(options), algorithm, target).architecture().netlist;
      const Picoseconds deeper = find_critical_path(netlist, target.timing).delay();
      EXPECT_LE(deeper, period) << "trial " << trial << ", " << stages << " stages";
      period = deeper;
    }
  }
}

TEST_F(Pipelines, FmaxPicksTheFewestStagesOrNamesTheBestClock) {
  const std::string sim = "dctsim sim --engine fast --vectors 8 --target osu018 --width 16 ";
  const Json chosen = json_of(sim + "--fmax 600");
  EXPECT_GE(chosen["estimate"]["fmax_mhz"], 600);
  const int stages = chosen["design"]["stages"];
  EXPECT_LT(json_of(sim + "--stages " + std::to_string(stages - 1))["estimate"]["fmax_mhz"], 600);
  expect_refusal("dctsim sim --fmax 600", "the best is 500.0 MHz");
}

TEST_F(Pipelines, StagesWithNothingToCutGetAWarning) {
  const Exit exit = shell("dctsim sim --stages 64 --vectors 100");
  EXPECT_EQ(exit.status, 0);
  EXPECT_THAT(exit.out, HasSubstr("65 cycles"));
  EXPECT_THAT(exit.err, HasSubstr("only add plain registers"));
  EXPECT_EQ(shell("dctsim sim --stages 5 --width 16 --vectors 1").err, "");
}

TEST_F(Pipelines, TruncationRoundsTowardMinusInfinity) {
  write("half.txt", "1 0.5\n");
  write("v.txt", "0 -3\n0 3\n1 2\n0 -1\n");
  const Json report =
      json_of("dctsim sim --matrix half.txt --input v.txt --truncate --output out.csv");
  EXPECT_EQ(read("out.csv"), "-2\n1\n2\n-1\n");
  EXPECT_EQ(report["design"]["error_bound"], 0.5);
  EXPECT_EQ(report["run"]["error"]["worst"], 0.5);
  EXPECT_EQ(report["run"]["error"]["bias"], -0.375);
}

TEST(Truncation, TheCheckerHoldsOutputsToTheBound) {
  DesignOptions options;
  options.truncate = true;
  Architecture design = Design(options).architecture();
  design.contract.error_bound = 0.25;
  Verdict verdict;
  ResultChecker checker(design, verdict);
  checker.accept_vector({0, 1, 0, 0, 0, 0, 0, 0});
  checker.check_result({1, 1, 0, 0}, 7);
  EXPECT_EQ(verdict.first_mismatch.value().describe(),
            "cycle 7, output y2: expected within 0.25 of 0.5, found 0");
}

TEST_F(Pipelines, TruncationCostsImageQuality) {
  const auto psnr = [&](const std::string& options) {
    return json_of("dctsim image --design dct-fixed " + options)["results"][0]["psnr_db"]
        .get<double>();
  };
  EXPECT_LT(psnr("--truncate"), psnr("") - 0.01);
}

}  // namespace
}  // namespace dctsim::test
