#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "models/support/text.h"
#include "tools/report/simulation_report.h"
#include "tools/report/synthesis_report.h"
#include "tools/report/text_table.h"

namespace dctsim {
namespace {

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
    table.add({figure_label(figure), fmt::format("{:.1f} %", 100 * errors.mean),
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
  const std::string with = mapping.empty() ? "With " : mapping + ", with ";
  for (const auto& [name, built] : calibration.adders) {
    text += errors_table(*built, with + name);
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

}  // namespace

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
