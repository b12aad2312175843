#include "testbenches/scoreboard/result_checker.h"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

#include "testbenches/scoreboard/decimal.h"

namespace dctsim {

void ResultChecker::accept_vector(const Words& vector) {
  Expectation result = transform({{vector.begin(), vector.end()}, vector});
  if (!design_.is_2d()) {
    due_.push_back(std::move(result));
    return;
  }
  columns_.push_back(std::move(result));
  if (size_of(columns_) < design_.inputs()) {
    return;
  }
  for (int row = 0; row < design_.outputs(); ++row) {
    Expectation across;
    for (const Expectation& column : columns_) {
      across.exact.push_back(column.exact[row]);
      across.truncated.push_back(design_.options.truncate ? column.truncated[row] : 0);
    }
    due_.push_back(transform(across));
  }
  columns_.clear();
}

void ResultChecker::reset() {
  columns_.clear();
  due_.clear();
}

ResultChecker::Expectation ResultChecker::transform(const Expectation& input) const {
  Expectation output;
  output.exact.reserve(design_.outputs());
  for (const Matrix::Row& row : design_.matrix().numerators()) {
    output.exact.push_back(
        std::inner_product(row.begin(), row.end(), input.exact.begin(), Wide{0}));
  }
  if (design_.options.truncate) {
    output.truncated = by_graph(input.truncated);
  }
  return output;
}

Words ResultChecker::by_graph(Words values) const {
  const AdderGraph& graph = design_.algorithm.graph;
  const auto value_of = [&](Term term) {
    const std::uint64_t value = term.is_zero() ? 0 : shifted(values[term.node], term.shift);
    return term.negative ? -value : value;
  };
  values.reserve(graph.nodes());
  for (const Sum& sum : graph.sums()) {
    values.push_back(static_cast<std::int64_t>(value_of(sum.left) + value_of(sum.right)));
  }
  Words outputs;
  outputs.reserve(graph.outputs().size());
  for (const Term output : graph.outputs()) {
    outputs.push_back(static_cast<std::int64_t>(value_of(output)));
  }
  return outputs;
}

void ResultChecker::check_result(const Words& result, std::uint64_t cycle) {
  if (due_.empty()) {
    if (verdict_.count_mismatch(cycle)) {
      verdict_.first_mismatch = {cycle, "out_valid", "0", "1"};
    }
    return;
  }
  for (int output = 0; output < size_of(result); ++output) {
    check_word(due_.front(), output, result[output], cycle);
  }
  due_.pop_front();
}

void ResultChecker::check_word(const Expectation& expected, int output, std::int64_t word,
                               std::uint64_t cycle) {
  const int port_bits = design_.output_format(output).frac_bits;
  const int exact_bits = design_.options.dims * design_.matrix().frac_bits();
  const Wide exact = expected.exact[output];
  const Wide gap = shifted_wide(word, exact_bits - port_bits) - exact;
  const double error = gap == 0 ? 0 : std::ldexp(static_cast<double>(gap), -exact_bits);
  ErrorTally& errors = verdict_.errors;
  ++errors.count;
  errors.sum += error;
  errors.sum_of_squares += error * error;
  errors.worst = std::max(errors.worst, std::abs(error));

  const std::int64_t wanted = design_.options.truncate
                                  ? expected.truncated[output]
                                  : static_cast<std::int64_t>(exact >> (exact_bits - port_bits));
  const bool is_right = word == wanted && std::abs(error) <= design_.error_bound;
  if (is_right || !verdict_.count_mismatch(cycle)) {
    return;
  }
  const std::string expectation =
      word != wanted ? exact_decimal(wanted, port_bits)
                     : fmt::format("within {} of {}", design_.error_bound,
                                   std::ldexp(static_cast<double>(exact), -exact_bits));
  verdict_.first_mismatch = {cycle, fmt::format("y{}", output), expectation,
                             exact_decimal(word, port_bits)};
}

}  // namespace dctsim
