#include "tools/explore/sweep_report.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "models/support/bits.h"
#include "models/support/resources.h"
#include "models/support/text.h"
#include "tools/report/simulation_report.h"
#include "tools/report/text_table.h"

namespace dctsim {
namespace {

constexpr int kRowsShown = 12;
constexpr int kReasonsShown = 5;

std::string fixed(double value, int decimals) {
  return std::isfinite(value) ? fmt::format("{:.{}f}", value, decimals) : "-";
}

std::string goal_text(const Goal& goal) {
  std::vector<std::string> objectives;
  for (const Metric metric : goal.objectives) {
    objectives.emplace_back(kMetricNames[metric]);
  }
  std::string text = joined(objectives);
  for (const auto& [metric, limit] : goal.limits) {
    text += fmt::format("; {} {} {}", kMetricNames[metric],
                        is_benefit(metric) ? "at least" : "at most", limit);
  }
  return text;
}

std::string front_text(const std::vector<const PointRecord*>& front, const Goal& goal) {
  TextTable table("lrrrlrlrrrrr");
  table.add({"Design", "Keep", "Bits", "Stages", "Graph", "Dims", "Exact", "PSNR, dB", "pJ/block",
             front.front()->area_unit, "MHz", "Latency, ns"});
  // An even pick from a long front shows its whole span.
  const int shown = std::min(kRowsShown, size_of(front));
  for (int row = 0; row < shown; ++row) {
    const PointRecord& point = *front[row * (size_of(front) - 1) / std::max(1, shown - 1)];
    const auto& metrics = point.metrics;
    table.add({point.name, std::to_string(point.keep), std::to_string(point.width),
               std::to_string(point.stages), point.graph, std::to_string(point.dims),
               point.truncate ? "no" : "yes", fixed(metrics[kPsnr], 2), fixed(metrics[kEnergy], 0),
               fixed(metrics[kArea], 0), fixed(metrics[kClock], 0), fixed(metrics[kLatency], 1)});
  }
  return fmt::format("\nThe front on {}: {} of {}\n{}\nBest by {}\n  {}\n", front.front()->target,
                     shown, counted(front.size(), "point"), table.text(), kMetricNames[goal.best],
                     front.front()->command);
}

std::string skipped_text(const SweepResult& result) {
  std::string text;
  int count = 0;
  for (const PointRecord& point : result.points) {
    if (!point.is_built() && ++count <= kReasonsShown) {
      text += "  " + point.command + "\n" + paragraph(point.reason, 4);
    }
  }
  const char* rest = count > kReasonsShown ? "; --json, --csv and --html list them all" : "";
  return count == 0
             ? ""
             : fmt::format("\n{} could not be built{}\n{}", counted(count, "point"), rest, text);
}

std::string csv_text(const std::string& text) {
  const bool is_formula =
      text.find_first_not_of(' ') == text.find_first_of("=+-@") && !text.empty();
  const std::string safe = (is_formula ? "'" : "") + text;
  return safe.find_first_of(",;\"") == std::string::npos
             ? safe
             : "\"" + replaced(safe, "\"", "\"\"") + "\"";
}

std::string csv_figures(const PointRecord& point) {
  std::string row = fmt::format("{},{},{},{},{},{},{},{},{},{},{},{}", csv_text(point.name),
                                point.keep, point.width, point.stages, csv_text(point.graph),
                                point.dims, point.truncate, csv_text(point.target), point.adders,
                                point.register_bits, point.latency_cycles, point.area_unit);
  for (const double value : point.metrics) {
    row += std::isfinite(value) ? fmt::format(",{}", value) : ",";
  }
  return row + fmt::format(",{},{}", point.feasible, point.pareto);
}

}  // namespace

std::string sweep_text(const SweepResult& result) {
  std::string text = "Swept " + counted(result.points.size(), "point");
  if (result.shard.count > 1) {
    text += fmt::format(": shard {} of {}, which --merge takes only from --json",
                        result.shard.index, result.shard.count);
  }
  text += "\n" + labelled("Quality on", result.images) + labelled("Vectors", result.workload) +
          labelled("Objectives", goal_text(result.goal));
  const auto fronts = leaders(result.points, result.goal);
  for (const auto& [target, trust] : result.trust) {
    const auto front = fronts.find(target);
    if (front == fronts.end()) {
      text += fmt::format("\nNo point on {} meets the limits.\n", target);
      continue;
    }
    text += front_text(front->second, result.goal) + trust_text(trust);
  }
  return text + skipped_text(result);
}

std::string sweep_csv(const SweepResult& result) {
  const std::string figures =
      "design,keep,width,stages,graph,dims,truncate,target,adders,register_bits,latency_cycles,"
      "area_unit,"
      "psnr_db,ssim,energy_pj_per_block,area,fmax_mhz,blocks_per_s,latency_ns,feasible,pareto";
  const std::string no_figures(std::count(figures.begin(), figures.end(), ','), ',');
  std::string text = figures + ",command,reason\n";
  for (const PointRecord& point : result.points) {
    text += fmt::format("{},{},{}\n", point.is_built() ? csv_figures(point) : no_figures,
                        csv_text(point.command), csv_text(point.reason));
  }
  return text;
}

std::string sweep_html(const SweepResult& result) {
  // With no `<` left in it, the data cannot end its script element.
  const std::string data = replaced(sweep_json(result), "<", "\\u003c");
  const std::string script = std::string(resource("plot.js")) + std::string(resource("page.js"));
  return filled(resource("page.html"),
                {{"STYLE", std::string(resource("page.css"))}, {"SCRIPT", script}, {"DATA", data}});
}

}  // namespace dctsim
