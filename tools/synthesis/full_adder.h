#pragma once

#include <optional>
#include <string>

#include "tools/liberty/library.h"

namespace dctsim {

/// Verilog for a module that is one bit of an adder, made of the library's smallest full adder.
/// Nothing if it has no such cell. The cell may invert either output.
std::optional<std::string> full_adder_module(const liberty::Library& library,
                                             const std::string& module);

}  // namespace dctsim
