#pragma once

#include <vector>

#include "models/graph/adder_graph.h"
#include "models/transform/matrix.h"

namespace dctsim {

/// A matrix of integers, as the graph search handles it. It has at least one row and one column.
using Rows = std::vector<Matrix::Row>;

/// `M = after * core * before`, where the two graphs are made already, and the core is left to do.
struct Factoring {
  AdderGraph before;
  Rows core;
  AdderGraph after;

  AdderGraph around(const AdderGraph& core_graph) const;
  Factoring transposed() const;
};

/// A graph whose outputs are its inputs.
AdderGraph identity_graph(int size);

/// Copies `part` into `whole`, fed by `inputs`, and returns the part's outputs.
std::vector<Term> embed(AdderGraph& whole, const AdderGraph& part, std::vector<Term> inputs);

/// Drops zero rows, and rows that are others times a signed power of two; divides each that stays
/// by the largest power of two that it can. The core may be empty.
Factoring distinct_rows(const Rows& rows);

/// A core that only multiplies each input by each of its entries; the rows add up the products.
Factoring products_first(const Rows& rows);

/// A core that is the same however the rows and columns are ordered and signed.
Factoring canonical_form(const Rows& rows);

/// Ways to pair up the columns into butterflies, so that the core falls into two separate parts.
std::vector<Factoring> butterfly_splits(const Rows& rows, int most);

}  // namespace dctsim
