#include "tools/explore/sweep_space.h"

#include <numeric>
#include <utility>

#include "models/graph/graph_file.h"
#include "models/support/fail.h"
#include "models/support/lists.h"
#include "models/support/parallel.h"
#include "models/support/text.h"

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

DesignSpec combined(DesignSpec options, const SweepAxes& axes, int combination) {
  for (const auto& [option, values] : axes) {
    option->set(options, values[combination % size_of(values)]);
    combination /= size_of(values);
  }
  return options;
}

}  // namespace

std::vector<DesignSpec> combinations_of(const DesignSpec& options, const SweepAxes& axes) {
  std::vector<DesignSpec> all(combinations(axes));
  for (int combination = 0; combination < size_of(all); ++combination) {
    all[combination] = combined(options, axes, combination);
  }
  return all;
}

DesignSpec hardware_options(DesignSpec options) {
  if (!options.has_encoder()) {
    options.quality.reset();
  }
  if (options.graph != GraphKind::kFewest) {
    options.max_depth.reset();
  }
  return options;
}

SweepSpace::SweepSpace(const std::vector<SweepDesign>& designs, const SweepAxes& axes, int jobs) {
  for (const SweepDesign& design : designs) {
    const SweepAxes outer = loops(axes, true, chosen_transform(design.options).matrix.rows());
    for (DesignSpec& options : combinations_of(design.options, outer)) {
      options.max_depth = hardware_options(options).max_depth;
      families_.push_back({{options, design.arguments}});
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
  using Key = std::pair<std::vector<std::vector<double>>, std::string>;
  std::map<Key, int> first_with;
  std::vector<int> originals;
  for (const SweepFamily& family : families_) {
    DesignSpec options = family.design.options;
    const Transform transform = chosen_transform(options);
    std::vector<std::vector<double>> rows = transform.matrix.values();
    rows.resize(std::exchange(options.keep, std::nullopt).value_or(size_of(rows)));
    const Key key{rows, option_words(options, DesignOption::kGraph) + transform.flow_graph};
    originals.push_back(first_with.try_emplace(key, size_of(originals)).first->second);
  }
  for_each_index(size_of(families_), jobs, [&](int index) {
    try {
      if (originals[index] == index) {
        families_[index].algorithm = derive_algorithm(families_[index].design.options);
      }
    } catch (const Error& error) {
      families_[index].reason = error.what();
    }
  });
  for (int index = 0; index < size_of(families_); ++index) {
    SweepFamily& family = families_[index];
    family.algorithm = families_[originals[index]].algorithm;
    family.reason = families_[originals[index]].reason;
    if (family.algorithm) {
      family.algorithm->name = family.design.options.design;
      family.structure = fingerprint(graph_text(family.algorithm->graph));
    }
  }
}

DesignSpec SweepSpace::options(int point) const {
  const SweepFamily& family = families_[points_[point].family];
  DesignSpec chosen = combined(family.design.options, family.axes, points_[point].combination);
  chosen.dims = chosen.has_encoder() ? 2 : chosen.dims;
  const auto varies_encoder = [](const SweepAxis& axis) {
    return axis.option->name == "encoder" && axis.values.size() > 1;
  };
  if (!chosen.has_encoder() &&
      std::any_of(family.axes.begin(), family.axes.end(), varies_encoder)) {
    chosen.frame.reset();
  }
  return chosen;
}

Design SweepSpace::build(int point, std::optional<double> quality) const {
  const SweepFamily& family = families_[points_[point].family];
  if (!family.algorithm) {
    fail("{}", family.reason);
  }
  DesignSpec chosen = hardware_options(options(point));
  chosen.quality = quality ? quality : chosen.quality;
  return build_design(chosen, *family.algorithm, targets_[target_places_.at(chosen.target)]);
}

std::string SweepSpace::hardware(int point) const {
  const SweepFamily& family = families_[points_[point].family];
  if (!family.algorithm) {
    return fingerprint(std::to_string(point));
  }
  DesignSpec chosen = options(point);
  chosen.truncate = chosen.truncate && family.algorithm->graph.shifts_right();
  chosen.lanes = chosen.lanes == family.algorithm->matrix.columns() ? std::nullopt : chosen.lanes;
  chosen.rounding = chosen.shift_middle || chosen.shift_output ? chosen.rounding : Rounding::kFloor;
  chosen.rounding = chosen.has_encoder() ? Rounding::kFloor : chosen.rounding;
  // A folded design makes a graph of its own, and chroma may keep more rows.
  const std::string structure =
      family.structure +
      (chosen.lanes || chosen.has_encoder() ? setting_text(option_named("graph").get(chosen))
                                            : "") +
      (chosen.keep_chroma ? chosen.design : "");
  return fingerprint(structure + option_words(chosen, DesignOption::kWords) +
                     option_words(chosen, DesignOption::kCost));
}

std::string SweepSpace::design_arguments(int point) const {
  return families_[points_[point].family].design.arguments +
         option_words(hardware_options(options(point)));
}

std::string SweepSpace::description() const {
  std::string text;
  for (const Target& target : targets_) {
    text += target_text(target);
  }
  for (const SweepFamily& family : families_) {
    for (const std::vector<double>& row : family.design.options.matrix) {
      for (const double entry : row) {
        text += fmt::format("{} ", entry);
      }
      text += ";";
    }
    text += family.design.options.flow_graph;
  }
  for (int point = 0; point < size(); ++point) {
    text += families_[points_[point].family].design.arguments + option_words(options(point));
  }
  return text;
}

}  // namespace dctsim
