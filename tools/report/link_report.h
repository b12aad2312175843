#pragma once

#include <string>

#include "models/design/architecture.h"
#include "models/support/json.h"
#include "tlm/host/link_report.h"

namespace dctsim {

std::string link_text(const Architecture& design, const bee3::LinkReport& link);
Json link_json(const Architecture& design, const bee3::LinkReport& link);

}  // namespace dctsim
