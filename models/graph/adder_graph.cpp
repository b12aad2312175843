#include "models/graph/adder_graph.h"

#include <algorithm>
#include <utility>

#include "models/support/bits.h"
#include "models/support/lists.h"

namespace dctsim {

AdderGraph::AdderGraph(int inputs, const std::vector<Sum>& sums, std::vector<Term> outputs)
    : inputs_(inputs), depths_(inputs, 0), outputs_(std::move(outputs)) {
  for (const Sum& sum : sums) {
    add_node(sum);
  }
}

int AdderGraph::add_node(const Sum& sum) {
  depths_.push_back(1 + std::max(depth_of(sum.left), depth_of(sum.right)));
  sums_.push_back(sum);
  return nodes() - 1;
}

Term AdderGraph::add(Term left, Term right) {
  if (left.is_zero() || right.is_zero()) {
    return left.is_zero() ? right : left;
  }
  const auto [least, most] = std::minmax(left.shift, right.shift);
  const int shared = std::clamp(0, least, most);
  const bool negative = left.negative;
  const int node = add_node({left.scaled(-shared, negative), right.scaled(-shared, negative)});
  return {node, shared, negative};
}

Term AdderGraph::add_all(std::vector<Term> terms) {
  // Terms of like weight are paired first, which keeps the adders narrow.
  const auto comes_first = [this](Term one, Term other) {
    return std::pair(depth_of(one), one.shift) < std::pair(depth_of(other), other.shift);
  };
  std::stable_sort(terms.begin(), terms.end(), comes_first);
  while (terms.size() > 1) {
    const Term sum = add(terms[0], terms[1]);
    terms.erase(terms.begin(), terms.begin() + 2);
    terms.insert(std::upper_bound(terms.begin(), terms.end(), sum, comes_first), sum);
  }
  return terms.empty() ? Term{} : terms.front();
}

int AdderGraph::depth() const {
  int deepest = 0;
  for (const Term output : outputs_) {
    deepest = std::max(deepest, depth_of(output));
  }
  return deepest;
}

int AdderGraph::negations() const {
  return std::count_if(sums_.begin(), sums_.end(),
                       [](const Sum& sum) { return sum.left.is_zero(); });
}

int AdderGraph::shifts() const {
  std::vector<std::pair<int, int>> copies;
  for (const Term term : terms()) {
    if (!term.is_zero() && term.shift != 0) {
      copies.emplace_back(term.node, term.shift);
    }
  }
  std::sort(copies.begin(), copies.end());
  return static_cast<int>(std::unique(copies.begin(), copies.end()) - copies.begin());
}

bool AdderGraph::shifts_right() const {
  const std::vector<Term> all = terms();
  return std::any_of(all.begin(), all.end(), [](Term term) { return term.shift < 0; });
}

std::vector<Term> AdderGraph::terms() const {
  std::vector<Term> all;
  all.reserve(2 * sums_.size() + outputs_.size());
  for (const Sum& sum : sums_) {
    all.insert(all.end(), {sum.left, sum.right});
  }
  all.insert(all.end(), outputs_.begin(), outputs_.end());
  return all;
}

std::vector<bool> AdderGraph::live_nodes() const {
  std::vector<bool> is_live(nodes());
  const auto keep = [&](Term term) {
    if (!term.is_zero()) {
      is_live[term.node] = true;
    }
  };
  std::for_each(outputs_.begin(), outputs_.end(), keep);
  for (int node = nodes() - 1; node >= inputs_; --node) {
    if (is_live[node]) {
      keep(sum(node).left);
      keep(sum(node).right);
    }
  }
  return is_live;
}

AdderGraph AdderGraph::without_dead_nodes() const {
  const std::vector<bool> is_live = live_nodes();
  AdderGraph live(inputs_);
  std::vector<int> new_number(nodes());
  const auto renumbered = [&](Term term) {
    term.node = term.node < inputs_ ? term.node : new_number[term.node];
    return term;
  };
  for (int node = inputs_; node < nodes(); ++node) {
    if (is_live[node]) {
      new_number[node] = live.add_node({renumbered(sum(node).left), renumbered(sum(node).right)});
    }
  }
  live.set_outputs(mapped(outputs_, renumbered));
  return live;
}

AdderGraph AdderGraph::first_outputs(int count) const {
  AdderGraph pruned = *this;
  pruned.outputs_.resize(count);
  return pruned.without_dead_nodes();
}

AdderGraph AdderGraph::transposed() const {
  AdderGraph reversed(size_of(outputs_));
  std::vector<std::vector<Term>> arriving(nodes());
  const auto send_back = [&](Term edge, Term value) {
    if (!edge.is_zero() && !value.is_zero()) {
      arriving[edge.node].push_back(value.scaled(edge.shift, edge.negative));
    }
  };
  for (int output = 0; output < size_of(outputs_); ++output) {
    send_back(outputs_[output], {output});
  }
  for (int node = nodes() - 1; node >= inputs_; --node) {
    const Term value = reversed.add_all(arriving[node]);
    send_back(sum(node).left, value);
    send_back(sum(node).right, value);
  }
  for (int input = 0; input < inputs_; ++input) {
    reversed.add_output(reversed.add_all(arriving[input]));
  }
  return reversed;
}

}  // namespace dctsim
