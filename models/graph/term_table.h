#pragma once

#include <cstdint>
#include <vector>

#include "models/graph/digits.h"
#include "models/graph/draft.h"

namespace dctsim {

/// `first +- second * 2^distance`, at any scale and either sign.
struct Pattern {
  int first;
  int second;
  int distance;
  bool opposite;
};

/// A pattern in a row, by the digit of its first node.
struct Occurrence {
  int row;
  int place;
  bool negative;
};

/// The terms of a draft, as the digits of each node in each row, where patterns are quick to find.
class TermTable {
 public:
  /// With `respells`, a factor may use the digits of any of its shortest spellings.
  TermTable(Draft draft, std::vector<double> leaves, bool respells);

  const AdderGraph& graph() const { return graph_; }
  int rows() const { return size_of(nodes_in_row_); }

  /// Calls `visit(pattern)` for each pair of a digit of `node` with an earlier one in its row.
  template <typename Visit>
  void for_each_pair(int node, Visit visit) const;

  /// The places where the pattern fits, no two of which share a digit.
  void find(const Pattern& pattern, std::vector<Occurrence>& found) const;

  /// Makes the pattern a node, the graph's last, and puts that in its places.
  void extract(const Pattern& pattern, const std::vector<Occurrence>& found);

  Draft finish();

 private:
  /// What multiplies one node in one row.
  struct Factor {
    std::int64_t value = 0;
    Digits usable;
  };

  Factor& factor(int node, int row) { return factors_[node * rows() + row]; }
  const Factor& factor(int node, int row) const { return factors_[node * rows() + row]; }
  double leaves(int node) const { return std::uint64_t{1} << graph_.depth_of({node}); }

  Factor less(Factor factor, Digits digit) const;
  void find_in_row(const Pattern& pattern, int row, std::vector<Occurrence>& found) const;
  void put(int row, Term term);
  void take(int row, int node, Digits digit);

  AdderGraph graph_;
  bool respells_;
  /// The shift of place 0.
  int lowest_shift_ = 0;
  /// By node, and then by row.
  std::vector<Factor> factors_;
  /// By node: a bit for each row that has it.
  std::vector<std::uint64_t> rows_of_node_;
  /// In the order in which they came.
  std::vector<std::vector<int>> nodes_in_row_;
  /// By row: the leaves that are free.
  std::vector<double> room_;
};

template <typename Visit>
void TermTable::for_each_pair(int node, Visit visit) const {
  for (std::uint64_t rows = rows_of_node_[node]; rows != 0; rows &= rows - 1) {
    const int row = __builtin_ctzll(rows);
    const Digits own = factor(node, row).usable;
    own.for_each([&](int place, bool negative) {
      const auto pair_with = [&](int other, Digits digits) {
        digits.for_each([&](int other_place, bool other_negative) {
          visit(Pattern{other, node, place - other_place, negative != other_negative});
        });
      };
      pair_with(node, own.common_with({low_mask(place), low_mask(place)}));
      for (const int other : nodes_in_row_[row]) {
        pair_with(other, other < node ? factor(other, row).usable : Digits{});
      }
    });
  }
}

}  // namespace dctsim
