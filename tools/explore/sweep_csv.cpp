#include <cmath>

#include "models/support/text.h"
#include "tools/explore/answer.h"
#include "tools/explore/sweep_report.h"
#include "tools/report/text_table.h"

namespace dctsim {
namespace {

/// The headings and the values of a row, by their positions.
using Cells = std::map<int, std::pair<std::string, Setting>>;

Cells csv_cells(const PointRecord& point, Decoder decoder, bool is_tied) {
  Cells cells = {{1, {"design", point.options.design}},
                 {12, {"area_unit", std::string(point.area_unit())}},
                 {20, {"feasible", point.feasible}},
                 {21, {"pareto", point.pareto}},
                 {22, {"command", point.command}},
                 {23, {"reason", point.reason}},
                 {27, {"decoder", std::string(decoder_name(decoder))}},
                 {28, {"same_as", point.same_as ? *point.same_as : Setting()}},
                 {29, {"tied", is_tied}},
                 {30, {"index", point.index}}};
  for (const DesignOption& option : design_options()) {
    cells[option.column.csv_position] = {option.column.key, option.get(point.options)};
  }
  for (const Figure& figure : figures()) {
    const double value = point.values.empty() ? NAN : point.value(figure);
    cells[figure.column.csv_position] = {figure.column.key,
                                         std::isfinite(value) ? value : Setting()};
  }
  cells.erase(0);
  return cells;
}

std::string csv_line(const Cells& cells, bool is_built) {
  std::vector<std::string> line;
  for (const auto& [position, cell] : cells) {
    const auto& [heading, value] = cell;
    const bool is_known = is_built || is_one_of(heading, "command reason index");
    const std::string text = is_known ? setting_text(value) : "";
    line.push_back(is_known && std::holds_alternative<std::string>(value) ? csv_field(text) : text);
  }
  return joined(line, ",") + "\n";
}

}  // namespace

std::string sweep_csv(const SweepResult& result) {
  std::set<int> tied;
  for (const Answer& answer : answers(result)) {
    for (const PointRecord* point : answer.best.tied) {
      tied.insert({point->index, answer.best.winner->index});
    }
  }
  std::vector<std::string> headings;
  for (const auto& [position, cell] : csv_cells({}, result.decoder, false)) {
    headings.push_back(cell.first);
  }
  std::string text = joined(headings, ",") + "\n";
  for (const PointRecord& point : result.points) {
    const bool is_tied = tied.count(point.same_as.value_or(point.index)) > 0;
    text += csv_line(csv_cells(point, result.decoder, is_tied), point.is_built());
  }
  return text;
}

}  // namespace dctsim
