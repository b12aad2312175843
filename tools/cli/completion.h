#pragma once

#include <string>

namespace dctsim::cli {

/// A script that teaches bash the commands, their options and the options' values.
std::string bash_completion();

}  // namespace dctsim::cli
