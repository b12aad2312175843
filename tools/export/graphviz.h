#pragma once

#include <string>

#include "models/design/architecture.h"

namespace dctsim {

/// A parallel core's datapath as a Graphviz graph, with the stages as columns and no control. Any
/// other design is drawn as its netlist.
std::string architecture_dot(const Architecture& design, const std::string& name);

/// Any netlist: its named cells in their scopes, with the netlist that it wraps as one box. An
/// arrow may pass through anonymous logic.
std::string netlist_dot(const Netlist& netlist, const std::string& name);

}  // namespace dctsim
