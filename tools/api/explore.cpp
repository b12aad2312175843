#include <fmt/core.h>

#include <algorithm>
#include <climits>
#include <cmath>

#include "models/support/fail.h"
#include "models/support/output_file.h"
#include "models/support/parallel.h"
#include "models/support/text.h"
#include "tools/api/steps.h"
#include "tools/explore/answer.h"
#include "tools/explore/sweep_report.h"
#include "tools/pictures/image_reader.h"

namespace dctsim::api {
namespace {

/// Of all the images together, since gate-level simulation is slow.
constexpr std::uint64_t kMostVectors = 4096;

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
  const std::map<std::string, std::string> keys = {{"area", is_fpga ? "luts" : "area_um2"},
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

void measure(const Points& listed, SweepResult& result, const PointInputs& inputs,
             const ShortListRequest& request, Messages& messages) {
  std::vector<Design> designs;
  for (const PointRecord* point : listed) {
    designs.push_back(build({inputs.options(*point)}, messages));
  }
  const Workload workload = inputs.workload(*listed[0]);
  const std::unique_ptr<Flow> flow =
      flow_for(designs[0].architecture().target, given_library(request.flow, messages),
               request.flow, messages);
  Progress progress("designs measured", designs.size(), request.progress);
  for_each_index(size_of(designs), request.jobs, [&](int at) {
    const Comparison comparison =
        compare_with_flow(designs[at], sample_of(workload, designs[at].architecture()), *flow,
                          request.flow.cache_folder, {}, result.pixel_rate);
    PointRecord& point = result.points[listed[at]->index - result.shard.first_point(result.size)];
    for (const auto& [name, value] :
         measured_figures(designs[at].architecture(), comparison, point)) {
      point.measured[name] = value;
    }
    progress.advance();
  });
}

void measure_short_list(SweepResult& result, const PointInputs& inputs,
                        const ShortListRequest& request, Messages& messages) {
  const Figure& best = *result.goal.best;
  for (const Answer& answer : answers(result)) {
    const Points listed = request.takes_front ? answer.front : answer.short_list();
    measure(listed, result, inputs, request, messages);
    if (!best.rests_on.empty() && listed.front()->measured.count(best.name) == 0) {
      messages.warnings.push_back(fmt::format(
          "the flow for {} does not measure {}, so the order still rests on the estimate",
          answer.target, best.name));
    }
  }
}

void export_winner(const SweepResult& result, const PointInputs& inputs,
                   const ExploreRequest& request, Messages& messages) {
  const std::vector<Answer> all = answers(result);
  const PointRecord* winner = all.empty() ? nullptr : all.front().final_winner();
  if (winner == nullptr) {
    messages.warnings.emplace_back("no design meets the limits, so nothing is exported");
    return;
  }
  ExportRequest wanted;
  wanted.design = {inputs.options(*winner)};
  wanted.files = {request.out_folder};
  wanted.input_paths = request.input_paths;
  wanted.run.workload = inputs.workload(*winner);
  wanted.run.engine = EngineKind::kFast;
  wanted.run.pixel_rate = result.pixel_rate;
  wanted.run.workload.tiles = wanted.design.options.has_encoder();
  const ExportResult written = export_core(wanted, messages);
  messages.note(fmt::format("the winner is the module {}, in {}", written.module,
                            printable(request.out_folder)));
}

void require_one_target(const ExploreRequest& request) {
  std::size_t targets = 1;
  if (const auto* stored = std::get_if<StoredSweep>(&request.sweep)) {
    targets = stored->result.trust.size();
  } else {
    for (const SweepAxis& axis : std::get<SweepPlan>(request.sweep).axes) {
      targets = axis.option->name == "target" ? axis.values.size() : targets;
    }
  }
  if (targets > 1) {
    fail("--out exports one winner, and each --target has its own; name one target");
  }
}

bool has_encoder_of(const SweepPlan& plan, const std::string& kind) {
  const auto is_on_axis = [&](const SweepAxis& axis) {
    return std::count(axis.values.begin(), axis.values.end(), Setting(kind)) > 0;
  };
  const auto is_of_kind = [&](const SweepDesign& design) {
    return option_named("encoder").get(design.options) == Setting(kind);
  };
  return std::any_of(plan.axes.begin(), plan.axes.end(), is_on_axis) ||
         std::any_of(plan.designs.begin(), plan.designs.end(), is_of_kind);
}

bool has_colour(const SweepPlan& plan) {
  return has_encoder_of(plan, "colour");
}

/// The whole blocks of the pictures' size; or nothing, if no one encoder could take them.
std::optional<FrameSize> frame_for_pictures(const SweepPlan& plan, Messages& messages) {
  const GreyImage& first = *plan.images.front();
  const FrameSize size{first.width, first.height};
  const auto is_as_first = [&](const auto& image) {
    return image->width == size.width && image->height == size.height;
  };
  const auto give_up = [&](const std::string& cause) {
    messages.note(fmt::format("{}, so encoders are built for {}; --frame names another size", cause,
                              FrameSize().text()));
    return std::nullopt;
  };
  if (!std::all_of(plan.images.begin(), plan.images.end(), is_as_first)) {
    return give_up("the pictures differ in size");
  }
  if (std::max(size.width, size.height) > FrameSize::kLongestSide) {
    return give_up(fmt::format("no frame is as large as {}", size.text()));
  }
  const FrameSize frame = size.in_whole_blocks(has_colour(plan));
  if (frame.pixels() != size.pixels()) {
    messages.note(fmt::format("{} is not whole blocks, so encoders are built for {}", size.text(),
                              frame.text()));
  }
  return frame;
}

void fit_frames_to_pictures(SweepPlan& plan, Messages& messages) {
  const bool has_encoders = has_encoder_of(plan, "grey") || has_colour(plan);
  if (has_encoders && plan.has_own_images && !plan.designs.front().options.frame) {
    const std::optional<FrameSize> frame = frame_for_pictures(plan, messages);
    for (SweepDesign& design : plan.designs) {
      design.options.frame = frame;
    }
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
  const auto names_chroma = [](const SweepAxis& axis) {
    return axis.option->name == "keep-chroma" && !axis.values.empty();
  };
  if (has_colour(plan) && !values_chroma(plan) &&
      std::none_of(plan.axes.begin(), plan.axes.end(), names_chroma)) {
    messages.warnings.emplace_back(
        "PSNR is of luma, so the search keeps only the mean colour of each block; add "
        "--min-chroma-psnr or --keep-chroma");
  }
}

void warn_of_missed_rate(const SweepResult& result, Messages& messages) {
  const auto meets_rate = [](const PointRecord& point) {
    return point.is_built() && point.images_over_rate == 0;
  };
  if (result.search && result.rate &&
      std::none_of(result.points.begin(), result.points.end(), meets_rate) &&
      fewest_over_rate(result.points) != INT_MAX) {
    messages.warnings.push_back(
        fmt::format("no design gets down to {} bits per pixel, so each has its coarsest table, and "
                    "the answer does not meet that rate; give a higher --rate",
                    *result.rate));
  }
}

void warn_of_misplaced_rows(const std::vector<SweepDesign>& designs, Messages& messages) {
  for (const SweepDesign& design : designs) {
    const Transform transform = chosen_transform(design.options);
    if (const auto warning = misplaced_rows(transform.name, transform.matrix)) {
      messages.warnings.push_back(*warning);
    }
  }
}

void rank_again(SweepResult& result, Messages& messages) {
  rank(result.points, result.goal);
  for (const Figure& figure : figures()) {
    const auto lacks = [&](const auto& point) {
      return point.is_built() && std::isnan(point.value(figure));
    };
    if (result.goal.uses(&figure) &&
        std::any_of(result.points.begin(), result.points.end(), lacks)) {
      messages.warnings.push_back("stored points that have no " + figure.name + " rank last in it");
    }
  }
}

/// What follows the ranking. It opens its files first, so that a bad path is found before the
/// sweep.
class SweepFinisher {
 public:
  SweepFinisher(const ExploreRequest& request, Messages& messages)
      : request_(request),
        messages_(messages),
        csv_(opened(request.csv_path)),
        html_(opened(request.html_path)) {
    if (!request.out_folder.empty()) {
      require_one_target(request);
      make_folder(request.out_folder);
      require_writable(std::filesystem::path(request.out_folder) / "winner.v");
    }
  }

  void operator()(SweepResult& result, const PointInputs& inputs) const {
    if (request_.synth) {
      measure_short_list(result, inputs, *request_.synth, messages_);
    }
    warn_of_missed_rate(result, messages_);
    write(csv_.get(), result, sweep_csv);
    write(html_.get(), result, sweep_html);
    if (!request_.out_folder.empty()) {
      export_winner(result, inputs, request_, messages_);
    }
    for (const PointRecord& point : result.points) {
      if (point.has_mismatch) {
        messages_.failures.push_back("a mismatch in: " + point.command);
      }
    }
  }

 private:
  static std::unique_ptr<OutputFile> opened(const std::string& path) {
    return path.empty() ? nullptr : std::make_unique<OutputFile>(path);
  }

  static void write(OutputFile* file, const SweepResult& result,
                    std::string (*writer)(const SweepResult&)) {
    if (file != nullptr) {
      file->write(writer(result));
      file->commit();
    }
  }

  const ExploreRequest& request_;
  Messages& messages_;
  /// Null if they are not wanted.
  std::unique_ptr<OutputFile> csv_;
  std::unique_ptr<OutputFile> html_;
};

}  // namespace

SweepResult explore(ExploreRequest request, Messages& messages) {
  const SweepFinisher finish(request, messages);
  if (auto* stored = std::get_if<StoredSweep>(&request.sweep)) {
    rank_again(stored->result, messages);
    finish(stored->result, stored->inputs);
    return std::move(stored->result);
  }
  SweepPlan& plan = std::get<SweepPlan>(request.sweep);
  if (values_chroma(plan) && !has_colour(plan)) {
    fail("only --encoder colour has a chroma-psnr to limit or to rank by");
  }
  plan.log = messages.announce;
  if (plan.images.empty()) {
    plan.images = load_images({kTestPictureName}, std::nullopt, 1, messages);
  }
  fit_frames_to_pictures(plan, messages);
  if (plan.searches) {
    warn_of_open_needs(plan, messages);
  } else if (plan.coding.decoder == Decoder::kStandard) {
    warn_of_misplaced_rows(plan.designs, messages);
  }
  return run_sweep(plan, [&](SweepResult& result, const SweepSpace& space) {
    const auto options = [&](const PointRecord& point) {
      DesignSpec chosen = space.options(point.index);
      chosen.quality = point.options.quality;
      return hardware_options(chosen);
    };
    const auto workload = [&](const PointRecord& /*point*/) { return plan.workload; };
    finish(result, {options, workload});
  });
}

}  // namespace dctsim::api
