#include "tools/explore/point_names.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "models/support/lists.h"
#include "models/support/text.h"
#include "tools/report/simulation_report.h"

namespace dctsim {
namespace {

bool has_unequal_blocks(const SweepResult& result) {
  return grouped(result.built(), [](auto point) { return point->block_side; }).size() > 1;
}

std::vector<std::string> cost_caveats(const SweepResult& result) {
  std::vector<std::string> sentences;
  std::vector<std::string> mappings;
  std::vector<std::string> frames;
  bool has_memories = false;
  for (const PointRecord* point : result.built()) {
    if (point->options.frame) {
      add_once(frames, point->options.frame->text());
    }
    if (!point->is_fpga) {
      add_once(mappings, std::string(mapping_name(point->options.mapping)));
      // A design that takes frames keeps some of their lines in memories.
      has_memories = has_memories || point->options.frame;
    }
  }
  if (!frames.empty()) {
    sentences.push_back(
        fmt::format("Encoders are built and priced for frames of {}.", joined(frames)));
  }
  if (!frames.empty() && result.pixel_rate) {
    sentences.emplace_back(
        "Their waits are those of one frame that is tiled from all the pictures. 'dctsim sim' with "
        "no "
        "--tile gives the clock for the slowest picture.");
  }
  const Figure& energy = figure_named("energy");
  if (&as_ranked(energy, result) != &energy) {
    sentences.emplace_back(
        "Blocks differ in size, so energy and throughput are ranked for each pixel. A limit on "
        "either is still for a block.");
  } else if (has_unequal_blocks(result)) {
    sentences.emplace_back(
        "THIS ORDER IS UNFAIR: blocks differ in size, and the release that stored this sweep "
        "ranked "
        "energy and throughput for a block. Sweep again to rank them for each pixel.");
  }
  if (!mappings.empty()) {
    sentences.push_back(
        fmt::format("CMOS is mapped for {}. {}", joined(mappings, " or for "), kWiresLeftOut));
  }
  if (has_memories) {
    sentences.emplace_back(
        "An encoder's area, energy and power include its memories, whose prices are unchecked.");
  }
  if (result.pixel_rate) {
    sentences.push_back(fmt::format(
        "Power and latency are at the slowest clock that gives {} million samples a second.",
        *result.pixel_rate));
  } else if (result.goal.uses(objective_named("power"))) {
    sentences.emplace_back(
        "Power is at each design's own fastest clock; --pixel-rate compares them at an equal "
        "rate.");
  }
  return sentences;
}

std::vector<std::string> rate_caveats(const SweepResult& result) {
  std::vector<std::string> sentences;
  const int unavoidable = fewest_over_rate(result.points);
  std::vector<std::string> spenders;
  int overspending = 0;
  double lowest_rate = HUGE_VAL;
  bool has_estimates = false;
  for (const PointRecord* point : result.built()) {
    if (point->images_over_rate > unavoidable) {
      add_once(spenders, point->options.design);
      ++overspending;
    }
    lowest_rate = std::fmin(lowest_rate, point->value(figure_named("bpp")));
    has_estimates = has_estimates || point->rate_is_estimate;
  }
  if (!spenders.empty()) {
    sentences.push_back(
        fmt::format("Not ranked, for taking more bits than the rate allows: {} of {}.",
                    counted(overspending, "point"), joined(spenders)));
  }
  if (unavoidable > 0) {
    sentences.push_back(
        fmt::format("No design gets down to the rate on {} of the images. The lowest mean is "
                    "{:.3f} bits per pixel, headers included.",
                    with_commas(unavoidable), lowest_rate));
  }
  if (has_estimates) {
    sentences.emplace_back(
        "Blocks other than 8 x 8 have no JPEG file, so their rate is an estimate, and lower than a "
        "file's would be.");
  }
  return sentences;
}

}  // namespace

const Figure& as_ranked(const Figure& figure, const SweepResult& result) {
  return has_unequal_blocks(result) ? result.built().front()->ranked_by(figure) : figure;
}

std::vector<const DesignOption*> shown_options(const SweepResult& result) {
  std::vector<const DesignOption*> shown;
  for (const DesignOption& option : design_options()) {
    const auto mentions = [&](const auto& point) { return option.is_mentioned(point.options); };
    if (!option.column.title.empty() &&
        std::any_of(result.points.begin(), result.points.end(), mentions)) {
      shown.push_back(&option);
    }
  }
  return shown;
}

Setting shown_setting(const DesignOption& option, const DesignSpec& options) {
  const Setting setting = option.get(options);
  if (setting == Setting()) {
    return std::string(option.value.open);
  }
  const bool* is_on = std::get_if<bool>(&setting);
  return is_on ? split(option.phrase, '|').at(*is_on ? 1 : 0) : setting;
}

std::string option_phrase(const DesignOption& option, const DesignSpec& options) {
  std::string value = setting_text(shown_setting(option, options));
  if (option.type() == DesignOption::kFlag) {
    return value;
  }
  const bool is_singular = value == "1" && ends_with(option.phrase, "s");
  return replaced(option.phrase.substr(0, option.phrase.size() - (is_singular ? 1 : 0)), "{}",
                  value);
}

std::map<int, std::vector<std::string>> other_names(const SweepResult& result) {
  std::map<int, std::vector<std::string>> names;
  for (const PointRecord& twin : result.points) {
    if (!twin.same_as) {
      continue;
    }
    const DesignSpec& first = result.point(*twin.same_as).options;
    if (twin.options.design != first.design) {
      add_once(names[*twin.same_as], twin.options.design);
    }
    for (const DesignOption& option : design_options()) {
      if (!option.phrase.empty() && option.get(twin.options) != option.get(first)) {
        add_once(names[*twin.same_as], option_phrase(option, twin.options));
      }
    }
  }
  return names;
}

std::string goal_text(const Goal& goal) {
  std::string text = joined(mapped(goal.objectives, std::mem_fn(&Figure::name)));
  for (const auto& [figure, limit] : goal.limits) {
    const char* side = figure->better == Figure::kMore ? "least" : "most";
    text += fmt::format("; {} at {} {}", figure->name, side, limit);
  }
  return text;
}

std::vector<std::string> caveats(const SweepResult& result) {
  std::vector<std::string> sentences;
  const Points built = result.built();
  if (std::any_of(built.begin(), built.end(),
                  [](auto point) { return point->options.dims == 1; })) {
    sentences.emplace_back(
        "A 1-D point leaves out the transposition buffer, which can reverse the order; --dims 2 "
        "includes it.");
    if (result.pixel_rate) {
      sentences.emplace_back(
          "Its power is that of one pass over the samples, while its energy counts both passes of "
          "a block. So compare power at a camera's rate with --dims 2.");
    }
  }
  sentences = concatenated(sentences, cost_caveats(result));
  if (const auto too_large = filtered(built, std::mem_fn(&PointRecord::overfills)).size()) {
    sentences.push_back(fmt::format("Not ranked, for being too large for the FPGA: {}.",
                                    counted(too_large, "point")));
  }
  if (!result.rate && !result.goal.decides_by(objective_named("bpp"))) {
    sentences.emplace_back(
        "At one JPEG quality, designs spend unequal bits; --rate compares them at an equal rate.");
  }
  return concatenated(sentences, rate_caveats(result));
}

}  // namespace dctsim
