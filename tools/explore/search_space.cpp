#include "tools/explore/search_space.h"

#include <cmath>
#include <set>

#include "models/design/encoder_design.h"
#include "models/support/lists.h"
#include "models/support/text.h"
#include "models/transform/real_matrix.h"

namespace dctsim {
namespace {

constexpr const char* kStructureAxes = "graph stages lanes buffer clock-gating adder";
/// The clock does not gain from every stage, so a step in depth alone reaches this far.
constexpr int kDepthReach = 3;
/// Pixels have 8 bits, so wider inputs gain nothing; with under 3, little of a picture is left.
constexpr int kNarrowestInput = 3;
constexpr int kWidestInput = 8;
/// This takes out the gain of a matrix with large entries.
constexpr int kLongestShift = 20;
/// An encoder's coder sets its clock, so more stages of its transforms only cost.
constexpr int kDeepestEncoder = 4;
/// That of JPEG's own table, unscaled.
constexpr double kMiddleQuality = 50;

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

std::map<std::string, Values> ranges_for_encoder(const DesignSpec& options, int rows) {
  std::map<std::string, Values> ranges = {{"stages", counts(1, kDeepestEncoder)},
                                          {"quantiser", words("shift multiply")},
                                          {"shift-middle", counts(0, kLongestShift)},
                                          {"shift-output", counts(0, kLongestShift)}};
  if (options.encoder == EncoderKind::kColour) {
    ranges["keep-chroma"] = counts(1, rows);
  }
  return ranges;
}

std::map<std::string, Values> ranges_for_core(const DesignSpec& options, int columns) {
  std::map<std::string, Values> ranges = {{"stages", {1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16}},
                                          {"truncate", {false, true}}};
  for (const int lanes : divisors_of(columns)) {
    ranges["lanes"].push_back(lanes < columns ? Setting(lanes) : Setting());
  }
  // The pictures go through a 2-D core, which would not show what a 1-D core's output shift loses.
  if (options.dims == 2) {
    const Values shifts = concatenated({Setting()}, counts(0, kLongestShift));
    ranges.insert({{"shift-middle", shifts},
                   {"shift-output", shifts},
                   {"rounding", words("floor nearest")},
                   {"buffer", words("shift addressed")}});
  }
  return ranges;
}

}  // namespace

Candidates distinct_designs(const Candidates& designs) {
  std::set<std::string> keys;
  return filtered(designs, [&](const auto& design) { return keys.insert(design.key()).second; });
}

SearchSpace::SearchSpace(const SweepPlan& plan, Candidates transforms, const Target& target)
    : plan_(plan), transforms_(std::move(transforms)), is_fpga_(target.is_fpga()) {}

Values SearchSpace::useful_values(const std::string& name, const DesignSpec& options) const {
  const Matrix whole = chosen_transform(options).matrix;
  std::map<std::string, Values> ranges = options.has_encoder()
                                             ? ranges_for_encoder(options, whole.rows())
                                             : ranges_for_core(options, whole.columns());
  ranges.insert({{"keep", counts(1, whole.rows())},
                 {"width", counts(kNarrowestInput, kWidestInput)},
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
  // These trade bits for quality, so they mean nothing where bits are free.
  if (options.has_encoder() && (plan_.coding.rate || ranges.count("quality") > 0)) {
    ranges.insert({{"steps", words("standard flat")},
                   {"dead-zone", {false, true}},
                   {"huffman", words("standard fitted")}});
  }
  const auto found = ranges.find(name);
  return found != ranges.end() ? found->second : Values{option_named(name).get(options)};
}

SweepAxis SearchSpace::axis(const std::string& name, const DesignSpec& options) const {
  Values listed = values_on(plan_.axes, name);
  std::stable_sort(listed.begin(), listed.end(), [](const auto& one, const auto& other) {
    return number_in(one) < number_in(other);
  });
  return {&option_named(name), listed.empty() ? useful_values(name, options) : listed};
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

void SearchSpace::set_high_precision(DesignSpec& options) const {
  set_nearest(options, "width", kWidestInput);
  set_nearest(options, "truncate", false);
  set_nearest(options, "steps", std::string("flat"));
  set_nearest(options, "dead-zone", false);
  set_nearest(options, "huffman", std::string("fitted"));
  set_nearest(options, "rounding", std::string("floor"));
  const bool values_chroma = plan_.goal.decides_by(objective_named("chroma-psnr"));
  set_nearest(options, "keep-chroma", values_chroma ? options.keep.value_or(1) : 1);
  // Each pass drops the bits that its gain has added, and the second pass drops one more.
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
    set_nearest(options, "quality", kMiddleQuality);
    set_high_precision(options);
  }
  return list;
}

Candidates SearchSpace::bases(const SweepDesign& model) const {
  Candidates list;
  std::set<std::tuple<RealMatrix, QuantiserKind, std::string>> seen;
  for (SweepDesign design : transforms_) {
    for (const std::string& name : words_in(kStructureAxes + std::string(" quality"))) {
      set_nearest(design.options, name, option_named(name).get(model.options));
    }
    // The search for the fewest adders is slow, so it is left to the descents.
    set_nearest(design.options, "graph", std::string("shallow"));
    const SweepAxes axes = {axis("keep", design.options), axis("quantiser", design.options)};
    for (SweepDesign& base : combinations_of(design, axes)) {
      DesignSpec& options = base.options;
      const std::string graph = chosen_transform(options).flow_graph;
      if (seen.emplace(kept_rows(options).values(), options.quantiser, graph).second) {
        set_high_precision(options);
        list.push_back(base);
      }
    }
  }
  return list;
}

Candidates SearchSpace::structures(const SweepDesign& design) const {
  const DesignSpec& options = design.options;
  return combinations_of(design, {around("stages", options, kDepthReach), axis("lanes", options),
                                  axis("buffer", options), axis("clock-gating", options)});
}

Candidates SearchSpace::qualities(const SweepDesign& design) const {
  return combinations_of(design, {axis("quality", design.options)});
}

Candidates SearchSpace::structure_neighbours(const SweepDesign& design) const {
  const DesignSpec& options = design.options;
  const SweepAxis lanes = axis("lanes", options);
  Candidates list =
      combinations_of(design, {around("stages", options, kDepthReach), axis("graph", options)});
  list = concatenated(list, combinations_of(design, {around("stages", options), lanes}));
  list = concatenated(list,
                      combinations_of(design, {around("stages", options), axis("adder", options)}));
  const SweepAxes storage = {lanes, axis("buffer", options), axis("clock-gating", options)};
  return concatenated(list, combinations_of(design, storage));
}

Candidates SearchSpace::precision_neighbours(const SweepDesign& design) const {
  const DesignSpec& options = design.options;
  Candidates list =
      combinations_of(design, {around("width", options), around("shift-middle", options),
                               around("shift-output", options), axis("rounding", options)});
  if (const SweepAxis zones = axis("dead-zone", options); zones.values.size() > 1) {
    // A dead zone reads two more bits of each word.
    list = concatenated(list, combinations_of(design, {zones, around("shift-output", options, 2)}));
  }
  for (const std::string& name :
       words_in("keep keep-chroma quantiser truncate quality steps huffman")) {
    list = concatenated(std::move(list), combinations_of(design, {around(name, options)}));
  }
  return list;
}

Candidates SearchSpace::diagonal_neighbours(const SweepDesign& design) const {
  const SweepAxis depths = around("stages", design.options);
  Candidates list;
  for (const SweepDesign& neighbour : precision_neighbours(design)) {
    list = concatenated(std::move(list), combinations_of(neighbour, {depths}));
  }
  return list;
}

}  // namespace dctsim
