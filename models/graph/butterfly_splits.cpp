#include <algorithm>
#include <optional>

#include "models/graph/integer_rows.h"
#include "models/support/bits.h"

namespace dctsim {
namespace {

/// A column's partner is itself if it has none.
struct Pair {
  int first;
  Term second;
};

/// By row: 1 if it takes the sums, -1 if it takes the differences, 0 while that is open.
using Sides = std::vector<int>;

/// Backtracks over pairings of the columns under which each row is symmetric or antisymmetric.
class SplitFinder {
 public:
  SplitFinder(const Rows& rows, int most)
      : rows_(rows), width_(size_of(rows.front())), most_(most), is_paired_(width_) {
    pair_up(Sides(rows.size()), width_ % 2 == 1);
  }

  std::vector<Factoring> take() { return std::move(found_); }

 private:
  std::optional<Sides> sides_with(Sides sides, Pair pair) const {
    for (int row = 0; row < size_of(rows_); ++row) {
      const std::int64_t one = rows_[row][pair.first];
      const std::int64_t other = rows_[row][pair.second.node] * (pair.second.negative ? -1 : 1);
      const int side = one == other ? 1 : -1;
      if (std::abs(one) != std::abs(other) || (one != 0 && sides[row] == -side)) {
        return std::nullopt;
      }
      sides[row] = one == 0 ? sides[row] : side;
    }
    return sides;
  }

  void pair_up(const Sides& sides, bool may_leave_one) {
    const int first = static_cast<int>(std::find(is_paired_.begin(), is_paired_.end(), false) -
                                       is_paired_.begin());
    if (first == width_) {
      found_.push_back(factoring(sides));
      return;
    }
    for (int choice = 2 * first; choice < 2 * width_ && size_of(found_) < most_ && tries_left_ > 0;
         ++choice) {
      const Pair pair{first, {choice / 2, 0, choice % 2 == 1}};
      const bool is_alone = pair.second.node == first;
      const bool is_mirror_image = pairs_.empty() && pair.second.negative;
      if (is_paired_[pair.second.node] || (is_alone && !may_leave_one) || is_mirror_image) {
        continue;
      }
      --tries_left_;
      if (const auto narrowed = sides_with(sides, is_alone ? Pair{first, {first}} : pair)) {
        is_paired_[first] = is_paired_[pair.second.node] = true;
        pairs_.push_back(pair);
        pair_up(*narrowed, may_leave_one && !is_alone);
        pairs_.pop_back();
        is_paired_[first] = is_paired_[pair.second.node] = false;
      }
    }
  }

  Factoring factoring(const Sides& sides) const {
    Factoring split{AdderGraph(width_), Rows(rows_.size()), identity_graph(size_of(rows_))};
    for (const auto& [first, second] : pairs_) {
      const bool is_alone = second.node == first;
      for (const int side : is_alone ? std::vector{1} : std::vector{1, -1}) {
        split.before.add_output(
            split.before.add({first}, is_alone ? Term{} : second.scaled(0, side < 0)));
        for (int row = 0; row < size_of(rows_); ++row) {
          split.core[row].push_back(sides[row] == side ? rows_[row][first] : 0);
        }
      }
    }
    return split;
  }

  const Rows& rows_;
  int width_;
  int most_;
  int tries_left_ = 20'000;
  std::vector<bool> is_paired_;
  std::vector<Pair> pairs_;
  std::vector<Factoring> found_;
};

}  // namespace

std::vector<Factoring> butterfly_splits(const Rows& rows, int most) {
  return SplitFinder(rows, most).take();
}

}  // namespace dctsim
