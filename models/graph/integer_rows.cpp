#include "models/graph/integer_rows.h"

#include <algorithm>
#include <functional>
#include <numeric>

#include "models/support/bits.h"
#include "models/support/lists.h"

namespace dctsim {

AdderGraph identity_graph(int size) {
  AdderGraph graph(size);
  for (int input = 0; input < size; ++input) {
    graph.add_output({input});
  }
  return graph;
}

std::vector<Term> embed(AdderGraph& whole, const AdderGraph& part, std::vector<Term> inputs) {
  std::vector<Term>& values = inputs;
  const auto value_of = [&](Term term) {
    return term.is_zero() ? term : values[term.node].scaled(term.shift, term.negative);
  };
  for (const Sum& sum : part.sums()) {
    values.push_back(whole.add(value_of(sum.left), value_of(sum.right)));
  }
  return mapped(part.outputs(), value_of);
}

AdderGraph Factoring::around(const AdderGraph& core_graph) const {
  AdderGraph whole(before.inputs());
  std::vector<Term> values = identity_graph(before.inputs()).outputs();
  for (const AdderGraph* part : {&before, &core_graph, &after}) {
    values = embed(whole, *part, values);
  }
  whole.set_outputs(std::move(values));
  return whole.without_dead_nodes();
}

Factoring Factoring::transposed() const {
  return {after.transposed(), dctsim::transposed(core), before.transposed()};
}

Factoring products_first(const Rows& rows) {
  const int width = size_of(rows.front());
  Factoring factoring{identity_graph(width), {}, AdderGraph(size_of(rows) * width)};
  for (const Matrix::Row& row : rows) {
    std::vector<Term> products;
    for (int column = 0; column < width; ++column) {
      products.push_back(row[column] == 0 ? Term{} : Term{size_of(factoring.core)});
      factoring.core.emplace_back(width)[column] = row[column];
    }
    factoring.after.add_output(factoring.after.add_all(products));
  }
  return factoring;
}

Factoring distinct_rows(const Rows& rows) {
  Rows core;
  std::vector<Term> outputs;
  for (Matrix::Row row : rows) {
    const std::int64_t all_bits =
        std::accumulate(row.begin(), row.end(), std::int64_t{0}, std::bit_or());
    if (all_bits == 0) {
      outputs.emplace_back();
      continue;
    }
    const int shift = trailing_zeros(all_bits);
    Matrix::Row negated;
    for (std::int64_t& entry : row) {
      entry >>= shift;
      negated.push_back(-entry);
    }
    const auto same = std::find_if(core.begin(), core.end(), [&](const Matrix::Row& kept) {
      return kept == row || kept == negated;
    });
    outputs.push_back(
        {static_cast<int>(same - core.begin()), shift, same != core.end() && *same != row});
    if (same == core.end()) {
      core.push_back(row);
    }
  }
  return {identity_graph(size_of(rows.front())), core, AdderGraph(size_of(core), {}, outputs)};
}

}  // namespace dctsim
