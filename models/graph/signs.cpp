#include "models/graph/signs.h"

#include <algorithm>
#include <map>
#include <utility>

#include "models/support/bits.h"
#include "models/support/dice.h"

namespace dctsim {
namespace {

/// For each node, whether the hardware computes its negative.
using Flips = std::vector<std::uint8_t>;

Term seen_through(const Flips& flips, Term term) {
  return term.is_zero() ? Term{} : term.scaled(0, flips[term.node] != 0);
}

/// Works out the flips from node `first` on. A difference can be built either way round, so it
/// takes the flip in `preferred`. A sum has no choice.
void settle(const AdderGraph& graph, const Flips& preferred, int first, Flips& flips) {
  for (int node = first; node < graph.nodes(); ++node) {
    const bool left = seen_through(flips, graph.sum(node).left).negative;
    const bool right = seen_through(flips, graph.sum(node).right).negative;
    flips[node] = left == right ? static_cast<std::uint8_t>(left) : preferred[node];
  }
}

int wrong_outputs(const AdderGraph& graph, const Flips& flips) {
  return std::count_if(graph.outputs().begin(), graph.outputs().end(),
                       [&](Term output) { return seen_through(flips, output).negative; });
}

/// A bounded random walk that never takes a step for the worse.
Flips choose_flips(const AdderGraph& graph) {
  Flips preferred(graph.nodes());
  for (const Term output : graph.outputs()) {
    if (!output.is_zero()) {
      preferred[output.node] = output.negative ? 1 : 0;
    }
  }
  Flips flips(graph.nodes());
  settle(graph, preferred, graph.inputs(), flips);
  int wrong = wrong_outputs(graph, flips);
  Dice dice(1);
  Flips trial;
  const int steps = std::min(20 * size_of(graph.sums()), 4000);
  for (int step = 0; step < steps && wrong > 0; ++step) {
    const int node = dice.between(graph.inputs(), graph.nodes() - 1);
    preferred[node] ^= 1;
    trial = flips;
    settle(graph, preferred, node, trial);
    if (const int now_wrong = wrong_outputs(graph, trial); now_wrong <= wrong) {
      wrong = now_wrong;
      flips.swap(trial);
    } else {
      preferred[node] ^= 1;
    }
  }
  return flips;
}

Sum positive_first(Term one, Term other) {
  return one.negative ? Sum{other, one} : Sum{one, other};
}

class Negator {
 public:
  explicit Negator(AdderGraph& graph) : graph_(graph) {}

  /// The least depth at which the negative of a node can be had.
  int least_depth(int node) {
    while (size_of(least_depths_) <= node) {
      least_depths_.push_back(work_out_least_depth(size_of(least_depths_)));
    }
    return least_depths_[node];
  }

  /// A node that holds the negative of `node`, within a depth that least_depth() allows.
  int negated(int node, int max_depth) {
    const auto made = made_.find(node);
    if (made != made_.end() && graph_.depth_of({made->second}) <= max_depth) {
      return made->second;
    }
    return made_[node] = graph_.add_node(negative_sum(node, max_depth));
  }

 private:
  int work_out_least_depth(int node) const {
    const int depth = graph_.depth_of({node});
    if (node < graph_.inputs()) {
      return 1;
    }
    const auto [left, right] = graph_.sum(node);
    const bool has_slack = std::min(least_depths_[left.node], least_depths_[right.node]) < depth;
    return right.negative || has_slack ? depth : depth + 1;
  }

  Sum negative_sum(int node, int max_depth) {
    if (graph_.depth_of({node}) < max_depth) {
      return {{}, {node, 0, true}};
    }
    auto [left, right] = graph_.sum(node);
    if (right.negative) {
      return {right.scaled(0, true), left.scaled(0, true)};
    }
    if (least_depth(right.node) < least_depth(left.node)) {
      std::swap(left, right);
    }
    return {{negated(left.node, max_depth - 1), left.shift}, right.scaled(0, true)};
  }

  AdderGraph& graph_;
  std::vector<int> least_depths_;
  std::map<int, int> made_;
};

}  // namespace

AdderGraph resolve_signs(const AdderGraph& graph) {
  const Flips flips = choose_flips(graph);
  AdderGraph resolved(graph.inputs());
  for (int node = graph.inputs(); node < graph.nodes(); ++node) {
    const auto [left, right] = graph.sum(node);
    resolved.add_node(positive_first(seen_through(flips, left).scaled(0, flips[node] != 0),
                                     seen_through(flips, right).scaled(0, flips[node] != 0)));
  }

  Negator negator(resolved);
  int depth = graph.depth();
  for (const Term output : graph.outputs()) {
    if (seen_through(flips, output).negative) {
      depth = std::max(depth, negator.least_depth(output.node));
    }
  }
  for (const Term output : graph.outputs()) {
    const Term term = seen_through(flips, output);
    resolved.add_output(term.negative ? Term{negator.negated(term.node, depth), term.shift} : term);
  }
  return resolved.without_dead_nodes();
}

}  // namespace dctsim
