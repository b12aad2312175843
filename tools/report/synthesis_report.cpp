#include "tools/report/synthesis_report.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "models/support/text.h"
#include "tools/report/simulation_report.h"
#include "tools/report/text_table.h"

namespace dctsim {
namespace {

std::string label_of(const std::string& figure) {
  static const std::map<std::string, std::string> labels = {
      {"area_um2", "Area, um^2"},
      {"critical_path_ns", "Critical path, ns"},
      {"dynamic_mw_per_mhz", "Dynamic power, mW/MHz"},
      {"static_mw", "Static power, mW"},
      {"flip_flops", "Flip-flops"},
      {"luts", "LUTs"}};
  return labels.at(figure);
}

std::string amount(double value) {
  return value >= 1000 ? fmt::format("{:.0f}", value) : fmt::format("{:.4g}", value);
}

std::optional<double> error_of(const Comparison& comparison, const std::string& figure) {
  const double measured = comparison.measured.at(figure);
  return measured == 0 || comparison.estimated.count(figure) == 0
             ? std::nullopt
             : std::optional(comparison.estimated.at(figure) / measured - 1);
}

}  // namespace

std::string comparison_text(const Architecture& design, const Comparison& comparison) {
  TextTable table("lrrr");
  table.add({"", "Estimate", "Measured", "Error"});
  for (const auto& [figure, measured] : comparison.measured) {
    if (comparison.estimated.count(figure) == 0) {
      continue;
    }
    const auto error = error_of(comparison, figure);
    table.add({label_of(figure), amount(comparison.estimated.at(figure)), amount(measured),
               error ? fmt::format("{:+.1f} %", 100 * *error) : "-"});
  }
  const char* note = design.target.is_fpga()
                         ? "No open tool places and routes this part, so its slices, delay and "
                           "power stay unchecked."
                         : "Both columns leave out wires and the clock tree's buffers.";
  return design_text(design) + run_text(design, comparison.simulation) +
         fmt::format("\nThe reference flow for {}\n", design.target.name) + table.text() +
         paragraph(note, 2);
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
  TextTable table("lrr");
  table.add({"", "Mean error", "Worst"});
  for (const auto& [figure, errors] : calibration.errors) {
    table.add({label_of(figure), fmt::format("{:.1f} %", 100 * errors.mean),
               fmt::format("{:.1f} %", 100 * errors.worst)});
  }
  return fmt::format("Wrote {}, for {}\n", printable(path), calibration.target.description) +
         table.text() +
         paragraph(fmt::format(
                       "These errors are on the {} designs of the fit. Check one of your own with "
                       "'dctsim synth --target FILE'.",
                       calibration.designs),
                   2);
}

Json calibration_json(const Calibration& calibration, const std::string& path) {
  Json document = new_document();
  document.update(
      {{"target", calibration.target.name}, {"file", path}, {"designs", calibration.designs}});
  for (const auto& [figure, errors] : calibration.errors) {
    document["fit_errors"][figure] = {{"mean", errors.mean}, {"worst", errors.worst}};
  }
  return document;
}

}  // namespace dctsim
