#include <fmt/core.h>

#include "models/support/lists.h"
#include "models/support/text.h"
#include "tools/explore/point_names.h"
#include "tools/explore/point_table.h"
#include "tools/explore/sweep_report.h"

namespace dctsim {
namespace {

/// A user's own design must not vanish without a word.
std::string designs_left_out(const SweepResult& result, const Answer& answer) {
  const std::vector<std::string> listed = design_column(answer.front).cells;
  std::vector<std::string> names;
  for (const PointRecord* point : result.built()) {
    if (point->options.target == answer.target &&
        std::count(listed.begin(), listed.end(), point->options.design) == 0) {
      add_once(names, point->options.design);
    }
  }
  const char* cause = "they miss a limit or others match or beat them in every objective";
  return names.empty() ? "" : fmt::format(" Not listed, since {}: {}.", cause, joined(names));
}

TextTable paper_table(const SweepResult& result, const Answer& answer, const Points& points) {
  std::vector<TableColumn> columns = {design_column(points)};
  // An option that all points share goes into the footnote.
  std::vector<std::string> shared;
  for (const DesignOption* option : shown_options(result)) {
    const TableColumn column = option_column(*option, points);
    if (std::set(column.cells.begin(), column.cells.end()).size() > 1) {
      columns.push_back(column);
    } else if (option->is_mentioned(points.front()->options)) {
      shared.push_back(option_phrase(*option, points.front()->options));
    }
  }
  std::vector<std::pair<int, int>> best_cells;
  std::string marks;
  for (const Figure& named : figures()) {
    if (!result.goal.uses(&named) && !is_one_of(named.name, "adders psnr ssim area clock cycles")) {
      continue;
    }
    const Figure& figure = as_ranked(named, result);
    const std::string best =
        figure_text(figure, best_point(points, {{}, {}, &figure})->value(figure));
    std::vector<std::string>& cells = columns.emplace_back(figure_column(figure, points)).cells;
    for (int at = 0; at < size_of(points); ++at) {
      if (cells[at] == best && best != "-") {
        best_cells.emplace_back(at + 1, size_of(columns) - 1);
      }
      if (!figure.rests_on.empty()) {
        const char* mark = points[at]->measured.count(figure.name) > 0 ? "†" : "*";
        cells[at] += mark;
        marks += mark;
      }
    }
  }
  TextTable table = table_of(columns, true);
  for (const auto& [row, column] : best_cells) {
    table.embolden(row, column);
  }
  std::string note = shared.empty() ? "" : "All: " + joined(shared) + ". ";
  note += fmt::format("Quality is on {}. The best of each column is bold.", result.images);
  note += designs_left_out(result, answer);
  note += contains(marks, "*") ? fmt::format(" * Estimated for {}.", answer.target) : "";
  note +=
      contains(marks, "†") ? fmt::format(" † Measured by synthesis for {}.", answer.target) : "";
  table.set_footnote(note);
  return table;
}

}  // namespace

std::string sweep_paper_table(const SweepResult& result, bool as_latex) {
  std::vector<std::string> tables;
  for (const Answer& answer : answers(result)) {
    std::vector<PointRecord> front = mapped(answer.front, std::mem_fn(&PointRecord::as_measured));
    std::sort(front.begin(), front.end(),
              [](const auto& one, const auto& other) { return one.index < other.index; });
    const TextTable table = paper_table(result, answer, built_points(front));
    tables.push_back(as_latex ? table.latex() : table.markdown());
  }
  if (tables.empty()) {
    throw Error("no design meets the limits, so there is no front for --table");
  }
  return joined(tables, "\n");
}

}  // namespace dctsim
