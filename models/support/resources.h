#pragma once

#include <string_view>

namespace dctsim {

/// A data file that the build compiled into the program, by its file name.
std::string_view resource(std::string_view file_name);

}  // namespace dctsim
