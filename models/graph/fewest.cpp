#include "models/graph/fewest.h"

#include <algorithm>
#include <climits>
#include <functional>
#include <numeric>
#include <tuple>

#include "models/graph/exact_search.h"
#include "models/graph/frontier.h"
#include "models/graph/random_restart.h"
#include "models/graph/shallow.h"
#include "models/graph/signs.h"
#include "models/support/bits.h"
#include "models/support/fail.h"
#include "models/support/lists.h"

namespace dctsim {
namespace {

/// The work allowed to the exact search, in its own units, times the entries squared.
constexpr std::int64_t kExactWork = 6'000;
constexpr int kMostExtraNodes = 4;
constexpr int kMostExactGraphs = 200;
constexpr int kMostSplits = 3;

/// Of the rows that distinct_rows() leaves, only a lone 1 or -1 needs none.
bool needs_an_adder(const Matrix::Row& row) {
  return std::inner_product(row.begin(), row.end(), row.begin(), 0.0, std::plus(),
                            std::multiplies<double>()) > 1;
}

/// The rows that are linked to the first one, through the columns that they use.
std::vector<bool> first_component(const Rows& rows) {
  std::vector<bool> has_row(rows.size());
  std::vector<bool> has_column(rows.front().size());
  has_row[0] = true;
  for (int sweep = 0; sweep < size_of(rows); ++sweep) {
    for (int row = 0; row < size_of(rows); ++row) {
      for (int column = 0; column < size_of(has_column); ++column) {
        if (rows[row][column] != 0 && (has_row[row] || has_column[column])) {
          has_row[row] = has_column[column] = true;
        }
      }
    }
  }
  return has_row;
}

/// Both graphs on the same inputs, with their outputs added.
AdderGraph side_by_side(const AdderGraph& one, const AdderGraph& other) {
  AdderGraph whole(one.inputs());
  const std::vector<Term> inputs = identity_graph(one.inputs()).outputs();
  const std::vector<Term> first = embed(whole, one, inputs);
  const std::vector<Term> second = embed(whole, other, inputs);
  for (int output = 0; output < size_of(first); ++output) {
    whole.add_output(whole.add(first[output], second[output]));
  }
  return whole;
}

class Solver {
 public:
  /// Simplifies the matrix as far as it will go, and searches what is left.
  Frontier solve(const Rows& rows) {
    if (const Factoring fewer_rows = distinct_rows(rows); fewer_rows.core != rows) {
      return solve_core(fewer_rows);
    }
    if (const Factoring fewer_columns = distinct_rows(transposed(rows)).transposed();
        fewer_columns.core != rows) {
      return solve_core(fewer_columns);
    }
    const std::vector<bool> is_linked = first_component(rows);
    if (std::find(is_linked.begin(), is_linked.end(), false) != is_linked.end()) {
      return solve_apart(rows, is_linked);
    }
    const Factoring form = canonical_form(rows);
    if (solved_.count(form.core) == 0) {
      solved_[form.core] = search(form.core);
    }
    return wrapped(form, solved_[form.core]);
  }

 private:
  static Frontier wrapped(const Factoring& factoring, const Frontier& cores) {
    Frontier frontier;
    for (const AdderGraph& core : cores.all()) {
      frontier.offer(factoring.around(core));
    }
    return frontier;
  }

  Frontier solve_core(const Factoring& factoring) {
    if (!factoring.core.empty()) {
      return wrapped(factoring, solve(factoring.core));
    }
    Frontier nothing_to_add;
    nothing_to_add.offer(factoring.around(AdderGraph(size_of(factoring.before.outputs()))));
    return nothing_to_add;
  }

  Frontier solve_apart(const Rows& rows, const std::vector<bool>& is_in_first) {
    Rows first = rows;
    Rows second = rows;
    for (int row = 0; row < size_of(rows); ++row) {
      (is_in_first[row] ? second : first)[row].assign(rows[row].size(), 0);
    }
    const Frontier one = solve(first);
    const Frontier other = solve(second);
    Frontier both;
    for (int depth = 0; depth <= std::max(one.greatest_depth(), other.greatest_depth()); ++depth) {
      const auto* ones = one.within(depth);
      const auto* others = other.within(depth);
      for (std::size_t pick = 0;
           ones != nullptr && others != nullptr && pick < Frontier::kMostEquals; ++pick) {
        both.offer(side_by_side((*ones)[pick % ones->size()], (*others)[pick % others->size()]));
      }
    }
    return both;
  }

