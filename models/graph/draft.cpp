#include "models/graph/draft.h"

#include <algorithm>

#include "models/graph/digits.h"
#include "models/support/lists.h"

namespace dctsim {
namespace {

/// Some of the outputs, as weighted sums of some values.
struct Part {
  std::vector<Term> values;
  std::vector<int> outputs;
  std::vector<Matrix::Row> rows;
};

bool is_symmetric(const Matrix::Row& row) {
  return std::equal(row.begin(), row.end(), row.rbegin());
}

bool is_antisymmetric(const Matrix::Row& row) {
  return std::equal(row.begin(), row.end(), row.rbegin(),
                    [](std::int64_t one, std::int64_t other) { return one == -other; });
}

/// The rows of one symmetry, over the sums or the differences of mirrored values.
Part half_of(const Part& part, bool differences, AdderGraph& graph) {
  const int size = size_of(part.values);
  Part half;
  for (int at = 0; at < size / 2; ++at) {
    const Term mirrored = part.values[size - 1 - at].scaled(0, differences);
    half.values.push_back(graph.add(part.values[at], mirrored));
  }
  if (size % 2 == 1 && !differences) {
    half.values.push_back(part.values[size / 2]);
  }
  for (int row = 0; row < size_of(part.rows); ++row) {
    const Matrix::Row& weights = part.rows[row];
    if (is_symmetric(weights) != differences) {
      half.outputs.push_back(part.outputs[row]);
      half.rows.emplace_back(weights.begin(), weights.begin() + size_of(half.values));
    }
  }
  return half;
}

void spell_out(const Part& part, int frac_bits, Draft& draft) {
  for (int row = 0; row < size_of(part.rows); ++row) {
    std::vector<Term>& terms = draft.rows[part.outputs[row]];
    for (int at = 0; at < size_of(part.values); ++at) {
      const Term unit = part.values[at].scaled(-frac_bits, false);
      Digits::canonical(part.rows[row][at]).for_each([&](int place, bool negative) {
        terms.push_back(unit.scaled(place, negative));
      });
    }
  }
}

}  // namespace

int Draft::least_depth() const {
  int depth = 0;
  for (const std::vector<Term>& row : rows) {
    const Wide leaves = total_of(row, [&](Term term) { return Wide{1} << graph.depth_of(term); });
    depth = std::max(depth, ceil_log2(leaves));
  }
  return depth;
}

AdderGraph Draft::finish() const {
  AdderGraph whole = graph;
  for (const std::vector<Term>& row : rows) {
    whole.add_output(whole.add_all(row));
  }
  return whole.without_dead_nodes();
}

bool is_mirrored(const std::vector<Matrix::Row>& rows) {
  return std::all_of(rows.begin(), rows.end(), [](const Matrix::Row& row) {
    return is_symmetric(row) || is_antisymmetric(row);
  });
}

Draft butterfly_draft(const Matrix& matrix) {
  Draft draft{AdderGraph(matrix.columns()), std::vector<std::vector<Term>>(matrix.rows())};
  Part whole{{}, {}, matrix.numerators()};
  for (int column = 0; column < matrix.columns(); ++column) {
    whole.values.push_back({column});
  }
  for (int row = 0; row < matrix.rows(); ++row) {
    whole.outputs.push_back(row);
  }

  std::vector<Part> parts = {whole};
  for (std::size_t next = 0; next < parts.size(); ++next) {
    const Part part = parts[next];
    if (part.values.size() > 1 && !part.rows.empty() && is_mirrored(part.rows)) {
      parts.push_back(half_of(part, false, draft.graph));
      parts.push_back(half_of(part, true, draft.graph));
    } else {
      spell_out(part, matrix.frac_bits(), draft);
    }
  }
  return draft;
}

}  // namespace dctsim
