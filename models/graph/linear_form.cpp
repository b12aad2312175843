#include "models/graph/linear_form.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace dctsim {
namespace {

LinearForm times(LinearForm form, Wide factor) {
  for (Wide& weight : form.weights) {
    weight *= factor;
  }
  const Wide one_end = form.error.low * factor;
  const Wide other_end = form.error.high * factor;
  form.error = {std::min(one_end, other_end), std::max(one_end, other_end)};
  return form;
}

/// The same value, with at least `frac_bits` fractional bits.
LinearForm refined(LinearForm form, int frac_bits) {
  const int extra = std::max(0, frac_bits - form.frac_bits);
  form.frac_bits += extra;
  return times(std::move(form), Wide{1} << extra);
}

LinearForm plus(const LinearForm& left, const LinearForm& right) {
  LinearForm sum = refined(left, right.frac_bits);
  const LinearForm addend = refined(right, left.frac_bits);
  for (int input = 0; input < size_of(sum.weights); ++input) {
    sum.weights[input] += addend.weights[input];
  }
  sum.error = {sum.error.low + addend.error.low, sum.error.high + addend.error.high};
  return sum;
}

}  // namespace

Range LinearForm::range(Range input) const {
  Range total = error;
  for (const Wide weight : weights) {
    total.low += weight * (weight < 0 ? input.high : input.low);
    total.high += weight * (weight < 0 ? input.low : input.high);
  }
  return total;
}

GraphForms::GraphForms(const AdderGraph& graph, bool truncate)
    : inputs_(graph.inputs()), truncate_(truncate) {
  for (int input = 0; input < inputs_; ++input) {
    nodes_.push_back(of({}));
    nodes_.back().weights[input] = 1;
  }
  for (const Sum& sum : graph.sums()) {
    nodes_.push_back(sum.left.is_zero() ? of(sum.right) : plus(of(sum.left), of(sum.right)));
  }
}

LinearForm GraphForms::of(Term term) const {
  if (term.is_zero()) {
    return {std::vector<Wide>(inputs_), 0, {}};
  }
  LinearForm form = nodes_[term.node];
  form.frac_bits -= term.shift;
  if (truncate_) {
    // A truncated node is an integer, so a shift right by k drops at most 1 - 2^-k.
    form = refined(std::move(form), std::max(0, -term.shift));
    if (term.shift < 0) {
      form.error.low -= (Wide{1} << form.frac_bits) - (Wide{1} << (form.frac_bits + term.shift));
    }
  }
  return times(std::move(form), term.negative ? -1 : 1);
}

std::vector<std::vector<double>> rows_of(const AdderGraph& graph) {
  const GraphForms forms(graph, false);
  std::vector<std::vector<double>> rows;
  for (const Term output : graph.outputs()) {
    const LinearForm form = forms.of(output);
    std::vector<double>& row = rows.emplace_back();
    for (const Wide weight : form.weights) {
      const auto rounded = static_cast<double>(weight);
      row.push_back(static_cast<Wide>(rounded) == weight ? std::ldexp(rounded, -form.frac_bits)
                                                         : NAN);
    }
  }
  return rows;
}

bool computes(const AdderGraph& graph, const Matrix& matrix) {
  return rows_of(graph) == matrix.values();
}

AdderGraph checked(AdderGraph graph, const Matrix& matrix) {
  if (!computes(graph, matrix)) {
    throw std::logic_error("the adder graph does not multiply back to its matrix");
  }
  return graph;
}

}  // namespace dctsim
