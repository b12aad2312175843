#include "testbenches/scoreboard/batch_transform.h"

#include <algorithm>

#include "models/graph/linear_form.h"

namespace dctsim {
namespace {

bool follows_graph(const Architecture& design, Arithmetic arithmetic) {
  return arithmetic == Arithmetic::kPromised && design.options.truncate;
}

int signed_input_bits(const Architecture& design) {
  return design.input_format().width + (design.input_format().is_signed ? 0 : 1);
}

/// Worked out from the matrix alone.
int product_bits(const Architecture& design, bool is_rounded) {
  const Matrix& matrix = design.matrix();
  Wide first_gain = 1;
  Wide last_gain = 1;
  for (int row = 0; row < matrix.rows(); ++row) {
    Wide gain = 0;
    for (const std::int64_t entry : matrix.numerators()[row]) {
      gain += std::abs(entry);
    }
    first_gain = std::max(first_gain, design.is_2d() ? gain : 1);
    last_gain = std::max(last_gain, gain >> (matrix.frac_bits() - matrix.row_frac_bits(row)));
  }
  const int input_bits = signed_input_bits(design);
  if (const auto shift = design.options.shift_middle; shift && is_rounded) {
    // One more bit allows for rounding up.
    const int first_bits = input_bits + ceil_log2(first_gain) + 1;
    const int middle_bits = std::max(2, first_bits - matrix.frac_bits() - *shift);
    return std::max(first_bits, middle_bits + ceil_log2(last_gain));
  }
  return input_bits + ceil_log2(first_gain * last_gain) + (is_rounded ? 1 : 0);
}

/// Of the truncated graph's nodes and outputs, in each pass.
int graph_bits(const Architecture& design) {
  const AdderGraph& graph = design.algorithm.graph;
  const GraphForms forms(graph, true);
  int bits = signed_input_bits(design);
  const auto range_of = [&](Term term, Range input) {
    const LinearForm form = forms.of(term);
    const Range scaled = form.range(input);
    const Range range{shifted_wide(scaled.low, -form.frac_bits),
                      shifted_wide(scaled.high, -form.frac_bits)};
    bits = std::max(bits, 1 + bit_length(std::max(-1 - range.low, range.high)));
    return range;
  };
  Range input{design.input_format().lowest(), design.input_format().highest()};
  for (int pass = 0; pass < design.options.dims; ++pass) {
    for (int node = 0; node < graph.nodes(); ++node) {
      range_of({node}, input);
    }
    const int shift = design.options.shift_middle.value_or(0);
    Range words;
    for (const Term output : graph.outputs()) {
      const Range range = range_of(output, input);
      words = {std::min(words.low, range.low >> shift),
               std::max(words.high, (range.high >> shift) + (shift > 0 ? 1 : 0))};
    }
    input = words;
  }
  return bits;
}

}  // namespace

BatchTransform::BatchTransform(const Architecture& design, BatchShape shape, Arithmetic arithmetic,
                               bool is_last_pass)
    : kernels_(simd::kernels_for(shape.lane)),
      rounds_to_nearest_(design.options.rounds_to_nearest()),
      nodes_(shape.lane,
             follows_graph(design, arithmetic) ? size_of(design.algorithm.graph.sums()) : 0,
             shape.capacity) {
  const bool is_exact = arithmetic == Arithmetic::kExact;
  const std::optional<int> middle = is_exact ? std::nullopt : design.options.shift_middle;
  const std::optional<int> output = is_exact ? std::nullopt : design.options.shift_output;
  const std::optional<int> shift = is_last_pass ? output : middle;
  if (follows_graph(design, arithmetic)) {
    add_graph(design.algorithm.graph, shift.value_or(0));
  } else {
    const bool takes_fractions = is_last_pass && design.is_2d() && !middle;
    add_matrix_rows(design, shift, takes_fractions ? design.matrix().frac_bits() : 0, is_last_pass);
  }
}

int BatchTransform::lane_bits(const Architecture& design, Arithmetic arithmetic) {
  return follows_graph(design, arithmetic)
             ? graph_bits(design)
             : product_bits(design,
                            arithmetic == Arithmetic::kPromised && design.options.has_shifts());
}

/// Entries are scaled to integers: each row by itself, unless its sums go on to the next pass as
/// they are.
void BatchTransform::add_matrix_rows(const Architecture& design, std::optional<int> shift,
                                     int input_frac_bits, bool is_last_pass) {
  const Matrix& matrix = design.matrix();
  for (int row = 0; row < matrix.rows(); ++row) {
    const int entry_bits = is_last_pass || shift ? matrix.row_frac_bits(row) : matrix.frac_bits();
    Step& step = steps_.emplace_back();
    step.dropped_bits = shift ? input_frac_bits + entry_bits + *shift : 0;
    const auto weight_of = [&](int column) {
      return shifted(matrix.numerators()[row][column], entry_bits - matrix.frac_bits());
    };
    for (int column = 0; column < matrix.columns(); ++column) {
      if (weight_of(column) != 0) {
        step.sources.push_back(column);
      }
    }
    const auto rank = [&](int column) {
      return std::pair(std::abs(weight_of(column)), -weight_of(column));
    };
    std::sort(step.sources.begin(), step.sources.end(),
              [&](int one, int other) { return rank(one) < rank(other); });
    for (const int column : step.sources) {
      step.products.push_back({nullptr, weight_of(column)});
    }
  }
}

void BatchTransform::add_graph(const AdderGraph& graph, int shift) {
  const int top_bit = 8 * static_cast<int>(nodes_.lane()) - 1;
  const auto add_step = [&](std::initializer_list<Term> terms, int dropped_bits) {
    Step& step = steps_.emplace_back();
    step.dropped_bits = dropped_bits;
    for (const Term term : terms) {
      if (!term.is_zero()) {
        step.sources.push_back(term.node);
        step.products.push_back({nullptr, shifted(term.negative ? -1 : 1, std::max(0, term.shift)),
                                 std::clamp(-term.shift, 0, top_bit)});
      }
    }
  };
  for (const Sum& sum : graph.sums()) {
    add_step({sum.left, sum.right}, 0);
  }
  for (const Term output : graph.outputs()) {
    add_step({output}, shift);
  }
}

void BatchTransform::bind(const Stream& vectors) {
  bound_ = vectors.at(0);
  for (Step& step : steps_) {
    for (int term = 0; term < size_of(step.sources); ++term) {
      const int node = step.sources[term] - vectors.channels();
      step.products[term].values = node < 0 ? vectors.at(step.sources[term]) : nodes_.at(node);
    }
  }
}

void BatchTransform::apply(const Stream& vectors, Stream& results, int first, int cycles) {
  if (vectors.at(0) != bound_) {
    bind(vectors);
  }
  for (int index = 0; index < size_of(steps_); ++index) {
    const Step& step = steps_[index];
    const int result = index - nodes_.channels();
    void* const sums = result < 0 ? nodes_.at(index) : results.at(result, first);
    kernels_.multiply(sums, step.products.data(), size_of(step.products), cycles);
    if (step.dropped_bits > 0) {
      kernels_.divide(sums, step.dropped_bits, rounds_to_nearest_, cycles);
    }
  }
}

}  // namespace dctsim
