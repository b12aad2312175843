#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tools/readers/source/token.h"

namespace dctsim::source {

/// The language of a file, from its first lines and its `extension`. None for a plain table.
std::optional<Dialect> dialect_of(const std::vector<std::string>& lines,
                                  const std::string& extension);

}  // namespace dctsim::source
