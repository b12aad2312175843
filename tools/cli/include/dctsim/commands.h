#pragma once

#include <iosfwd>
#include <string>
#include <vector>

namespace dctsim {

/// The release, such as `1.0.0`.
const char* version();

/// Runs any command of the program, such as `{"sim", "--engine", "fast", "--json"}`, and returns
/// its exit status. The report goes to `out`, and warnings and errors to `err`.
///
/// SystemC elaborates once in a process, so only one call can use that engine.
int run_command(const std::vector<std::string>& arguments, std::ostream& out, std::ostream& err);

}  // namespace dctsim
