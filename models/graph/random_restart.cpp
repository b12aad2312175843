#include "models/graph/random_restart.h"

#include <algorithm>
#include <climits>

#include "models/graph/sharing.h"
#include "models/support/dice.h"

namespace dctsim {
namespace {

constexpr int kAnyDepth = 40;

/// The fewest signed digits of a number.
int digit_count(std::int64_t number) {
  const std::uint64_t magnitude = std::abs(number);
  return __builtin_popcountll(magnitude ^ (3 * magnitude));
}

int digit_count(const Matrix::Row& row) {
  int count = 0;
  for (const std::int64_t entry : row) {
    count += digit_count(entry);
  }
  return count;
}

/// One of the ways to spell a number in the fewest signed digits, such as 4 - 1 or 2 + 1.
void spell(int input, std::int64_t factor, double variety, Dice& dice, std::vector<Term>& terms) {
  for (int place = 0; factor != 0; ++place, factor /= 2) {
    if (factor % 2 != 0) {
      const int canonical = (factor & 3) == 1 ? 1 : -1;
      const bool has_choice = digit_count(factor + canonical) == digit_count(factor - canonical);
      const int digit = has_choice && dice.chance(variety) ? -canonical : canonical;
      terms.push_back({input, place, digit < 0});
      factor -= digit;
    }
  }
}

/// A row as another output, or nothing, plus a remainder.
struct Derivation {
  int row = 0;
  Term parent;
  Matrix::Row remainder;
  int cost = INT_MAX;
};

void consider_parent(Derivation& best, const Rows& rows, int parent, Dice& dice) {
  for (int choice = 0; choice < 6; ++choice) {
    Derivation way{best.row, {parent, choice / 2, choice % 2 == 1}, rows[best.row]};
    for (int column = 0; column < size_of(way.remainder); ++column) {
      way.remainder[column] -=
          shifted(rows[parent][column], way.parent.shift) * (way.parent.negative ? -1 : 1);
    }
    way.cost = digit_count(way.remainder) + dice.between(0, 3);
    if (way.cost < best.cost) {
      best = std::move(way);
    }
  }
}

/// Parents come before their children. With `use_parents`, this is Prim's spanning tree, with
/// noise.
std::vector<Derivation> derive_rows(const Rows& rows, bool use_parents, Dice& dice) {
  std::vector<Derivation> ways(rows.size());
  for (int row = 0; row < size_of(rows); ++row) {
    ways[row] = {row, {}, rows[row], digit_count(rows[row]) + dice.between(0, 1)};
  }
  for (auto next = ways.begin(); use_parents && next != ways.end(); ++next) {
    const auto by_cost = [](const Derivation& one, const Derivation& other) {
      return one.cost < other.cost;
    };
    std::iter_swap(next, std::min_element(next, ways.end(), by_cost));
    for (auto later = next + 1; later != ways.end(); ++later) {
      consider_parent(*later, rows, next->row, dice);
    }
  }
  return ways;
}

}  // namespace

AdderGraph random_restart(const Rows& rows, std::uint64_t seed) {
  Dice dice(seed);
  const std::vector<Derivation> ways = derive_rows(rows, seed % 3 == 2, dice);
  const double variety = seed < 3 || dice.chance(0.3) ? 0 : dice.fraction();
  Draft draft{AdderGraph(size_of(rows.front())), {}};
  for (const Derivation& way : ways) {
    draft.rows.emplace_back();
    for (int column = 0; column < size_of(way.remainder); ++column) {
      spell(column, way.remainder[column], variety, dice, draft.rows.back());
    }
  }
  const bool is_bounded = seed % 3 == 0;
  const int depth = is_bounded ? draft.least_depth() + static_cast<int>(seed / 3 % 3) : kAnyDepth;
  draft = share_subexpressions(std::move(draft), depth, seed < 3 ? 0 : seed);

  std::vector<Term> outputs(rows.size());
  for (int index = 0; index < size_of(ways); ++index) {
    if (const Term parent = ways[index].parent; !parent.is_zero()) {
      draft.rows[index].push_back(outputs[parent.node].scaled(parent.shift, parent.negative));
    }
    outputs[ways[index].row] = draft.graph.add_all(draft.rows[index]);
  }
  for (const Term output : outputs) {
    draft.graph.add_output(output);
  }
  return draft.graph.without_dead_nodes();
}

std::int64_t restart_work(const Rows& rows) {
  std::int64_t work = 200;
  for (const Matrix::Row& row : rows) {
    work += std::int64_t{digit_count(row)} * digit_count(row);
  }
  return work;
}

}  // namespace dctsim
