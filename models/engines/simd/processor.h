#pragma once

#include <set>
#include <string>

namespace dctsim::simd {

/// Extensions of the instruction set, by the compiler's names, such as `avx2` and `avxvnni`.
using Extensions = std::set<std::string>;

/// Those that this processor has, of all that Highway compiles for. Highway's own detection is in
/// its shared library, which spends 15 ms on timing a clock when it loads, and in version 1.0 it
/// does not test for all of them.
Extensions extensions_of_processor();

}  // namespace dctsim::simd
