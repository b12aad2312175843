#pragma once

#include <string>

namespace dctsim::cli {

/// dctsim(1), in roff.
std::string man_page();

}  // namespace dctsim::cli
