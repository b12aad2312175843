#include "tools/explore/point_table.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "models/support/text.h"
#include "tools/explore/point_names.h"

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

std::string unit_text(const Figure& figure, const PointRecord& point) {
  return filled(figure.shown.unit, {{"AREA", point.area_unit()}});
}

TableColumn design_column(const Points& points) {
  return {"Design", "", mapped(points, [](auto point) { return point->options.design; }), 'l'};
}

TableColumn option_column(const DesignOption& option, const Points& points) {
  const auto cell = [&](auto point) { return setting_text(shown_setting(option, point->options)); };
  const char alignment = option.type() == DesignOption::kWhole ? 'r' : 'l';
  return {option.column.title, "", mapped(points, cell), alignment};
}

TableColumn figure_column(const Figure& figure, const Points& points) {
  const auto cell = [&](auto point) { return figure_text(figure, point->value(figure)); };
  return {figure.column.title, unit_text(figure, *points.front()), mapped(points, cell)};
}

TextTable table_of(const std::vector<TableColumn>& columns, bool is_for_paper) {
  std::string alignments;
  std::vector<std::vector<std::string>> rows;
  for (const auto& [title, unit, cells, alignment] : columns) {
    std::vector<std::string> heading = {title, unit};
    if (is_for_paper) {
      heading = {unit.empty() ? title : title + " (" + replaced(unit, "um^2", "µm²") + ")"};
    }
    const std::vector<std::string> texts = concatenated(heading, cells);
    rows.resize(texts.size());
    for (int row = 0; row < size_of(rows); ++row) {
      rows[row].push_back(texts[row]);
    }
    alignments += alignment;
  }
  return TextTable(alignments, is_for_paper ? 0 : 2, rows);
}

std::string point_table(const SweepResult& result, const Points& points,
                        std::vector<TableColumn> columns) {
  columns.push_back(design_column(points));
  for (const DesignOption* option : shown_options(result)) {
    columns.push_back(option_column(*option, points));
  }
  for (const Figure& figure : figures()) {
    const bool has_rams = figure.name == "block-rams" && points.front()->value(figure) > 0;
    if (figure.has(Figure::kInSummary) || result.goal.uses(&figure) || has_rams) {
      if (const Figure& ranked = as_ranked(figure, result); &ranked != &figure) {
        columns.push_back(figure_column(ranked, points));
      }
      columns.push_back(figure_column(figure, points));
    }
  }
  std::map<int, std::vector<std::string>> names = other_names(result);
  const auto also = mapped(points, [&](auto point) { return joined(names[point->index]); });
  if (!joined(also, "").empty()) {
    columns.push_back({"Also", "", also, 'l'});
  }
  return table_of(columns).text();
}

}  // namespace dctsim
