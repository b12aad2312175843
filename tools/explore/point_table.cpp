#include "tools/explore/point_table.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "models/support/text.h"
#include "tools/explore/point_names.h"
#include "tools/report/text_table.h"

namespace dctsim {

std::string figure_text(const Figure& figure, double unscaled) {
  const double value = unscaled / figure.shown.scale;
  if (!std::isfinite(value)) {
    return "-";
  }
  const int decimals = figure.shown.decimals;
  if (decimals == Figure::kSignificant) {
    return significant(value);
  }
  const std::string text = fmt::format("{:.{}f}", value, decimals);
  return std::stod(text) == 0 ? replaced(text, "-", "") : text;
}

PointTable::PointTable(const SweepResult& result)
    : goal_(result.goal),
      options_(shown_options(result)),
      other_names_(other_names(result)),
      has_unequal_blocks_(has_unequal_blocks(result)) {}

std::string PointTable::of(const Points& points, const std::vector<Lead>& leads) const {
  std::string alignments;
  std::vector<std::vector<std::string>> rows(2 + points.size());
  const auto add = [&](char side, const std::string& title, const std::string& unit, auto cell) {
    alignments += side;
    rows[0].push_back(title);
    rows[1].push_back(filled(unit, {{"AREA", points.front()->area_unit}}));
    for (int at = 0; at < size_of(points); ++at) {
      rows[2 + at].push_back(cell(at));
    }
  };
  for (const Lead& lead : leads) {
    add('r', lead.title, lead.unit, [&](int at) { return lead.cells[at]; });
  }
  add('l', "Design", "", [&](int at) { return points[at]->options.design; });
  for (const DesignOption* option : options_) {
    add(option->type() == DesignOption::kWhole ? 'r' : 'l', option->column.title, "",
        [&](int at) { return setting_text(shown_setting(*option, points[at]->options)); });
  }
  const auto add_figure = [&](const Figure& figure) {
    add('r', figure.column.title, figure.shown.unit,
        [&](int at) { return figure_text(figure, points[at]->value(figure)); });
  };
  for (const Figure& figure : figures()) {
    const bool has_rams = figure.name == "block-rams" && points.front()->value(figure) > 0;
    if (figure.has(Figure::kInSummary) || goal_.uses(&figure) || has_rams) {
      if (has_unequal_blocks_ && !figure.per_pixel.empty()) {
        add_figure(figure.ranked_by());
      }
      add_figure(figure);
    }
  }
  const auto has_names = [&](const auto* point) { return other_names_.count(point->index) > 0; };
  if (std::any_of(points.begin(), points.end(), has_names)) {
    add('l', "Also", "", [&](int at) {
      return has_names(points[at]) ? joined(other_names_.at(points[at]->index)) : "";
    });
  }
  return TextTable(alignments, 2, rows).text();
}

}  // namespace dctsim
