#pragma once

#include <string>

#include "tools/cli/command.h"

namespace dctsim::cli {

std::string program_help();
std::string command_help(const Command& command);

}  // namespace dctsim::cli
