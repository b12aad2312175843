#pragma once

#include <vector>

namespace dctsim {

/// A node's value times `2^shift`, perhaps negated; or the constant zero.
struct Term {
  static constexpr int kZero = -1;

  int node = kZero;
  int shift = 0;
  bool negative = false;

  bool is_zero() const { return node == kZero; }
  Term scaled(int places, bool negate) const { return {node, shift + places, negative != negate}; }
};

struct Sum {
  Term left;
  Term right;
};

/// Shifts and two-input sums that multiply a vector by a matrix. The nodes are the inputs, then
/// the sums, each after its operands. See resolve_signs() for the form that hardware needs.
class AdderGraph {
 public:
  explicit AdderGraph(int inputs = 0) : inputs_(inputs), depths_(inputs, 0) {}
  AdderGraph(int inputs, const std::vector<Sum>& sums, std::vector<Term> outputs);

  /// Adds a node, and returns its number.
  int add_node(const Sum& sum);

  /// `left + right`. A shift that both have stays outside the sum; a zero needs no node.
  Term add(Term left, Term right);

  /// The sum of any number of terms, at the least depth.
  Term add_all(std::vector<Term> terms);

  void add_output(Term term) { outputs_.push_back(term); }
  void set_outputs(std::vector<Term> terms) { outputs_ = std::move(terms); }

  int inputs() const { return inputs_; }
  int nodes() const { return static_cast<int>(depths_.size()); }
  const Sum& sum(int node) const { return sums_[node - inputs_]; }
  const std::vector<Sum>& sums() const { return sums_; }
  const std::vector<Term>& outputs() const { return outputs_; }

  int depth_of(Term term) const { return term.is_zero() ? 0 : depths_[term.node]; }
  int depth() const;

  /// Additions and subtractions of two values.
  int adders() const { return static_cast<int>(sums_.size()) - negations(); }
  /// Subtractions from zero, which only change a sign.
  int negations() const;
  /// Distinct shifted copies of nodes.
  int shifts() const;
  /// Whether truncation has anything to drop.
  bool shifts_right() const;
  /// The operands of the sums, and then the outputs.
  std::vector<Term> terms() const;

  /// By node: whether any output needs it.
  std::vector<bool> live_nodes() const;
  AdderGraph without_dead_nodes() const;
  /// With only the adders that they need.
  AdderGraph first_outputs(int count) const;

  /// The graph with its edges reversed, which multiplies by the transposed matrix.
  AdderGraph transposed() const;

 private:
  int inputs_;
  std::vector<Sum> sums_;
  std::vector<int> depths_;
  std::vector<Term> outputs_;
};

}  // namespace dctsim