  /// Every method runs on the matrix and on its transpose, whose graphs can be reversed.
  Frontier search(const Rows& rows) {
    Frontier frontier;
    const Rows flipped = transposed(rows);
    const int entries = size_of(rows) * size_of(flipped);
    const bool is_vector = rows.size() == 1 || flipped.size() == 1;
    for (const bool reverse : {false, true}) {
      const Rows& view = reverse ? flipped : rows;
      std::vector<Factoring> factorings = butterfly_splits(view, is_vector ? 0 : kMostSplits);
      // Where butterflies split a large matrix, the effort belongs to its parts.
      const bool is_settled = !factorings.empty() && entries > 32;
      if (!is_vector && !is_settled && entries <= 64) {
        factorings.push_back(products_first(view));
      }
      for (const Factoring& factoring : factorings) {
        for (const AdderGraph& graph :
             solve_core(reverse ? factoring.transposed() : factoring).all()) {
          frontier.offer(graph);
        }
      }
      for (const Recipe& recipe : recipes_for(view, is_settled)) {
        const AdderGraph graph = random_restart(view, recipe);
        frontier.offer(reverse ? graph.transposed() : graph);
      }
    }
    const bool is_wide = flipped.size() > rows.size();
    search_exactly(is_wide ? flipped : rows, is_wide, frontier);
    return frontier;
  }

  /// Deepens step by step, for as long as a graph could still beat the shallowest one.
  static void search_exactly(const Rows& tall, bool reverse, Frontier& frontier) {
    const int columns = size_of(tall.front());
    const int floor = std::count_if(tall.begin(), tall.end(), needs_an_adder) +
                      (reverse ? size_of(tall) - columns : 0);
    const int entries = std::min(size_of(tall) * columns, 32);
    std::int64_t work = suits_exact_search(tall) ? kExactWork * entries * entries : 0;
    for (int extra = 0;
         extra <= kMostExtraNodes && floor + extra < frontier.most_adders() && work > 0; ++extra) {
      for (const AdderGraph& graph : exact_search(tall, extra, kMostExactGraphs, work)) {
        frontier.offer(reverse ? graph.transposed() : graph);
      }
    }
  }

  std::map<Rows, Frontier> solved_;
};

auto adders_first_cost(const AdderGraph& graph) {
  return std::tuple(graph.adders(), graph.negations(), graph.depth(), graph.shifts());
}

}  // namespace

AdderGraph fewest_graph(const Matrix& matrix, std::optional<int> max_depth) {
  Factoring scaling{identity_graph(matrix.columns()), matrix.numerators(),
                    AdderGraph(matrix.rows())};
  for (int row = 0; row < matrix.rows(); ++row) {
    scaling.after.add_output({row, -matrix.frac_bits()});
  }
  const int depth_limit = max_depth.value_or(INT_MAX);
  std::optional<AdderGraph> best;
  const auto consider = [&](const AdderGraph& graph) {
    if (graph.depth() <= depth_limit &&
        (!best || adders_first_cost(graph) <= adders_first_cost(*best))) {
      best = graph;
    }
    return graph.depth();
  };

  // From the fewest adders up, since signs are slow to resolve, and never save an adder or a level.
  const AdderGraph shallow = shallow_graph(matrix);
  int least_depth = shallow.depth();
  const std::vector<AdderGraph> cores = Solver().solve(scaling.core).all();
  for (auto core = cores.rbegin(); core != cores.rend(); ++core) {
    const bool may_matter = best ? core->adders() <= best->adders()
                                 : core->depth() <= std::max(depth_limit, least_depth - 1);
    if (may_matter) {
      least_depth = std::min(least_depth, consider(resolve_signs(scaling.around(*core))));
    }
  }
  consider(shallow);
  if (!best) {
    fail("--max-depth {} is too small: this matrix needs an adder depth of {}", depth_limit,
         least_depth);
  }
  return *best;
}

}  // namespace dctsim
