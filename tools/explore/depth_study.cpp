#include "tools/explore/depth_study.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/support/lists.h"
#include "models/support/text.h"
#include "tools/explore/point_table.h"
#include "tools/report/text_table.h"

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

std::vector<const Figure*> study_figures(const Goal& goal) {
  std::vector<const Figure*> shown;
  for (const std::string& name : words_in("cycles latency clock registers area energy")) {
    shown.push_back(&figure_named(name));
  }
  for (const Figure& figure : figures()) {
    if (goal.uses(&figure) && !figure.rests_on.empty()) {
      add_once(shown, &figure);
    }
  }
  return shown;
}

std::string family_table(const Points& family, const Goal& goal) {
  const std::vector<const Figure*> shown = study_figures(goal);
  TextTable table(std::string(shown.size() + 2, 'r') + "l");
  std::vector<std::string> titles = {"Stages"};
  std::vector<std::string> units = {""};
  for (const Figure* figure : shown) {
    titles.push_back(figure->column.title);
    units.push_back(filled(figure->shown.unit, {{"AREA", family.front()->area_unit}}));
  }
  titles.emplace_back("Clock gain");
  table.add(titles);
  table.add(units);
  const PointRecord* const knee = knee_of(family);
  const PointRecord* before = nullptr;
  for (const PointRecord* point : family) {
    std::vector<std::string> row = {std::to_string(stages_of(point))};
    for (const Figure* figure : shown) {
      row.push_back(figure_text(*figure, point->value(*figure)));
    }
    row.push_back(before == nullptr ? ""
                                    : fmt::format("x{:.2f}", clock_of(point) / clock_of(before)));
    row.push_back(
        fmt::format("{}{}", point == knee ? "knee " : "", point->feasible ? "" : "misses a limit"));
    table.add(row);
    before = point;
  }
  return table.text();
}

}  // namespace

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

std::vector<int> knees_of(const SweepResult& result) {
  Points built;
  for (const PointRecord& point : result.points) {
    if (point.is_built()) {
      built.push_back(&point);
    }
  }
  std::vector<int> knees;
  for (const Points& family : depth_families(built)) {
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
  const auto is_other_depth = [&](auto point) { return stages_of(point) != stages_of(points[0]); };
  return std::all_of(points.begin(), points.end(), is_same_design) &&
         std::any_of(points.begin(), points.end(), is_other_depth);
}

std::string depth_study_text(const Points& points, const Goal& goal) {
  std::string text;
  for (const Points& family : depth_families(points)) {
    const PointRecord& first = *family.front();
    const std::string mapped =
        first.area_unit == "LUTs"
            ? ""
            : fmt::format(", mapped for {}", mapping_name(first.options.mapping));
    text += fmt::format("\nDepth against latency: {} on {}{}\n", first.options.design,
                        first.options.target, mapped) +
            family_table(family, goal);
  }
  return text +
         paragraph(
             "The clock's gain is over the row above. Past the knee, a stage buys less "
             "clock than the stages of this study do on average, so a longer study moves it.",
             2);
}

}  // namespace dctsim
