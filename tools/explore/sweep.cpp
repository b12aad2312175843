#include "tools/explore/sweep.h"

#include <fmt/core.h>

#include <cmath>
#include <set>
#include <utility>

#include "models/design/option_rules.h"
#include "models/support/fail.h"
#include "models/support/input_file.h"
#include "models/support/json_reader.h"
#include "models/support/text.h"
#include "tools/explore/journal.h"
#include "tools/explore/point_runner.h"
#include "tools/explore/search.h"
#include "tools/readers/formats/open_table.h"

namespace dctsim {
namespace {

template <typename Value>
std::string if_given(const char* option, const std::optional<Value>& value) {
  return value ? fmt::format(" --{} {}", option, *value) : "";
}

std::string fingerprint_of(const SweepSpace& space, const SweepPlan& plan) {
  std::string inputs = fmt::format(
      "{} {} {} {} {} {} {} {}", DCTSIM_VERSION, plan.coding.describe(),
      decoder_name(plan.coding.decoder), engine_name(plan.engine), plan.workload.describe(),
      plan.workload.vectors.value_or(0), plan.run_words(), fingerprint(space.description()));
  if (plan.workload.reading.bit_depth) {
    inputs += fmt::format(" {} bits", *plan.workload.reading.bit_depth);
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

/// A target's figures for each mapping and each sort of adder that its points can be built with.
std::vector<Target> figures_in_use(const Target& target, const SweepSpace& space) {
  std::set<std::pair<Mapping, AdderKind>> choices;
  for (int point = 0; point < space.size(); ++point) {
    const DesignSpec options = space.options(point);
    if (&space.target(point) == &target) {
      choices.emplace(options.mapping, std::min(options.adder, AdderKind::kRipple));
    }
  }
  std::vector<Target> all;
  for (const auto& [mapping, adder] : choices) {
    if (mapping == Mapping::kArea || target.for_speed) {
      const Target fitted = mapped_for(target, mapping);
      if (fitted.has_adder(adder)) {
        all.push_back(with_adder(fitted, adder));
      }
    }
  }
  return all.empty() ? std::vector{target} : all;
}

/// Each mapping gets its sentences, and more adders their mean errors. Ties rest on the largest.
void add_trust(const std::vector<Target>& all, SweepResult& result) {
  auto& trust = result.trust[all.front().name];
  auto& errors = result.mean_errors[all.front().name];
  const bool has_both = all.front().mapping != all.back().mapping;
  std::optional<Mapping> described;
  for (const Target& fitted : all) {
    const bool is_first = std::exchange(described, fitted.mapping) != fitted.mapping;
    const std::string lead =
        has_both ? fmt::format("Mapped for {}: ", mapping_name(fitted.mapping)) : "";
    for (const auto& [aspect, sentences] : fitted.trust) {
      std::string& text = trust[aspect];
      if (is_first) {
        text.append(text.empty() ? "" : " ").append(lead).append(sentences);
      } else if (fitted.mean_errors.count(aspect) > 0) {
        text += fmt::format(" With {}, the mean error is {:.1f} %.",
                            has_carry_network(fitted.adder) ? "carry networks" : "full-adder cells",
                            100 * fitted.mean_errors.at(aspect));
      }
    }
    for (const auto& [aspect, error] : fitted.mean_errors) {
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

SweepInputs inputs_of(const SweepPlan& plan) {
  SweepInputs inputs{{}, plan.workload};
  for (const SweepDesign& design : plan.designs) {
    const DesignSpec& own = design.options;
    const DesignSpec& first = inputs.transforms.try_emplace(own.design, own).first->second;
    if (first.matrix != own.matrix || first.flow_graph != own.flow_graph) {
      fail("two transforms are both named {}", excerpt(own.design));
    }
  }
  return inputs;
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
    add_trust(figures_in_use(target, space), result);
  }
  result.goal = plan.goal;
  result.inputs = inputs_of(plan);
  result.points.resize(plan.shard.end_point(space.size()) - plan.shard.first_point(space.size()));
  return result;
}

/// Takes what an earlier run left in the journal, and evaluates the other points.
void complete(SweepResult& result, const SweepSpace& space, const SweepPlan& plan,
              Journal& journal) {
  journal.recover([&](const JsonReader& entry) {
    if (entry.has("key")) {
      result.add_preview(entry);
    } else {
      const PointRecord point = read_point(entry);
      result.point(point.index) = point;
    }
  });
  const std::size_t points_left = result.missing().size();
  if (const std::size_t done = result.points.size() - points_left; done > 0) {
    plan.log(fmt::format("Resuming, with {} of {} done", with_commas(done),
                         counted(result.points.size(), "point")));
  }
  std::mutex previews_mutex;
  const auto take_preview = [&](const std::string& key, const std::string& preview) {
    journal.append(preview);
    const std::lock_guard lock(previews_mutex);
    result.previews[key] = preview;
  };
  ImageRuns images(plan, take_preview);
  images.preview_reference();
  Progress progress("points", points_left, plan.progress);
  run_points(work_left(result, space, plan.jobs), space, plan, images,
             [&](const PointRecord& point) {
               journal.append(point.entry);
               result.point(point.index) = point;
               progress.advance();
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
        const Design design =
            build_design(hardware_options(options), space.algorithm(point), space.target(point));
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

std::string SweepPlan::image_words() const {
  std::string words;
  for (const std::string& path : workload.image_paths) {
    words += " --images " + shell_word(path);
  }
  words += if_given("bit-depth", workload.reading.bit_depth);
  return words + (workload.reading.is_raw() ? " --raw " + workload.reading.raw : "");
}

std::string SweepPlan::run_words() const {
  std::string words = image_words();
  if (!workload.file.path.empty()) {
    words = " --input " + shell_word(workload.file.path) + if_given("radix", workload.file.radix);
  } else if (workload.is_random()) {
    words = fmt::format(" --seed {}", workload.seed);
  }
  return words + if_given("vectors", workload.vectors) + if_given("pixel-rate", pixel_rate);
}

SweepResult run_sweep(const SweepPlan& plan, const std::function<void(SweepResult&)>& finish) {
  const auto found = plan.searches ? std::optional(search(plan)) : std::nullopt;
  const SweepSpace space(found ? found->designs : plan.designs, found ? SweepAxes() : plan.axes,
                         plan.jobs);
  SweepResult result = blank_result(space, plan);
  result.search = found ? std::optional(found->effort) : std::nullopt;
  Journal journal(plan.journal_folder, fmt::format("{}-{}-of-{}", result.fingerprint,
                                                   plan.shard.index, plan.shard.count));
  complete(result, space, plan, journal);
  if (!journal.problem().empty()) {
    plan.log("dctsim: warning: " + journal.problem());
  }
  if (result.built().empty()) {
    journal.discard();
    require_usable_input(space, plan.workload);
  }
  rank(result.points, result.goal);
  finish(result);
  journal.discard();
  return result;
}

}  // namespace dctsim
