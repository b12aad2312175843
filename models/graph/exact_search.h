#pragma once

#include <cstdint>
#include <vector>

#include "models/graph/integer_rows.h"

namespace dctsim {

/// Whether the matrix has few enough columns, and small enough entries, for exact_search().
bool suits_exact_search(const Rows& rows);

/// Graphs with at most `extra_nodes` nodes that are not outputs, and with shifts and coefficients
/// not much larger than the entries. It adds every output that is one addition away, and then
/// branches on an extra node. It stops after `most` graphs, or when it has used up `work`.
/// The rows are distinct, as distinct_rows() leaves them.
std::vector<AdderGraph> exact_search(const Rows& rows, int extra_nodes, int most,
                                     std::int64_t& work);

}  // namespace dctsim
