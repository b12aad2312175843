#pragma once

#include <string>
#include <vector>

#include "tools/study/simulation.h"

namespace dctsim {

/// The core, its testbench, the testbench's vectors and the diagram, in that order.
std::vector<std::string> export_paths(const std::string& folder, const std::string& module);

/// Writes those files, with the vectors of a checked simulation.
Simulation export_design(const Design& design, SimulationPlan plan, const std::string& folder,
                         const std::string& module);

}  // namespace dctsim
