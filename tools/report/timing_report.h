#pragma once

#include "models/estimator/critical_path.h"
#include "models/support/json.h"
#include "tools/study/simulation.h"

/// Critical paths and slack, whether they are estimated or measured.
namespace dctsim {

/// As a waveform has it. A flip-flop that synthesis has made has no name there.
std::string cell_name(const Netlist& netlist, NetId cell);

std::string path_text(const Netlist& netlist, const CriticalPath& path, const char* title);
Json path_json(const Netlist& netlist, const CriticalPath& path);

Json slack_json(const Netlist& netlist, const std::vector<Endpoint>& endpoints, Picoseconds period);

/// Gives each entry of `by_stage`, or of `by_part`, the worst slack in its scope.
void add_slack(Json& shares, const Netlist& netlist, const std::vector<Endpoint>& endpoints,
               Picoseconds period, bool by_part);

/// A row for each stage or part, with the `measured` slack beside the estimate if there is any.
std::string slack_text(const Architecture& design, Picoseconds period,
                       const std::vector<Endpoint>& measured = {});

/// What a waveform with delays has shown; nothing without one.
std::string lateness_text(const Netlist& netlist, const RunResult& run);
Json lateness_json(const Netlist& netlist, const Lateness& lateness);

}  // namespace dctsim
