#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "models/graph/graph_file.h"
#include "models/support/fail.h"
#include "models/support/output_file.h"
#include "models/support/parallel.h"
#include "models/support/text.h"
#include "tools/api/steps.h"
#include "tools/explore/answer.h"
#include "tools/explore/image_runs.h"
#include "tools/explore/migration.h"
#include "tools/explore/sweep_report.h"
#include "tools/pictures/image_reader.h"

namespace dctsim::api {
namespace {

/// Of all the images together, since gate-level simulation is slow.
constexpr std::uint64_t kMostVectors = 4096;

PointSetup setup_of(const PointRecord& point, const SweepResult& result, Messages& messages) {
  return point.asked ? result.inputs.setup_for(*point.asked)
                     : setup_from_command(point, messages.note);
}

/// A sweep can be edited, and its target or an older one's matrix file can change.
void warn_if_rebuilt_differs(const PointRecord& point, const Design& design, Messages& messages) {
  if (const auto keys = point.differences_from(design.architecture()); !keys.empty()) {
    messages.warnings.push_back(fmt::format(
        "point {} of the sweep now builds other hardware than was ranked, with a change in {}; "
        "sweep again",
        point.index, joined(keys)));
  }
}

/// Reads the images of a stored workload. Its sweep has already said if it drops their colour.
SweepWorkload loaded(SweepWorkload workload, Messages& messages) {
  workload.file.notify = messages.note;
  if (workload.images.empty()) {
    workload.images =
        load_images(list_images(workload.image_paths, workload.reading.is_raw()), workload.reading,
                    available_cores(), messages, /*keeps_colour=*/true);
  }
  return workload;
}

Workload sample_of(Workload workload, const Architecture& design) {
  workload.tiles = true;
  if (design.contract.frame) {
    workload.vectors = vectors_of_first_lines(design.contract);
  } else if (!workload.images.empty()) {
    const auto share = ceil_div<std::uint64_t>(kMostVectors, workload.images.size());
    workload.vectors = std::min(share, workload.vectors.value_or(share));
  }
  return workload;
}

/// The measured over the estimated; nothing unless the flow measures all that the figure rests on.
std::optional<double> measured_ratio(const Figure& figure, const Comparison& comparison,
                                     bool is_fpga) {
  const std::map<std::string, std::string> keys = {{"area", figure_named("area").key_for(is_fpga)},
                                                   {"delay", "critical_path_ns"},
                                                   {"power", "dynamic_mw_per_mhz"}};
  // Leakage does not scale with the dynamic power, and a clock that a rate sets does not move.
  const bool is_at_rate = comparison.estimated.count("total_mw") > 0;
  if (figure.rests_on.empty() ||
      (is_at_rate && is_one_of(figure.name, "latency throughput pixels"))) {
    return std::nullopt;
  }
  double ratio = 1;
  for (const std::string& estimate : words_in(figure.rests_on)) {
    const std::string key = figure.name == "power" ? "total_mw" : keys.at(estimate);
    if (comparison.measured.count(key) == 0) {
      return std::nullopt;
    }
    ratio *= comparison.measured.at(key) / comparison.estimated.at(key);
  }
  return std::isfinite(ratio) ? std::optional(ratio) : std::nullopt;
}

/// Each figure that rests only on what the flow measures, corrected by the estimate's errors.
std::map<std::string, double> measured_figures(const Architecture& design,
                                               const Comparison& comparison,
                                               const PointRecord& point) {
  const Measured estimated{design, comparison.simulation.estimate, {}};
  std::map<std::string, double> found;
  for (const Figure& figure : figures()) {
    if (const auto ratio = measured_ratio(figure, comparison, design.target.is_fpga())) {
      // A short run of an encoder has less energy than its frame, so only its error carries over.
      const double whole = design.contract.frame ? point.value(figure) : figure.value_of(estimated);
      const double memories = figure.of_memories(estimated);
      const double scale = figure.better == Figure::kLess ? *ratio : 1 / *ratio;
      found[figure.name] = (whole - memories) * scale + memories;
    }
  }
  return found;
}

void measure(const Points& listed, SweepResult& result, const ShortListRequest& request,
             Messages& messages) {
  std::vector<Design> designs;
  PointSetup setup;
  for (const PointRecord* point : listed) {
    setup = setup_of(*point, result, messages);
    designs.push_back(build({setup.options}, messages));
    warn_if_rebuilt_differs(*point, designs.back(), messages);
  }
  // All the points of a sweep have the same workload.
  const Workload workload = loaded(setup.workload, messages);
  const std::unique_ptr<Flow> flow =
      flow_for(designs[0].architecture().target, given_library(request.flow, messages),
               request.flow, messages);
  Progress progress("designs measured", designs.size(), request.progress);
  for_each_index(size_of(designs), request.jobs, [&](int at) {
    const Comparison comparison =
        compare_with_flow(designs[at], sample_of(workload, designs[at].architecture()), *flow,
                          {request.flow.cache_folder, result.pixel_rate});
    PointRecord& point = result.point(listed[at]->index);
    for (const auto& [name, value] :
         measured_figures(designs[at].architecture(), comparison, point)) {
      point.measured[name] = value;
    }
    progress.advance();
  });
}

void measure_short_list(SweepResult& result, const ShortListRequest& request, Messages& messages) {
  const Figure& best = *result.goal.best;
  for (const Answer& answer : answers(result)) {
    const Points listed = request.takes_front ? answer.front : answer.short_list();
    measure(listed, result, request, messages);
    if (!best.rests_on.empty() && listed.front()->measured.count(best.name) == 0) {
      messages.warnings.push_back(fmt::format(
          "the flow for {} does not measure {}, so the order still rests on the estimate",
          answer.target, best.name));
    }
  }
}

void export_winner(const SweepResult& result, const ExploreRequest& request, Messages& messages) {
  const std::vector<Answer> all = answers(result);
  const PointRecord* winner = all.empty() ? nullptr : all.front().final_winner();
  if (winner == nullptr) {
    messages.warnings.emplace_back("no design meets the limits, so nothing is exported");
    return;
  }
  const PointSetup setup = setup_of(*winner, result, messages);
  ExportRequest wanted;
  wanted.design = {setup.options};
  wanted.files = {request.out_folder};
  wanted.input_paths = request.input_paths;
  wanted.run.workload = loaded(setup.workload, messages);
  wanted.run.engine = EngineKind::kFast;
  wanted.run.pixel_rate = result.pixel_rate;
  wanted.run.workload.tiles = winner->options.frame.has_value();
  const ExportResult written = export_core(wanted, messages);
  warn_if_rebuilt_differs(*winner, written.design, messages);
  messages.note(fmt::format("the winner is the module {}, in {}", written.module,
                            printable(request.out_folder)));
}

void require_one_target(const ExploreRequest& request) {
  const auto* plan = std::get_if<SweepPlan>(&request.sweep);
  const std::size_t targets = plan != nullptr ? values_on(plan->axes, "target").size()
                                              : std::get<SweepResult>(request.sweep).trust.size();
  if (targets > 1) {
    fail("--out exports one winner, and each --target has its own; name one target");
  }
}

bool values_chroma(const SweepPlan& plan) {
  return plan.goal.decides_by(objective_named("chroma-psnr"));
}

void warn_of_open_needs(const SweepPlan& plan, Messages& messages) {
  if (leaves_quality_open(plan.goal)) {
    messages.warnings.emplace_back(
        "nothing says how good the pictures must be, so the search gives up all the quality that "
        "it can; add a limit such as --min-psnr");
  }
  if (has_colour(plan) && !values_chroma(plan) && values_on(plan.axes, "keep-chroma").empty()) {
    messages.warnings.emplace_back(
        "PSNR is of luma, so the search keeps only the mean colour of each block; add "
        "--min-chroma-psnr or --keep-chroma");
  }
}

void warn_of_missed_rate(const SweepResult& result, Messages& messages) {
  if (result.search && result.rate && fewest_over_rate(result.points) > 0) {
    messages.warnings.push_back(
        fmt::format("no design gets down to {} bits per pixel, so each has its coarsest table, and "
                    "the answer does not meet that rate; give a higher --rate",
                    *result.rate));
  }
}

void rank_again(SweepResult& result, Messages& messages) {
  rank(result.points, result.goal);
  const Points built = result.built();
  for (const Figure& figure : figures()) {
    const auto lacks = [&](const PointRecord* point) { return std::isnan(point->value(figure)); };
    if (result.goal.uses(&figure) && std::any_of(built.begin(), built.end(), lacks)) {
      messages.warnings.push_back("stored points that have no " + figure.name + " rank last in it");
    }
  }
}

void note_pins_of_one_depth(const DesignSpec& options, Messages& messages) {
  if (options.flow_graph.empty()) {
    return;
  }
  if (const StagePins pins = parse_graph(options.flow_graph, options.design).pins;
      pins.suit_one_depth()) {
    messages.note(
        fmt::format("the stages in the graph of {} hold only for its parallel cores of {}; "
                    "the scheduler places the adders of the others",
                    printable(options.design), counted(pins.stages.value(), "stage")));
  }
}

/// Completes a plan, and says what is doubtful in it.
void prepare_plan(SweepPlan& plan, Messages& messages) {
  if (values_chroma(plan) && !has_colour(plan)) {
    fail("only --encoder colour has a chroma-psnr to limit or to rank by");
  }
  plan.log = messages.announce;
  if (plan.images.empty()) {
    plan.images = load_images({kTestPictureName}, {}, 1, messages);
  }
  fit_frames_to_pictures(plan, messages.note);
  for (const SweepDesign& design : plan.designs) {
    note_pins_of_one_depth(design.options, messages);
  }
  if (plan.searches) {
    warn_of_open_needs(plan, messages);
  } else if (plan.coding.decoder == Decoder::kStandard) {
    for (const SweepDesign& design : plan.designs) {
      const Transform transform = chosen_transform(design.options);
      if (const auto warning = misplaced_rows(transform.name, transform.matrix)) {
        messages.warnings.push_back(*warning);
      }
    }
  }
}

/// Null if the file is not wanted.
std::unique_ptr<OutputFile> opened_report(const std::string& path) {
  return path.empty() ? nullptr : std::make_unique<OutputFile>(path);
}

void write_report(OutputFile* file, const SweepResult& result,
                  std::string (*writer)(const SweepResult&)) {
  if (file != nullptr) {
    file->write(writer(result));
    file->commit();
  }
}

}  // namespace

SweepResult explore(ExploreRequest request, Messages& messages) {
  // The files are opened first, so that a bad path is found before the sweep.
  const std::unique_ptr<OutputFile> csv = opened_report(request.csv_path);
  const std::unique_ptr<OutputFile> html = opened_report(request.html_path);
  if (!request.out_folder.empty()) {
    require_one_target(request);
    make_folder(request.out_folder);
    require_writable(std::filesystem::path(request.out_folder) / "winner.v");
  }
  const auto finish = [&](SweepResult& result) {
    if (request.synth) {
      measure_short_list(result, *request.synth, messages);
    }
    warn_of_missed_rate(result, messages);
    write_report(csv.get(), result, sweep_csv);
    write_report(html.get(), result, sweep_html);
    if (!request.out_folder.empty()) {
      export_winner(result, request, messages);
    }
    for (const PointRecord* point :
         filtered(result.built(), std::mem_fn(&PointRecord::has_mismatch))) {
      messages.failures.push_back("a mismatch in: " + point->command);
    }
  };
  if (auto* plan = std::get_if<SweepPlan>(&request.sweep)) {
    prepare_plan(*plan, messages);
    return run_sweep(*plan, finish);
  }
  SweepResult stored = std::get<SweepResult>(std::move(request.sweep));
  rank_again(stored, messages);
  finish(stored);
  return stored;
}

}  // namespace dctsim::api
