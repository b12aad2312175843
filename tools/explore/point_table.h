#pragma once

#include "tools/explore/answer.h"
#include "tools/report/text_table.h"

/// Tables with a row for each of some points.
namespace dctsim {

struct TableColumn {
  std::string title;
  std::string unit;
  std::vector<std::string> cells;
  char alignment = 'r';
};

/// A figure's value, in the unit and to the digits that tables show.
std::string figure_text(const Figure& figure, double unscaled);
std::string unit_text(const Figure& figure, const PointRecord& point);

TableColumn design_column(const Points& points);
TableColumn option_column(const DesignOption& option, const Points& points);
TableColumn figure_column(const Figure& figure, const Points& points);

/// For a paper, the units join the titles. Otherwise they have a row of their own.
TextTable table_of(const std::vector<TableColumn>& columns, bool is_for_paper = false);

/// After any `columns` that lead: the options, the usual figures, and any other that the goal uses.
std::string point_table(const SweepResult& result, const Points& points,
                        std::vector<TableColumn> columns = {});

}  // namespace dctsim
