#pragma once

#include <optional>
#include <string>

#include "models/transform/catalogue.h"
#include "tools/readers/table/table.h"

namespace dctsim {

/// Reads a user's matrix from `FILE` or `FILE:NAME`, and names it after that. With `round_bits`,
/// entries are rounded to that many fractional bits, halves away from zero.
Transform read_transform(const std::string& path, std::optional<int> round_bits,
                         const Notify& notify);

}  // namespace dctsim
