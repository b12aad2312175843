#include "tools/report/synthesis_report.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "models/support/lists.h"
#include "models/support/text.h"
#include "tools/codec/coding.h"
#include "tools/report/or_null.h"
#include "tools/report/page.h"
#include "tools/report/simulation_report.h"
#include "tools/report/text_table.h"
#include "tools/report/timing_report.h"

namespace dctsim {
namespace {

constexpr const char* kMissedSetup =
    "A flip-flop takes the value that its input had one setup time before the edge, and is never "
    "metastable. A run with no wrong result proves nothing for other inputs.";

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

const char* limits_of_flow(const Target& target) {
  if (target.flow == "ice40") {
    return "The path is the median of three placements. No open tool knows this part's energies, "
           "so its power stays unchecked.";
  }
  return target.is_fpga() ? "No open tool places and routes this part, so its slices, delay and "
                            "power stay unchecked."
                          : "Both columns leave out wires and the clock tree's buffers.";
}

/// The cycle in which the vector came in whose logic ends at a register in this one. Nothing for a
/// design in which several vectors meet.
std::optional<std::uint64_t> input_cycle(const Architecture& design, SlowestCycle slowest) {
  if (design.is_2d() || design.contract.beats_per_vector() > 1 || design.contract.can_stall() ||
      slowest.endpoint.cell == kNoNet) {
    return std::nullopt;
  }
  const std::vector<std::string> stages = design.netlist.scopes();
  return slowest.cycle - index_in(stages, design.netlist[slowest.endpoint.cell].scope);
}

std::string slowest_cycle_text(const Architecture& design, const Measurement& details) {
  if (!details.slowest_cycle) {
    return "";
  }
  const auto& [cycle, endpoint] = *details.slowest_cycle;
  const std::optional<std::uint64_t> input = input_cycle(design, *details.slowest_cycle);
  return paragraph(
      fmt::format("The run came nearest to that path in cycle {}{}: {} needed {:.3f} ns, which is "
                  "{:.0f} % of it.",
                  cycle, input ? fmt::format(", with the input of cycle {}", *input) : "",
                  cell_name(design.netlist, endpoint.cell), in_ns(endpoint.arrival),
                  100 * in_ns(endpoint.arrival) / in_ns(details.path.delay())),
      2);
}

/// Nothing unless results are wrong at a period that the critical path allows.
std::string port_paths_text(const Comparison& comparison) {
  const auto is_surprise = [&](const Overclocking& run) {
    return run.wrong_results > 0 && run.period >= comparison.details.path.delay();
  };
  return std::none_of(comparison.overclocking.begin(), comparison.overclocking.end(), is_surprise)
             ? ""
             : " Results are wrong at a period above the critical path. That leaves out the paths "
               "from and to ports, which here must also settle within the cycle.";
}

std::string overclocking_text(const Comparison& comparison) {
  if (comparison.overclocking.empty()) {
    return "";
  }
  TextTable table("rrrrrrr");
  table.add({"Period, ns", "Of the path", "Wrong results", "RMS error", "Worst",
             "First wrong cycle", "PSNR, dB"});
  for (const Overclocking& run : comparison.overclocking) {
    table.add(
        {fmt::format("{:.3f}", in_ns(run.period)),
         fmt::format("{:.0f} %", 100 * in_ns(run.period) / in_ns(comparison.details.path.delay())),
         run.wrong_results == 0 ? "0" : significant(100 * run.wrong_share()) + " %",
         amount(run.rms_error), amount(run.worst_error),
         run.first_wrong_cycle ? std::to_string(*run.first_wrong_cycle) : "-",
         run.psnr_db ? fmt::format("{:.2f}", *run.psnr_db) : "-"});
  }
  table.drop_last_column_if_all("-");
  const Overclocking& first = comparison.overclocking.front();
  const std::string coding =
      first.right_psnr_db ? fmt::format(" Pictures are coded {}, and right results give {:.2f} dB.",
                                        Coding().describe(), *first.right_psnr_db)
                          : "";
  return "\nThe gates at each clock\n" + table.text() +
         paragraph(kMissedSetup + coding + port_paths_text(comparison), 2);
}

Json overclocking_json(const Overclocking& run) {
  Json json = {
      {"clock_ns", in_ns(run.period)},    {"results", run.results},
      {"wrong_share", run.wrong_share()}, {"rms_error", run.rms_error},
      {"worst_error", run.worst_error},   {"first_wrong_cycle", or_null(run.first_wrong_cycle)}};
  if (!run.pictures.empty()) {
    json.update({{"psnr_db", or_null(run.psnr_db)}, {"right_psnr_db", or_null(run.right_psnr_db)}});
  }
  return json;
}

std::string timing_text(const Architecture& design, const Comparison& comparison) {
  const Estimate& estimate = comparison.simulation.estimate;
  const Measurement& details = comparison.details;
  if (details.path.steps.empty()) {
    return "";
  }
  return slack_text(design, estimate.clock_period, details.endpoints) +
         path_text(design.netlist, estimate.critical_path, "Estimated path") +
         path_text(design.netlist, details.path, "Measured path") +
         slowest_cycle_text(design, details) + overclocking_text(comparison);
}

void add_timing(Json& measured, const Architecture& design, const Comparison& comparison) {
  const Measurement& details = comparison.details;
  if (!details.path.steps.empty()) {
    measured["critical_path"] = path_json(design.netlist, details.path);
    measured["slack"] =
        slack_json(design.netlist, details.endpoints, comparison.simulation.estimate.clock_period);
  }
  if (const auto& slowest = details.slowest_cycle) {
    measured["slowest_cycle"] = {{"cycle", slowest->cycle},
                                 {"input_cycle", or_null(input_cycle(design, *slowest))},
                                 {"cell", cell_name(design.netlist, slowest->endpoint.cell)},
                                 {"arrival_ns", in_ns(slowest->endpoint.arrival)}};
  }
  if (!comparison.overclocking.empty()) {
    measured["overclocking"] = mapped(comparison.overclocking, overclocking_json);
  }
}

}  // namespace

std::string figure_label(const std::string& figure) {
  const auto is_its = [&](const auto& entry) { return entry.first == figure; };
  return std::find_if(kFigureLabels.begin(), kFigureLabels.end(), is_its)->second;
}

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
         table.text() + paragraph(limits_of_flow(design.target), 2) +
         timing_text(design, comparison);
}

Json comparison_json(const Architecture& design, const Comparison& comparison) {
  Json document = simulation_json(design, comparison.simulation);
  document["measured"] = comparison.measured;
  add_timing(document["measured"], design, comparison);
  for (const auto& [figure, measured] : comparison.measured) {
    if (const auto error = error_of(comparison, figure)) {
      document["error"][figure] = *error;
    }
  }
  return document;
}

std::string overclocking_html(const Architecture& design, const Comparison& comparison) {
  Json data = comparison_json(design, comparison);
  data.update({{"note", kMissedSetup},
               {"workload", comparison.overclocking.front().pictures.empty()
                                ? comparison.simulation.workload
                                : "the coded pictures"}});
  const std::string title = fmt::format("A clock that is too fast for {}, on {}",
                                        design.algorithm.name, design.target.name);
  return page_html(title, "overclocking.html", {"overclocking.js"}, json_text(data, -1));
}

}  // namespace dctsim
