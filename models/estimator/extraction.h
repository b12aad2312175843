#pragma once

#include <cstdint>
#include <vector>

#include "models/estimator/features.h"
#include "models/netlist/netlist.h"

namespace dctsim {

/// For each cell, the structure that it has.
std::vector<Features> count_structure(const Netlist& netlist);

/// Adds each cell's switching in an average cycle of a run.
void add_activity(std::vector<Features>& cells, const Netlist& netlist,
                  const std::vector<std::uint64_t>& toggles, std::uint64_t cycles);

/// Adds the parts of each built adder, and their switching, to the cell that gives its sum.
void add_adder_parts(std::vector<Features>& cells, const Netlist& netlist,
                     const std::vector<std::uint64_t>& toggles, std::uint64_t cycles);

}  // namespace dctsim
