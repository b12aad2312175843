#pragma once

#include <string>
#include <vector>

#include "tools/readers/source/array.h"
#include "tools/readers/source/tokens.h"

namespace dctsim::source {

/// Whether a name, without any `np.` before it, is one of the few functions that we compute.
bool is_known_function(const std::string& name);

/// Calls a known function. A method has its object as the first argument. The entries that it
/// computes count against the limit of Tokens::spend().
Array call(const Token& name, const std::vector<Array>& arguments, Tokens& tokens);

}  // namespace dctsim::source
