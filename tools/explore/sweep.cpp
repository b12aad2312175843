#include "tools/explore/sweep.h"

#include <fmt/core.h>

#include <cmath>
#include <deque>

#include "models/support/input_file.h"
#include "models/support/json_reader.h"
#include "models/support/parallel.h"
#include "models/support/text.h"
#include "tools/explore/journal.h"
#include "tools/explore/point_evaluator.h"
#include "tools/explore/search.h"
#include "tools/explore/work_order.h"
#include "tools/readers/formats/open_table.h"

namespace dctsim {
namespace {

std::string fingerprint_of(const SweepSpace& space, const SweepPlan& plan) {
  std::string inputs = fmt::format(
      "{} {} {} {} {} {} {} {}", DCTSIM_VERSION, plan.coding.describe(),
      decoder_name(plan.coding.decoder), engine_name(plan.engine), plan.workload.describe(),
      plan.workload.vectors.value_or(0), plan.workload_arguments, fingerprint(space.description()));
  if (plan.bit_depth) {
    inputs += fmt::format(" {} bits", *plan.bit_depth);
  }
  for (const auto& image : plan.images) {
    const std::string_view pixels(reinterpret_cast<const char*>(image->pixels.data()),
                                  image->pixels.size());
    inputs += fmt::format(" {} {}", image->width, fingerprint(pixels));
  }
  if (!plan.workload.file.path.empty()) {
    InputFile file(TablePath(plan.workload.file.path).file);
    for (std::string chunk; file.append_to(chunk, 1 << 20); chunk.clear()) {
      inputs += fingerprint(chunk);
    }
  }
  return fingerprint(inputs);
}

std::vector<Setting> mappings_in(const SweepAxes& axes) {
  for (const SweepAxis& axis : axes) {
    if (axis.option->name == "mapping") {
      return axis.values;
    }
  }
  return {std::string(mapping_name(Mapping::kArea))};
}

/// With both mappings, each gets its sentences, and ties rest on the larger error.
void add_trust(const Target& target, const std::vector<Setting>& mappings, SweepResult& result) {
  auto& trust = result.trust[target.name];
  auto& errors = result.mean_errors[target.name];
  const bool has_both = target.for_speed && mappings.size() > 1;
  for (int index = 0; index < (has_both ? 2 : 1); ++index) {
    const bool is_for_speed = target.for_speed && setting_text(mappings[index]) == "speed";
    const Target& mapped = is_for_speed ? *target.for_speed : target;
    for (const auto& [aspect, sentences] : mapped.trust) {
      const std::string lead =
          has_both ? fmt::format("Mapped for {}: ", mapping_name(mapped.mapping)) : "";
      trust[aspect].append(index == 0 ? "" : " ").append(lead).append(sentences);
    }
    for (const auto& [aspect, error] : mapped.mean_errors) {
      errors[aspect] = std::max(errors[aspect], error);
    }
  }
}

bool varies_quality(const SweepSpace& space, const Coding& coding) {
  for (int point = 0; point < space.size(); ++point) {
    if (std::lround(space.options(point).quality.value_or(coding.jpeg_quality)) !=
        coding.jpeg_quality) {
      return true;
    }
  }
  return false;
}

SweepResult blank_result(const SweepSpace& space, const SweepPlan& plan) {
  SweepResult result;
  result.fingerprint = fingerprint_of(space, plan);
  result.size = space.size();
  result.shard = plan.shard;
  const std::string images =
      plan.images.size() == 1 ? plan.images.front()->name : counted(plan.images.size(), "image");
  result.images =
      fmt::format("{}, {}", images,
                  varies_quality(space, plan.coding) ? "at each design's own JPEG quality"
                                                     : plan.coding.describe());
  result.rate = plan.coding.rate;
  result.decoder = plan.coding.decoder;
  result.workload = plan.workload.describe();
  result.pixel_rate = plan.pixel_rate;
  for (const Target& target : space.targets()) {
    add_trust(target, mappings_in(plan.axes), result);
  }
  result.goal = plan.goal;
  result.points.resize(plan.shard.end_point(space.size()) - plan.shard.first_point(space.size()));
  return result;
}

/// The fast engine runs on threads. SystemC runs in workers, which this thread alone starts.
void evaluate_all(const std::vector<Twins>& work, PointEvaluator& evaluator, const SweepPlan& plan,
                  const std::function<void(std::vector<PointRecord>)>& take) {
  if (plan.engine == EngineKind::kFast) {
    for_each_index(size_of(work), plan.jobs,
                   [&](int task) { take(evaluator.start(work[task])()); });
    return;
  }
  std::deque<PointEvaluator::Pending> workers;
  for (int done = 0; done < size_of(work); ++done) {
    while (size_of(workers) < std::min(plan.jobs, size_of(work) - done)) {
      workers.push_back(evaluator.start(work[done + workers.size()]));
    }
    take(workers.front()());
    workers.pop_front();
  }
}

/// Returns how many points an earlier run had finished.
int recover(const Journal& journal, SweepResult& result) {
  journal.recover([&](const JsonReader& entry) {
    if (entry.has("key")) {
      result.add_preview(entry);
      return;
    }
    PointRecord point = read_point(entry);
    result.points.at(point.index - result.shard.first_point(result.size)) = std::move(point);
  });
  const auto is_done = [](const PointRecord& point) { return point.index >= 0; };
  return static_cast<int>(std::count_if(result.points.begin(), result.points.end(), is_done));
}

void complete(SweepResult& result, int points_left, const SweepSpace& space, const SweepPlan& plan,
              Journal& journal) {
  std::mutex previews_mutex;
  const auto take_preview = [&](const std::string& key, const std::string& preview) {
    journal.append(preview);
    const std::lock_guard lock(previews_mutex);
    result.previews[key] = preview;
  };
  ImageRuns images(plan, take_preview);
  images.preview_reference();
  PointEvaluator evaluator(space, plan, images);
  Progress progress("points", points_left, plan.progress);
  evaluate_all(
      work_left(result, space, plan.jobs), evaluator, plan, [&](std::vector<PointRecord> points) {
        for (PointRecord& point : points) {
          journal.append(point.entry);
          result.points[point.index - result.shard.first_point(result.size)] = std::move(point);
          progress.advance();
        }
      });
}

/// Throws the cause if no design of the whole sweep, in any shard, can take the vectors.
void require_usable_input(const SweepSpace& space, Workload workload) {
  std::string cause;
  std::set<std::string> refusing;
  for (int point = 0; point < space.size(); ++point) {
    const DesignSpec options = space.options(point);
    const std::string ports = fmt::format("{} {} {}", options.width, options.dims, options.design);
    try {
      if (refusing.count(ports) == 0) {
        const Design design = space.build(point);
        refusing.insert(ports);
        workload.tiles = true;
        simulate(design, {workload, {}, EngineKind::kFast});
        return;
      }
    } catch (const Error& error) {
      cause = cause.empty() && !refusing.empty() ? error.what() : cause;
    }
  }
  if (!cause.empty()) {
    throw Error(cause);
  }
}

}  // namespace

SweepResult run_sweep(const SweepPlan& plan, const FinishSweep& finish) {
  const std::optional<Finds> finds = plan.searches ? std::optional(search(plan)) : std::nullopt;
  const SweepSpace space(finds ? finds->designs : plan.designs, finds ? SweepAxes() : plan.axes,
                         plan.jobs);
  SweepResult result = blank_result(space, plan);
  result.search = finds ? std::optional(finds->effort) : std::nullopt;
  Journal journal(plan.journal_folder, fmt::format("{}-{}-of-{}", result.fingerprint,
                                                   plan.shard.index, plan.shard.count));
  const int done = recover(journal, result);
  if (done > 0) {
    plan.log(fmt::format("Resuming, with {} of {} done", with_commas(done),
                         counted(result.points.size(), "point")));
  }
  complete(result, size_of(result.points) - done, space, plan, journal);
  if (!journal.problem().empty()) {
    plan.log("dctsim: warning: " + journal.problem());
  }
  const auto is_built = std::mem_fn(&PointRecord::is_built);
  if (std::none_of(result.points.begin(), result.points.end(), is_built)) {
    journal.discard();
    require_usable_input(space, plan.workload);
  }
  rank(result.points, result.goal);
  finish(result, space);
  journal.discard();
  return result;
}

}  // namespace dctsim
