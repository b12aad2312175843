#include "tools/report/timing_report.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "models/support/lists.h"
#include "models/support/text.h"
#include "tools/report/text_table.h"
#include "tools/report/trust_text.h"

namespace dctsim {
namespace {

std::string ns_text(Picoseconds time) {
  return fmt::format("{:.3f}", in_ns(time));
}

std::string group_of(const Cell& cell, bool by_part) {
  return cell.scope.empty()
             ? "top"
             : cell.scope.substr(0, by_part ? cell.scope.find('.') : std::string::npos);
}

/// Those of one stage or part, still latest first.
std::vector<Endpoint> endpoints_in(const std::string& group, const Netlist& netlist,
                                   std::vector<Endpoint> endpoints, bool by_part) {
  const auto is_outside = [&](Endpoint one) {
    return one.cell == kNoNet || group_of(netlist[one.cell], by_part) != group;
  };
  endpoints.erase(std::remove_if(endpoints.begin(), endpoints.end(), is_outside), endpoints.end());
  return endpoints;
}

int later_than(Picoseconds time, const std::vector<Endpoint>& endpoints) {
  return total_of(endpoints, [&](Endpoint one) { return one.arrival > time ? 1 : 0; });
}

/// The worst register, its slack, and how many miss the clock.
std::vector<std::string> slack_cells(const Netlist& netlist, const std::string& group,
                                     const std::vector<Endpoint>& endpoints, Picoseconds period) {
  if (endpoints.empty()) {
    return {"-", "-", "-"};
  }
  const std::string path = netlist[endpoints.front().cell].path();
  return {starts_with(path, group + ".") ? path.substr(group.size() + 1) : path,
          fmt::format("{:+.3f}", in_ns(period - endpoints.front().arrival)),
          fmt::format("{} of {}", later_than(period, endpoints), endpoints.size())};
}

/// Nothing if the worst register stands alone.
std::string doubt_text(const KindErrors& errors, const std::vector<Endpoint>& endpoints) {
  constexpr double kDoubtIfUnchecked = 0.2;
  const auto error = errors.means.find("delay");
  const bool is_checked = error != errors.means.end();
  const double doubt = is_checked ? 2 * error->second : kDoubtIfUnchecked;
  const auto worst = static_cast<double>(endpoints.front().arrival);
  const int close = later_than(std::llround((1 - doubt) * worst), endpoints);
  if (close < 2) {
    return "";
  }
  return paragraph(
      fmt::format("{} registers are within {:.0f} % of the worst arrival, {}. Synthesis may find "
                  "any of them the slowest.",
                  with_commas(close), 100 * doubt,
                  is_checked ? "which is twice the estimator's mean error"
                             : "and the error of this target's delays is not known"),
      2);
}

}  // namespace

std::string cell_name(const Netlist& netlist, NetId cell) {
  return cell == kNoNet ? "(made by synthesis)" : "core." + netlist[cell].path();
}

std::string path_text(const Netlist& netlist, const CriticalPath& path, const char* title) {
  TextTable table("llrr");
  table.add({title, "through", "ns", "total"});
  Picoseconds before = 0;
  for (const CriticalPath::Step& step : path.steps) {
    table.add({cell_name(netlist, step.cell), step.through, ns_text(step.arrival - before),
               ns_text(step.arrival)});
    before = step.arrival;
  }
  return "\n" + table.text();
}

Json path_json(const Netlist& netlist, const CriticalPath& path) {
  Json steps = Json::array();
  Picoseconds before = 0;
  for (const CriticalPath::Step& step : path.steps) {
    steps.push_back({{"cell", cell_name(netlist, step.cell)},
                     {"kind", step.cell == kNoNet ? "register" : kind_name(netlist[step.cell])},
                     {"through", step.through},
                     {"delay_ns", in_ns(step.arrival - before)},
                     {"arrival_ns", in_ns(step.arrival)}});
    before = step.arrival;
  }
  return steps;
}

Json slack_json(const Netlist& netlist, const std::vector<Endpoint>& endpoints,
                Picoseconds period) {
  return mapped(endpoints, [&](Endpoint one) {
    return Json{{"cell", cell_name(netlist, one.cell)},
                {"arrival_ns", in_ns(one.arrival)},
                {"slack_ns", in_ns(period - one.arrival)}};
  });
}

void add_slack(Json& shares, const Netlist& netlist, const std::vector<Endpoint>& endpoints,
               Picoseconds period, bool by_part) {
  for (Json& share : shares) {
    const std::vector<Endpoint> own = endpoints_in(share["name"], netlist, endpoints, by_part);
    share["slack_ns"] = own.empty() ? Json() : Json(in_ns(period - own.front().arrival));
  }
}

std::string slack_text(const Architecture& design, Picoseconds period,
                       const std::vector<Endpoint>& measured) {
  const Netlist& netlist = design.netlist;
  const bool by_part = design.contract.has_parts;
  const std::vector<Endpoint> estimated = find_endpoints(netlist, design.target.timing);
  std::vector<std::string> groups;
  for (const Cell& cell : netlist.cells) {
    if (holds_state(cell)) {
      add_once(groups, group_of(cell, by_part));
    }
  }
  const std::string title = fmt::format("Slack at {} ns", ns_text(period));
  TextTable table(measured.empty() ? "llrr" : "llrrlrr");
  table.add(measured.empty() ? std::vector<std::string>{title, "worst register", "ns", "late"}
                             : std::vector<std::string>{title, "estimate", "ns", "late", "measured",
                                                        "ns", "late"});
  for (const std::string& group : groups) {
    std::vector<std::string> row = {group};
    for (const std::vector<Endpoint>* all : {&estimated, &measured}) {
      const std::vector<std::string> cells =
          slack_cells(netlist, group, endpoints_in(group, netlist, *all, by_part), period);
      row.insert(row.end(), cells.begin(), all->empty() ? cells.begin() : cells.end());
    }
    table.add(row);
  }
  return "\n" + table.text() + (measured.empty() ? doubt_text(KindErrors(design), estimated) : "");
}

std::string lateness_text(const Netlist& netlist, const RunResult& run) {
  if (!run.lateness) {
    return "";
  }
  const Lateness& late = *run.lateness;
  const std::string finding =
      late.edges == 0
          ? "No edge in the waveform comes too soon."
          : fmt::format("In the waveform, core.late is high in {}: first in cycle {}, for {}.",
                        counted(late.edges, "cycle"), late.first_cycle,
                        cell_name(netlist, late.first_cell));
  return labelled("Delays", finding +
                                " Each net takes the worst case of static timing, whatever its "
                                "data. That predicts no wrong values: a late register still gets "
                                "the right one. 'dctsim synth --clock-ns' shows what gates do.");
}

Json lateness_json(const Netlist& netlist, const Lateness& lateness) {
  const bool is_late = lateness.edges > 0;
  return {{"late_cycles", lateness.edges},
          {"first_late_cycle", is_late ? Json(lateness.first_cycle) : Json()},
          {"first_late_cell", is_late ? Json(cell_name(netlist, lateness.first_cell)) : Json()}};
}

}  // namespace dctsim
