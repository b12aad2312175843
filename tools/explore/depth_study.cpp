#include "tools/explore/depth_study.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/support/lists.h"
#include "models/support/text.h"
#include "tools/explore/point_table.h"

namespace dctsim {
namespace {

std::string family_key(DesignSpec options) {
  options.stages.reset();
  return options.design + option_words(options);
}

int stages_of(const PointRecord* point) {
  return point->options.stages.value_or(0);
}

double clock_of(const PointRecord* point) {
  return point->value(*objective_named("clock"));
}

/// The points of each design at its several depths, shallowest first. A design here is all of a
/// point's options but its stages.
std::vector<Points> depth_families(const Points& points) {
  std::map<std::string, Points> by_key;
  for (const PointRecord* point : points) {
    by_key[family_key(point->options)].push_back(point);
  }
  std::vector<Points> families;
  for (auto& [key, family] : by_key) {
    std::stable_sort(family.begin(), family.end(), [](const auto* one, const auto* other) {
      return stages_of(one) < stages_of(other);
    });
    families.push_back(std::move(family));
  }
  return families;
}

/// The depth past which a stage buys less clock: the one furthest above the straight line from the
/// shallowest to the deepest. Null if none is above it.
const PointRecord* knee_of(const Points& family) {
  const PointRecord* const first = family.front();
  const auto lead = [&](const PointRecord* point) {
    return (clock_of(point) - clock_of(first)) * (stages_of(family.back()) - stages_of(first)) -
           (clock_of(family.back()) - clock_of(first)) * (stages_of(point) - stages_of(first));
  };
  const PointRecord* const knee = *std::max_element(
      family.begin(), family.end(), [&](auto one, auto other) { return lead(one) < lead(other); });
  return lead(knee) > 0 ? knee : nullptr;
}

std::string family_table(const Points& family, const Goal& goal) {
  std::vector<const Figure*> shown;
  for (const std::string& name : words_in("cycles latency clock registers area energy")) {
    shown.push_back(&figure_named(name));
  }
  for (const Figure& figure : figures()) {
    if (goal.uses(&figure) && !figure.rests_on.empty()) {
      add_once(shown, &figure);
    }
  }
  std::vector<TableColumn> columns = {option_column(option_named("stages"), family)};
  for (const Figure* figure : shown) {
    columns.push_back(figure_column(*figure, family));
  }
  TableColumn gains{"Clock gain", "", {""}};
  for (int at = 1; at < size_of(family); ++at) {
    gains.cells.push_back(fmt::format("x{:.2f}", clock_of(family[at]) / clock_of(family[at - 1])));
  }
  const auto remark = [knee = knee_of(family)](const PointRecord* point) {
    return fmt::format("{}{}", point == knee ? "knee " : "",
                       point->feasible ? "" : "misses a limit");
  };
  return table_of(concatenated(columns, {gains, {"", "", mapped(family, remark), 'l'}})).text();
}

}  // namespace

std::vector<int> knees_of(const SweepResult& result) {
  std::vector<int> knees;
  for (const Points& family : depth_families(result.built())) {
    if (const PointRecord* knee = knee_of(family)) {
      knees.push_back(knee->index);
    }
  }
  return knees;
}

bool is_depth_study(const Points& points) {
  const auto design_of = [](const PointRecord* point) {
    DesignSpec options = point->options;
    options.mapping = Mapping::kArea;
    return family_key(options);
  };
  const auto is_same_design = [&](auto point) { return design_of(point) == design_of(points[0]); };
  return grouped(points, stages_of).size() > 1 &&
         std::all_of(points.begin(), points.end(), is_same_design);
}

std::string depth_study_text(const Points& points, const Goal& goal) {
  std::string text;
  for (const Points& family : depth_families(points)) {
    const PointRecord& first = *family.front();
    const std::string mapping =
        first.is_fpga ? "" : fmt::format(", mapped for {}", mapping_name(first.options.mapping));
    text += fmt::format("\nDepth against latency: {} on {}{}\n", first.options.design,
                        first.options.target, mapping) +
            family_table(family, goal);
  }
  return text +
         paragraph(
             "The clock's gain is over the row above. Past the knee, a stage buys less "
             "clock than the stages of this study do on average, so a longer study moves it.",
             2);
}

}  // namespace dctsim
