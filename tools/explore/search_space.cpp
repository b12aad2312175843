#include "tools/explore/search_space.h"

#include <cmath>
#include <set>

#include "models/design/encoder_design.h"
#include "models/support/lists.h"
#include "models/support/text.h"
#include "models/transform/real_matrix.h"

namespace dctsim {
namespace {

constexpr const char* kStructureAxes = "graph stages lanes buffer clock-gating";

using Values = std::vector<Setting>;

Values counts(int first, int last) {
  Values values;
  for (int count = first; count <= last; ++count) {
    values.emplace_back(count);
  }
  return values;
}

Values words(const char* list) {
  const std::vector<std::string> all = words_in(list);
  return {all.begin(), all.end()};
}

/// A value's place on its axis. One that is left open comes first, and words have no order.
double number_in(const Setting& setting) {
  if (const auto* whole = std::get_if<int>(&setting)) {
    return *whole;
  }
  const auto* real = std::get_if<double>(&setting);
  return real != nullptr ? *real : -1;
}

Matrix kept_rows(const DesignSpec& options) {
  const Matrix whole = chosen_transform(options).matrix;
  return whole.first_rows(std::min(whole.rows(), options.keep.value_or(whole.rows())));
}

/// The bits by which the weakest row lengthens a word.
double gain_bits(const DesignSpec& options) {
  const std::vector<double> scales = row_scales(kept_rows(options));
  const double largest = *std::max_element(scales.begin(), scales.end());
  return largest > 0 ? -std::log2(largest) : 0;
}

void append(Candidates& list, const SweepDesign& design, const SweepAxes& axes) {
  for (const DesignSpec& options : combinations_of(design.options, axes)) {
    list.push_back({options, design.arguments});
  }
}

std::map<std::string, Values> ranges_for_encoder(const DesignSpec& options, int rows) {
  constexpr int kLongestShift = 20;
  std::map<std::string, Values> ranges = {{"stages", counts(1, 4)},
                                          {"quantiser", words("shift multiply")},
                                          {"shift-middle", counts(0, kLongestShift)},
                                          {"shift-output", counts(0, kLongestShift)}};
  if (options.encoder == EncoderKind::kColour) {
    ranges["keep-chroma"] = counts(1, rows);
  }
  return ranges;
}

std::map<std::string, Values> ranges_for_core(const DesignSpec& options, int columns) {
  constexpr int kLongestShift = 20;
  std::map<std::string, Values> ranges = {{"stages", {1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16}},
                                          {"truncate", {false, true}}};
  for (const int lanes : divisors_of(columns)) {
    ranges["lanes"].push_back(lanes < columns ? Setting(lanes) : Setting());
  }
  // The pictures go through a 2-D core, which would not show what a 1-D core's output shift loses.
  if (options.dims == 2) {
    Values shifts = counts(0, kLongestShift);
    shifts.insert(shifts.begin(), Setting());
    ranges.insert({{"shift-middle", shifts},
                   {"shift-output", shifts},
                   {"rounding", words("floor nearest")},
                   {"buffer", words("shift addressed")}});
  }
  return ranges;
}

}  // namespace

SearchSpace::SearchSpace(const SweepPlan& plan, Candidates transforms, const Target& target)
    : plan_(plan), transforms_(std::move(transforms)), is_fpga_(target.is_fpga()) {}

Values SearchSpace::useful_values(const std::string& name, const DesignSpec& options) const {
  const Matrix whole = chosen_transform(options).matrix;
  std::map<std::string, Values> ranges = options.has_encoder()
                                             ? ranges_for_encoder(options, whole.rows())
                                             : ranges_for_core(options, whole.columns());
  ranges.insert({{"keep", counts(1, whole.rows())},
                 {"width", counts(3, 8)},
                 {"graph", words("shallow fewest")}});
  if (!is_fpga_) {
    ranges["clock-gating"] = {false, true};
  }
  if (options.fmax_mhz) {
    ranges.erase("stages");
  }
  if (!plan_.coding.rate && plan_.goal.decides_by(objective_named("bpp"))) {
    ranges["quality"] = {5.0,  10.0, 15.0, 20.0, 25.0, 30.0, 35.0, 40.0, 45.0, 50.0,
                         55.0, 60.0, 65.0, 70.0, 75.0, 80.0, 85.0, 90.0, 95.0};
  }
  const auto found = ranges.find(name);
  return found != ranges.end() ? found->second : Values{option_named(name).get(options)};
}

SweepAxis SearchSpace::axis(const std::string& name, const DesignSpec& options) const {
  for (SweepAxis named : plan_.axes) {
    if (named.option->name == name && !named.values.empty()) {
      std::stable_sort(
          named.values.begin(), named.values.end(),
          [](const auto& one, const auto& other) { return number_in(one) < number_in(other); });
      return named;
    }
  }
  return {&option_named(name), useful_values(name, options)};
}

SweepAxis SearchSpace::around(const std::string& name, const DesignSpec& options, int reach) const {
  SweepAxis near = axis(name, options);
  const Values all = near.values;
  const int own =
      static_cast<int>(std::find(all.begin(), all.end(), near.option->get(options)) - all.begin());
  near.values.assign(all.begin() + std::max(0, own - reach),
                     all.begin() + std::min(size_of(all), own + reach + 1));
  return near;
}

void SearchSpace::set_nearest(DesignSpec& options, const std::string& name,
                              const Setting& wanted) const {
  const auto [option, values] = axis(name, options);
  const auto distance = [&](const Setting& value) {
    return value == wanted ? -1 : std::abs(number_in(value) - number_in(wanted));
  };
  option->set(options, *std::min_element(values.begin(), values.end(),
                                         [&](const auto& one, const auto& other) {
                                           return distance(one) < distance(other);
                                         }));
}

void SearchSpace::set_sound_words(DesignSpec& options) const {
  set_nearest(options, "width", 8);
  set_nearest(options, "truncate", false);
  set_nearest(options, "rounding", std::string("floor"));
  const bool values_chroma = plan_.goal.decides_by(objective_named("chroma-psnr"));
  set_nearest(options, "keep-chroma", values_chroma ? options.keep.value_or(1) : 1);
  // Each pass takes its gain back out, and the last one bit more.
  int middle = static_cast<int>(std::max(0.0, gain_bits(options)));
  int output = std::max(0, static_cast<int>(2 * gain_bits(options)) + 1 - middle);
  if (options.has_encoder()) {
    try {
      const EncoderPlan plan = plan_encoder(options);
      middle = plan.shift_middle;
      output = plan.shift_output;
    } catch (const Error&) {
      // It is refused again when it is priced, with the reason.
    }
  }
  set_nearest(options, "shift-middle", middle);
  set_nearest(options, "shift-output", output);
}

Candidates SearchSpace::samples() const {
  Candidates list = transforms_;
  for (SweepDesign& design : list) {
    DesignSpec& options = design.options;
    for (const std::string& name : words_in(kStructureAxes + std::string(" quantiser"))) {
      set_nearest(options, name, option_named(name).get(options));
    }
    set_nearest(options, "keep", ceil_div(chosen_transform(options).matrix.columns(), 2));
    set_nearest(options, "quality", 50.0);
    set_sound_words(options);
  }
  return list;
}

Candidates SearchSpace::families(const SweepDesign& like) const {
  Candidates list;
  for (SweepDesign design : transforms_) {
    for (const std::string& name : words_in(kStructureAxes + std::string(" quality"))) {
      set_nearest(design.options, name, option_named(name).get(like.options));
    }
    // The search for the fewest adders is slow, so it is left to the walks.
    set_nearest(design.options, "graph", std::string("shallow"));
    append(list, design, {axis("keep", design.options), axis("quantiser", design.options)});
  }
  Candidates distinct;
  std::set<std::pair<RealMatrix, std::string>> seen;
  for (SweepDesign& design : list) {
    DesignSpec& options = design.options;
    if (seen.emplace(kept_rows(options).values(),
                     setting_text(option_named("quantiser").get(options)) +
                         chosen_transform(options).flow_graph)
            .second) {
      set_sound_words(options);
      distinct.push_back(design);
    }
  }
  return distinct;
}

Candidates SearchSpace::structures(const SweepDesign& design) const {
  const DesignSpec& options = design.options;
  Candidates list;
  append(list, design,
         {around("stages", options, 3), axis("lanes", options), axis("buffer", options),
          axis("clock-gating", options)});
  return list;
}

Candidates SearchSpace::qualities(const SweepDesign& design) const {
  Candidates list;
  append(list, design, {axis("quality", design.options)});
  return list;
}

Candidates SearchSpace::near_in_structure(const SweepDesign& design) const {
  const DesignSpec& options = design.options;
  Candidates list;
  append(list, design, {around("stages", options, 3), axis("graph", options)});
  append(list, design, {around("stages", options, 1), axis("lanes", options)});
  append(list, design,
         {axis("lanes", options), axis("buffer", options), axis("clock-gating", options)});
  return list;
}

Candidates SearchSpace::near_in_words(const SweepDesign& design) const {
  const DesignSpec& options = design.options;
  Candidates list;
  append(list, design,
         {around("width", options, 1), around("shift-middle", options, 1),
          around("shift-output", options, 1), axis("rounding", options)});
  for (const std::string& name : words_in("keep keep-chroma quantiser truncate quality")) {
    append(list, design, {around(name, options, 1)});
  }
  return list;
}

Candidates SearchSpace::near_in_words_and_depth(const SweepDesign& design) const {
  Candidates list;
  for (const SweepDesign& worded : near_in_words(design)) {
    append(list, worded, {around("stages", design.options, 1)});
  }
  return list;
}

}  // namespace dctsim
