#include "testbenches/scoreboard/result_checker.h"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

#include "testbenches/scoreboard/decimal.h"

namespace dctsim {
namespace {

/// `value / 2^bits` as an integer: its floor, or the floor of it and a half.
Wide divided(Wide value, int bits, bool to_nearest) {
  const Wide half = to_nearest && bits > 0 ? value >> (bits - 1) & 1 : 0;
  return (value >> bits) + half;
}

}  // namespace

void WordCheck::judge(const Architecture& design, int output, std::uint64_t cycle,
                      Verdict& verdict) const {
  const bool is_right = found == wanted && std::abs(error) <= design.contract.error_bound;
  if (is_right || !verdict.count_mismatch(cycle)) {
    return;
  }
  const Netlist& netlist = design.netlist;
  const int port_bits = design.output_format(output).frac_bits;
  const std::string expectation =
      found != wanted ? exact_decimal(wanted, port_bits)
                      : fmt::format("within {} of {}", design.contract.error_bound, exact);
  verdict.first_mismatch = {cycle, netlist[netlist.outputs.words[output]].name, expectation,
                            exact_decimal(found, port_bits)};
}

void ResultChecker::accept_vector(const Words& vector) {
  const DesignSpec& options = design_.options;
  const std::vector<Wide> values(vector.begin(), vector.end());
  Expectation result =
      transform({values, values}, design_.is_2d() ? options.shift_middle : options.shift_output);
  if (!design_.is_2d()) {
    due_.push_back(std::move(result));
    return;
  }
  columns_.push_back(std::move(result));
  if (size_of(columns_) < design_.inputs()) {
    return;
  }
  for (int row = 0; row < design_.outputs(); ++row) {
    Expectation across{{}, {}, columns_.front().frac_bits};
    for (const Expectation& column : columns_) {
      across.exact.push_back(column.exact[row]);
      across.words.push_back(column.words[row]);
    }
    due_.push_back(transform(across, options.shift_output));
  }
  columns_.clear();
}

void ResultChecker::accept_beat(const Words& samples) {
  samples_.insert(samples_.end(), samples.begin(), samples.end());
  if (size_of(samples_) == design_.inputs()) {
    accept_vector(samples_);
    samples_.clear();
  }
}

void ResultChecker::reset() {
  samples_.clear();
  columns_.clear();
  due_.clear();
}

ResultChecker::Expectation ResultChecker::transform(const Expectation& input,
                                                    std::optional<int> shift) const {
  Expectation output{by_matrix(input.exact)};
  if (design_.options.truncate) {
    output.words = by_graph(input.words);
  } else {
    output.words = design_.options.is_exact() ? output.exact : by_matrix(input.words);
    output.frac_bits = input.frac_bits + design_.matrix().frac_bits();
  }
  if (shift) {
    for (Wide& word : output.words) {
      word = divided(word, output.frac_bits + *shift, design_.options.rounds_to_nearest());
    }
    output.frac_bits = 0;
  }
  return output;
}

std::vector<Wide> ResultChecker::by_matrix(const std::vector<Wide>& values) const {
  std::vector<Wide> products;
  products.reserve(design_.outputs());
  for (const Matrix::Row& row : design_.matrix().numerators()) {
    products.push_back(std::inner_product(row.begin(), row.end(), values.begin(), Wide{0}));
  }
  return products;
}

std::vector<Wide> ResultChecker::by_graph(std::vector<Wide> values) const {
  const AdderGraph& graph = design_.algorithm.graph;
  const auto value_of = [&](Term term) {
    const Wide value = term.is_zero() ? 0 : shifted_wide(values[term.node], term.shift);
    return term.negative ? -value : value;
  };
  values.reserve(graph.nodes());
  for (const Sum& sum : graph.sums()) {
    values.push_back(value_of(sum.left) + value_of(sum.right));
  }
  std::vector<Wide> outputs(graph.outputs().size());
  std::transform(graph.outputs().begin(), graph.outputs().end(), outputs.begin(), value_of);
  return outputs;
}

std::int64_t ResultChecker::wanted_word(const Expectation& expected, int output) const {
  const int spare_bits = expected.frac_bits - design_.output_format(output).frac_bits;
  return static_cast<std::int64_t>(expected.words[output] >> spare_bits);
}

Words ResultChecker::take_expected() {
  Words words(design_.outputs());
  for (int output = 0; output < size_of(words); ++output) {
    words[output] = wanted_word(due_.front(), output);
  }
  due_.pop_front();
  return words;
}

void ResultChecker::check_result(const Words& result, std::uint64_t cycle) {
  if (due_.empty()) {
    if (verdict_.count_mismatch(cycle)) {
      verdict_.first_mismatch = {cycle, design_.contract.out_valid(), "0", "1"};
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
  const int exact_bits =
      design_.options.dims * design_.matrix().frac_bits() + design_.options.total_shift();
  const Wide exact = expected.exact[output];
  const Wide gap = shifted_wide(word, exact_bits - port_bits) - exact;
  const double error = gap == 0 ? 0 : std::ldexp(static_cast<double>(gap), -exact_bits);
  verdict_.errors.add({1, error, error * error, std::abs(error)});
  const WordCheck check{word, wanted_word(expected, output),
                        std::ldexp(static_cast<double>(exact), -exact_bits), error};
  check.judge(design_, output, cycle, verdict_);
}

}  // namespace dctsim
