#include "tools/report/synthesis_report.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "models/support/text.h"
#include "tools/report/simulation_report.h"
#include "tools/report/text_table.h"

namespace dctsim {
namespace {

/// In the order of a report.
const std::vector<std::pair<std::string, std::string>> kFigureLabels = {
    {"area_um2", "Area, um^2"},
    {"logic_cells", "Logic cells"},
    {"luts", "LUTs"},
    {"flip_flops", "Flip-flops"},
    {"block_rams", "Block RAMs"},
    {"critical_path_ns", "Critical path, ns"},
    {"clock_to_output_ns", "  clock to output"},
    {"logic_ns", "  logic"},
    {"setup_ns", "  setup"},
    {"dynamic_mw_per_mhz", "Dynamic power, uW/MHz"},
    {"pj_per_pixel", "Energy, pJ/pixel"},
    {"static_mw", "Static power, uW"},
    {"total_mw", "Total power, uW"}};

std::string label_of(const std::string& figure) {
  const auto is_its = [&](const auto& entry) { return entry.first == figure; };
  return std::find_if(kFigureLabels.begin(), kFigureLabels.end(), is_its)->second;
}

/// Counts are whole, and the rest have four digits.
std::string amount(double value) {
  return value == std::floor(value) ? fmt::format("{:.0f}", value) : significant(value, 4);
}

std::optional<double> error_of(const Comparison& comparison, const std::string& figure) {
  const double measured = comparison.measured.at(figure);
  return measured == 0 || comparison.estimated.count(figure) == 0
             ? std::nullopt
             : std::optional(comparison.estimated.at(figure) / measured - 1);
}

Json errors_json(const std::map<std::string, ErrorSummary>& by_figure) {
  Json json = Json::object();
  for (const auto& [figure, errors] : by_figure) {
    json[figure] = {{"mean", errors.mean},
                    {"worst", errors.worst},
                    {"bias", errors.bias},
                    {"same_order", errors.same_order}};
  }
  return json;
}

std::string errors_table(const Calibration& calibration, const std::string& title) {
  if (calibration.held_out_errors.empty()) {
    return "";
  }
  TextTable table("lrrrr");
  table.add({title, "Mean error", "Worst", "Bias", "Pairs in order"});
  for (const auto& [figure, errors] : calibration.held_out_errors) {
    table.add({label_of(figure), fmt::format("{:.1f} %", 100 * errors.mean),
               fmt::format("{:.1f} %", 100 * errors.worst),
               fmt::format("{:+.1f} %", 100 * errors.bias),
               fmt::format("{:.1f} %", 100 * errors.same_order)});
  }
  return "\n" + table.text() +
         fmt::format("  Fitted to {} designs, and judged on {} others.\n", calibration.designs,
                     calibration.held_out_designs);
}

/// For one mapping and its built adders.
std::string errors_tables(const Calibration& calibration) {
  const Target& target = calibration.target;
  const std::string mapping =
      target.is_fpga() ? "" : fmt::format("Mapped for {}", mapping_name(target.mapping));
  std::string text = errors_table(calibration, mapping);
  for (const auto& [name, built] : calibration.adders) {
    text += errors_table(*built, (mapping.empty() ? "With " : mapping + ", with ") + name);
  }
  return text;
}

Json fit_json(const Calibration& calibration) {
  Json json = {{"designs", calibration.designs},
               {"held_out_designs", calibration.held_out_designs},
               {"fit_errors", errors_json(calibration.fit_errors)},
               {"held_out_errors", errors_json(calibration.held_out_errors)}};
  for (const auto& [name, built] : calibration.adders) {
    json["adders"][name] = fit_json(*built);
  }
  return json;
}

const char* limits_of_flow(const Target& target) {
  if (target.flow == "ice40") {
    return "The path is the median of three placements. No open tool knows this part's energies, "
           "so its power stays unchecked.";
  }
  return target.is_fpga() ? "No open tool places and routes this part, so its slices, delay and "
                            "power stay unchecked."
                          : "Both columns leave out wires and the clock tree's buffers.";
}

}  // namespace

std::string comparison_text(const Architecture& design, const Comparison& comparison) {
  TextTable table("lrrr");
  table.add({"", "Estimate", "Measured", "Error"});
  for (const auto& [figure, label] : kFigureLabels) {
    if (comparison.measured.count(figure) == 0) {
      continue;
    }
    const double measured = comparison.measured.at(figure);
    const auto error = error_of(comparison, figure);
    const double scale = contains(figure, "_mw") ? 1000 : 1;
    table.add({label, amount(scale * comparison.estimated.at(figure)), amount(scale * measured),
               error ? fmt::format("{:+.1f} %", 100 * *error) : "-"});
  }
  return design_text(design) + run_text(design, comparison.simulation) +
         fmt::format("\nThe reference flow for {}{}\n", design.target.name,
                     design.target.is_fpga()
                         ? ""
                         : fmt::format(", mapped for {}", mapping_name(design.target.mapping))) +
         table.text() + paragraph(limits_of_flow(design.target), 2);
}

Json comparison_json(const Architecture& design, const Comparison& comparison) {
  Json document = simulation_json(design, comparison.simulation);
  document["measured"] = comparison.measured;
  for (const auto& [figure, measured] : comparison.measured) {
    if (const auto error = error_of(comparison, figure)) {
      document["error"][figure] = *error;
    }
  }
  return document;
}

std::string calibration_text(const Calibration& calibration, const std::string& path) {
  const std::string tables = errors_tables(calibration) +
                             (calibration.for_speed ? errors_tables(*calibration.for_speed) : "");
  return fmt::format("Wrote {}, for {}\n", printable(path), calibration.target.description) +
         (tables.empty() ? "  It lacked nothing, so nothing was fitted.\n" : tables) +
         "\nCheck a design of your own with 'dctsim synth --target FILE'.\n";
}

Json calibration_json(const Calibration& calibration, const std::string& path) {
  Json document = new_document();
  document.update({{"target", calibration.target.name}, {"file", path}});
  document.update(fit_json(calibration));
  if (calibration.for_speed) {
    document["speed"] = fit_json(*calibration.for_speed);
  }
  return document;
}

}  // namespace dctsim
