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

std::string title_of(const char* subject, const PointRecord& first) {
  const std::string mapping =
      first.is_fpga ? "" : fmt::format(", mapped for {}", mapping_name(first.options.mapping));
  return fmt::format("\n{}: {} on {}{}\n", subject, first.options.design, first.options.target,
                     mapping);
}

AdderKind adder_of(const PointRecord* point) {
  return point->options.adder;
}

/// Of the points of one mapping: a row for each depth, and a column for each kind of adder.
std::string adders_table(const Points& points) {
  const Figure& clock = figure_named("clock");
  const Figure& area = figure_named("area");
  Points depths = mapped(grouped(points, stages_of), [](const Points& row) { return row[0]; });
  std::sort(depths.begin(), depths.end(),
            [](auto one, auto other) { return stages_of(one) < stages_of(other); });
  std::vector<TableColumn> columns = {option_column(option_named("stages"), depths)};
  for (const Points& family : grouped(points, adder_of)) {
    TableColumn column{setting_text(option_named("adder").get(family[0]->options)),
                       "MHz; " + unit_text(area, *family[0]),
                       std::vector<std::string>(depths.size())};
    for (const PointRecord* point : family) {
      column.cells[index_in(mapped(depths, stages_of), stages_of(point))] =
          figure_text(clock, clock_of(point)) + "; " + figure_text(area, point->value(area));
    }
    columns.push_back(column);
  }
  return table_of(columns).text();
}

int whole_mhz(const PointRecord* point) {
  return static_cast<int>(clock_of(point));
}

/// The points that no faster one beats in a cost, from the slowest.
Points cheapest_by_clock(Points points, const Figure& cost) {
  std::stable_sort(points.begin(), points.end(), [&](const auto* one, const auto* other) {
    return std::pair(-whole_mhz(one), one->value(cost)) <
           std::pair(-whole_mhz(other), other->value(cost));
  });
  Points cheapest;
  for (const PointRecord* point : points) {
    if (!point->overfills &&
        (cheapest.empty() || point->value(cost) < cheapest.front()->value(cost))) {
      cheapest.insert(cheapest.begin(), point);
    }
  }
  return cheapest;
}

std::string cheapest_table(const Points& points, const std::string& cost) {
  const Points cheapest = cheapest_by_clock(points, figure_named(cost));
  if (cheapest.empty()) {
    return "";
  }
  const auto reach = [](const PointRecord* point) { return std::to_string(whole_mhz(point)); };
  std::vector<TableColumn> columns = {{"Up to", "MHz", mapped(cheapest, reach)}};
  for (const std::string& name :
       words_in(points[0]->is_fpga ? "stages adder" : "stages adder mapping")) {
    columns.push_back(option_column(option_named(name), cheapest));
  }
  for (const std::string& name : words_in("area energy latency")) {
    columns.push_back(figure_column(figure_named(name), cheapest));
  }
  return fmt::format("\nThe least {} for each clock\n", cost) + table_of(columns).text();
}

std::string adder_study_text(const Points& points) {
  std::string text;
  for (const Points& alike : grouped(points, [](auto point) { return point->options.mapping; })) {
    text += title_of("Depth against adders", *alike.front()) + adders_table(alike);
  }
  return text + cheapest_table(points, "area") + cheapest_table(points, "energy") +
         paragraph(
             "Rows that lie within the estimator's error of each other may swap in synthesis. "
             "--min-clock MHZ with --best area or energy gives one clock's winner and its ties, "
             "and --synth measures those.",
             2);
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
    options.adder = AdderKind::kInferred;
    return family_key(options);
  };
  const auto is_same_design = [&](auto point) { return design_of(point) == design_of(points[0]); };
  return grouped(points, stages_of).size() > 1 &&
         std::all_of(points.begin(), points.end(), is_same_design);
}

std::string depth_study_text(const Points& points, const Goal& goal) {
  if (grouped(points, adder_of).size() > 1) {
    return adder_study_text(points);
  }
  std::string text;
  for (const Points& family : depth_families(points)) {
    text += title_of("Depth against latency", *family.front()) + family_table(family, goal);
  }
  return text +
         paragraph(
             "The clock's gain is over the row above. Past the knee, a stage buys less "
             "clock than the stages of this study do on average, so a longer study moves it.",
             2);
}

}  // namespace dctsim
