#pragma once

#include <string>

#include "models/support/json.h"

namespace dctsim {

/// Renders PaperStudy::tables.
std::string paper_text(const Json& tables);

}  // namespace dctsim
