#include "tools/synthesis/nextpnr_report.h"

#include <nlohmann/json.hpp>

#include "models/support/fail.h"
#include "models/support/lists.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

/// The flip-flop or the RAM in each packed cell. nextpnr names that after its LUT, if it has one.
std::map<std::string, std::string> state_by_packed_name(const GateNetlist& gates) {
  std::map<int, std::string> luts;
  for (const GateNetlist::Gate& gate : gates.gates) {
    if (gate.type == "SB_LUT4") {
      luts[gate.pins.at("O")] = gate.name;
    }
  }
  std::map<std::string, std::string> state;
  for (const GateNetlist::Gate& gate : gates.gates) {
    if (starts_with(gate.type, "SB_DFF")) {
      state[gate.name + "_DFFLC"] = state[luts[gate.pins.at("D")] + "_LC"] = gate.name;
    } else if (starts_with(gate.type, "SB_RAM")) {
      state[gate.name + "_RAM"] = gate.name;
    }
  }
  return state;
}

const nlohmann::json& steps_between_registers(const nlohmann::json& report) {
  for (const nlohmann::json& path : report.at("critical_paths")) {
    if (path.at("from") == path.at("to") && path.at("from") != "<async>") {
      return path.at("path");
    }
  }
  fail("nextpnr found no path between registers");
}

}  // namespace

ToolTiming nextpnr_timing(const nlohmann::json& report, const GateNetlist& gates) {
  std::map<std::string, std::string> state = state_by_packed_name(gates);
  const nlohmann::json& steps = steps_between_registers(report);
  const int cells =
      total_of(steps, [](const auto& step) { return step.at("type") == "logic" ? 1 : 0; });
  ToolTiming timing{state[steps.front().at("to").at("cell")],
                    state[steps.back().at("to").at("cell")],
                    "wires and " + counted(cells, "logic cell"),
                    steps.front().at("delay"),
                    steps.back().at("delay"),
                    1000 / report.at("fmax").front().at("achieved").get<double>()};
  for (const nlohmann::json& net : report.at("detailed_net_timings")) {
    for (const nlohmann::json& end : net.at("endpoints")) {
      if (net.at("event") != "<async>" && end.at("event") != "<async>") {
        timing.arrivals_ns.emplace_back(state[end.at("cell")], end.at("delay"));
      }
    }
  }
  return timing;
}

}  // namespace dctsim
