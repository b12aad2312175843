#pragma once

#include <string>

#include "models/design/architecture.h"

namespace dctsim {

/// The datapath as a Graphviz graph, with the stages as columns. Control is left out.
std::string architecture_dot(const Architecture& design, const std::string& name);

}  // namespace dctsim
