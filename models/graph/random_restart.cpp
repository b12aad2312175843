#include "models/graph/random_restart.h"

#include <algorithm>
#include <array>
#include <climits>
#include <cmath>

#include "models/graph/digits.h"
#include "models/graph/sharing.h"
#include "models/support/dice.h"
#include "models/support/lists.h"

namespace dctsim {
namespace {

/// The work allowed, in pairs of terms: for each entry of a small matrix, and for a large one.
constexpr std::int64_t kQuickWork = 30'000;
constexpr std::int64_t kThoroughWork = 2'000'000;
constexpr int kMostSmallEntries = 64;
constexpr int kMostTries = 900;

int digits_in(const Matrix::Row& row) {
  return total_of(row, digit_count);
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
  /// Its ancestors.
  int generation = 0;
};

void consider_parent(Derivation& best, const Rows& rows, const Derivation& parent, Dice& dice) {
  Derivation way{best.row, {}, rows[best.row], 0, parent.generation + 1};
  for (int choice = 0; choice < 6; ++choice) {
    way.parent = {parent.row, choice / 2, choice % 2 == 1};
    const std::int64_t weight = shifted(way.parent.negative ? -1 : 1, way.parent.shift);
    for (int column = 0; column < size_of(way.remainder); ++column) {
      way.remainder[column] = rows[way.row][column] - weight * rows[parent.row][column];
    }
    way.cost = digits_in(way.remainder) + dice.between(0, 3);
    if (way.cost < best.cost) {
      best = way;
    }
  }
}

/// Parents come before their children. This is Prim's spanning tree, with noise.
std::vector<Derivation> derive_rows(const Rows& rows, int generations, Dice& dice) {
  std::vector<Derivation> ways(rows.size());
  for (int row = 0; row < size_of(rows); ++row) {
    ways[row] = {row, {}, rows[row], digits_in(rows[row]) + dice.between(0, 1)};
  }
  for (auto next = ways.begin(); generations > 0 && next != ways.end(); ++next) {
    const auto by_cost = [](const Derivation& one, const Derivation& other) {
      return one.cost < other.cost;
    };
    std::iter_swap(next, std::min_element(next, ways.end(), by_cost));
    for (auto later = next + 1; later != ways.end() && next->generation < generations; ++later) {
      consider_parent(*later, rows, *next, dice);
    }
  }
  return ways;
}

/// The leaves of each way's adder tree that are left for its remainder, if no output is deeper than
/// `depth`. A row is made one level earlier for each generation that descends from it.
std::vector<double> leaves_within(const std::vector<Derivation>& ways, int depth) {
  std::vector<int> depths(ways.size(), depth);
  for (auto way = ways.rbegin(); way != ways.rend(); ++way) {
    if (!way->parent.is_zero()) {
      depths[way->parent.node] = std::min(depths[way->parent.node], depths[way->row] - 1);
    }
  }
  return mapped(ways, [&](const Derivation& way) {
    const double taken = way.parent.is_zero() ? 0 : std::ldexp(1, depths[way.parent.node]);
    return std::ldexp(1, depths[way.row]) - taken;
  });
}

std::vector<double> leaves_for(const std::vector<Derivation>& ways, int slack) {
  if (slack == Recipe::kAny) {
    return std::vector<double>(ways.size(), std::ldexp(1, Recipe::kAny));
  }
  const auto fits = [](const Derivation& way, double leaves) {
    return digits_in(way.remainder) <= leaves;
  };
  int least = 0;
  while (!std::equal(ways.begin(), ways.end(), leaves_within(ways, least).begin(), fits)) {
    ++least;
  }
  return leaves_within(ways, least + slack);
}

/// What one try costs, in pairs of terms.
std::int64_t work_of(const Rows& rows) {
  std::int64_t work = 200;
  for (const Matrix::Row& row : rows) {
    work += std::int64_t{digits_in(row)} * digits_in(row);
  }
  return work;
}

Recipe quick_recipe(int seed) {
  return {static_cast<std::uint64_t>(seed), seed % 3 == 2 ? Recipe::kAny : 0,
          seed % 3 == 0 ? seed / 3 % 3 : Recipe::kAny};
}

Recipe thorough_recipe(int seed) {
  constexpr int kAny = Recipe::kAny;
  constexpr std::array<std::pair<int, int>, 12> kShapes = {{{0, 0},
                                                            {kAny, kAny},
                                                            {0, kAny},
                                                            {1, 0},
                                                            {0, 1},
                                                            {2, 0},
                                                            {1, 1},
                                                            {3, 0},
                                                            {kAny, kAny},
                                                            {2, 1},
                                                            {0, 2},
                                                            {kAny, kAny}}};
  const auto [generations, slack] = kShapes[seed % kShapes.size()];
  return {static_cast<std::uint64_t>(seed), generations, slack, true};
}

}  // namespace

std::vector<Recipe> recipes_for(const Rows& rows, bool is_brief) {
  const int entries = size_of(rows) * size_of(rows.front());
  const bool is_small = entries <= kMostSmallEntries;
  const std::int64_t work = is_brief ? 0 : (is_small ? kQuickWork * entries : kThoroughWork);
  const std::int64_t tries =
      std::clamp<std::int64_t>(work / work_of(rows), is_small || is_brief ? 3 : 6, kMostTries);
  std::vector<Recipe> recipes(tries);
  for (int seed = 0; seed < tries; ++seed) {
    recipes[seed] = is_small ? quick_recipe(seed) : thorough_recipe(seed);
  }
  return recipes;
}

AdderGraph random_restart(const Rows& rows, const Recipe& recipe) {
  Dice dice(recipe.seed);
  const bool is_plain = recipe.seed < 3;
  const std::vector<Derivation> ways = derive_rows(rows, recipe.generations, dice);
  const double variety = is_plain || dice.chance(0.3) ? 0 : dice.fraction();
  Draft draft{AdderGraph(size_of(rows.front())), {}};
  for (const Derivation& way : ways) {
    draft.rows.emplace_back();
    for (int column = 0; column < size_of(way.remainder); ++column) {
      spell(column, way.remainder[column], variety, dice, draft.rows.back());
    }
  }
  draft = share_subexpressions(std::move(draft), {leaves_for(ways, recipe.slack),
                                                  is_plain ? 0 : recipe.seed, recipe.is_thorough});

  std::vector<Term> outputs(rows.size());
  for (int index = 0; index < size_of(ways); ++index) {
    if (const Term parent = ways[index].parent; !parent.is_zero()) {
      draft.rows[index].push_back(outputs[parent.node].scaled(parent.shift, parent.negative));
    }
    outputs[ways[index].row] = draft.graph.add_all(draft.rows[index]);
  }
  draft.graph.set_outputs(std::move(outputs));
  return draft.graph.without_dead_nodes();
}

}  // namespace dctsim
