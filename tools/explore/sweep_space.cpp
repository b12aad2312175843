#include "tools/explore/sweep_space.h"

#include <fmt/format.h>

#include <numeric>
#include <utility>

#include "models/design/option_rules.h"
#include "models/design/step_tables.h"
#include "models/graph/graph_file.h"
#include "models/support/fail.h"
#include "models/support/lists.h"
#include "models/support/parallel.h"
#include "models/support/text.h"
#include "models/transform/real_matrix.h"
#include "tools/explore/selection.h"

namespace dctsim {
namespace {

void check_size(double points) {
  if (points > SweepSpace::kMostPoints) {
    fail("this sweep has over {} points, which is the limit; narrow it, or run it in parts",
         with_commas(SweepSpace::kMostPoints));
  }
}

/// The axes that change the graph, or the others, innermost first. Open ones run up to `last`, or
/// over the lanes that so many `columns` allow.
SweepAxes loops(const SweepAxes& axes, bool of_graph, int last, int columns = 1) {
  SweepAxes chosen;
  std::vector<int> counts(last);
  std::iota(counts.begin(), counts.end(), 1);
  for (SweepAxis axis : axes) {
    if (axis.values.empty()) {
      const std::vector<int> all = axis.option->name == "lanes" ? divisors_of(columns) : counts;
      axis.values.assign(all.begin(), all.end());
    }
    if ((axis.option->effect == DesignOption::kGraph) == of_graph) {
      chosen.push_back(axis);
    }
  }
  std::stable_sort(chosen.begin(), chosen.end(), [](const SweepAxis& one, const SweepAxis& other) {
    return one.option->axis.nesting > other.option->axis.nesting;
  });
  return chosen;
}

int combinations(const SweepAxes& axes) {
  int count = 1;
  for (const SweepAxis& axis : axes) {
    check_size(1.0 * count * size_of(axis.values));
    count *= size_of(axis.values);
  }
  return count;
}

SweepDesign combined(SweepDesign design, const SweepAxes& axes, int combination) {
  for (const auto& [option, values] : axes) {
    option->set(design.options, values[combination % size_of(values)]);
    combination /= size_of(values);
  }
  return design;
}

/// The same for two families only if one search finds the graph of both.
std::pair<RealMatrix, std::string> graph_key(const SweepFamily* family) {
  DesignSpec options = family->design.options;
  const Transform transform = chosen_transform(options);
  RealMatrix rows = transform.matrix.values();
  rows.resize(std::exchange(options.keep, std::nullopt).value_or(size_of(rows)));
  return {rows, option_words(options, DesignOption::kGraph) + transform.flow_graph};
}

}  // namespace

std::string SweepDesign::transform_words() const {
  if (path.empty()) {
    return "--design " + shell_word(options.design);
  }
  return (options.flow_graph.empty() ? "--matrix " : "--graph-file ") + shell_word(path) +
         (round_bits ? fmt::format(" --round-bits {}", *round_bits) : "");
}

std::vector<Setting> values_on(const SweepAxes& axes, const std::string& name) {
  const SweepAxes named =
      filtered(axes, [&](const SweepAxis& axis) { return axis.option->name == name; });
  return named.empty() ? std::vector<Setting>() : named.front().values;
}

std::vector<SweepDesign> combinations_of(const SweepDesign& design, const SweepAxes& axes) {
  std::vector<SweepDesign> all(combinations(axes));
  for (int combination = 0; combination < size_of(all); ++combination) {
    all[combination] = combined(design, axes, combination);
  }
  return all;
}

SweepSpace::SweepSpace(const std::vector<SweepDesign>& designs, const SweepAxes& axes, int jobs) {
  for (const SweepDesign& design : designs) {
    const SweepAxes outer = loops(axes, true, chosen_transform(design.options).matrix.rows());
    for (SweepDesign& each : combinations_of(design, outer)) {
      each.options.max_depth = hardware_options(each.options).max_depth;
      families_.push_back({each});
    }
  }
  check_size(1.0 * size_of(families_) * combinations(loops(axes, false, 1)));
  derive_algorithms(jobs);
  for (int index = 0; index < size_of(families_); ++index) {
    SweepFamily& family = families_[index];
    const int depth =
        family.algorithm ? std::min(family.algorithm->graph.depth(), Architecture::kMostStages) : 1;
    family.axes = loops(axes, false, std::max(1, depth),
                        family.algorithm ? family.algorithm->matrix.columns() : 1);
    for (int combination = 0; combination < combinations(family.axes); ++combination) {
      points_.push_back({index, combination});
      add_target(options(size() - 1).target);
    }
    check_size(size());
  }
}

void SweepSpace::add_target(const std::string& name) {
  if (!target_places_.try_emplace(name, size_of(targets_)).second) {
    return;
  }
  const Target target = load_target(name);
  for (const Target& other : targets_) {
    if (other.name == target.name) {
      fail("two targets are both named {}; change the name in one's file", excerpt(target.name));
    }
  }
  targets_.push_back(target);
}

void SweepSpace::derive_algorithms(int jobs) {
  std::vector<SweepFamily*> all(families_.size());
  std::iota(all.begin(), all.end(), families_.data());
  const auto groups = grouped(all, graph_key);
  for_each_index(size_of(groups), jobs, [&](int index) {
    try {
      Algorithm algorithm = derive_algorithm(groups[index].front()->design.options);
      for (SweepFamily* family : groups[index]) {
        algorithm.name = family->design.options.design;
        family->algorithm = algorithm;
        family->structure = fingerprint(graph_text(algorithm.graph, {}, algorithm.pins));
      }
    } catch (const Error& error) {
      for (SweepFamily* family : groups[index]) {
        family->reason = error.what();
      }
    }
  });
}

SweepDesign SweepSpace::design(int point) const {
  const SweepFamily& family = family_of(point);
  SweepDesign chosen = combined(family.design, family.axes, points_[point].combination);
  chosen.options = suited_to_kind(chosen.options, values_on(family.axes, "encoder").size() > 1);
  return chosen;
}

const Algorithm& SweepSpace::algorithm(int point) const {
  const SweepFamily& family = family_of(point);
  if (!family.algorithm) {
    fail("{}", family.reason);
  }
  return *family.algorithm;
}

std::string SweepSpace::hardware(int point) const {
  return fingerprint(has_algorithm(point) ? family_of(point).structure +
                                                hardware_key(options(point), algorithm(point))
                                          : std::to_string(point));
}

std::string SweepSpace::description() const {
  std::string text;
  for (const Target& target : targets_) {
    text += target_text(target);
  }
  for (const SweepFamily& family : families_) {
    for (const std::vector<double>& row : family.design.options.matrix) {
      text += fmt::format("{} ;", fmt::join(row, " "));
    }
    text += family.design.options.flow_graph;
  }
  for (int point = 0; point < size(); ++point) {
    const SweepDesign own = design(point);
    text += own.key();
    if (is_steps_file(own.options.steps)) {
      const auto [luma, chroma] = load_steps(own.options.steps);
      text += fmt::format("{} {}", fmt::join(luma, " "), fmt::join(chroma, " "));
    }
  }
  return text;
}

}  // namespace dctsim
