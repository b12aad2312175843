#pragma once

#include <cstdint>

#include "models/graph/integer_rows.h"

namespace dctsim {

/// One try at a graph by subexpression sharing. The seed chooses the ties, the signed digits, how
/// much depth to spend, and which rows are built from other rows. Seed 0 is the shallow graph.
AdderGraph random_restart(const Rows& rows, std::uint64_t seed);

/// What one try costs, in pairs of terms.
std::int64_t restart_work(const Rows& rows);

}  // namespace dctsim
