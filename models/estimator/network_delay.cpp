// Times the carries of a parallel-prefix adder, by the levels and loads on their way.

#include <cmath>
#include <numeric>
#include <optional>

#include "models/estimator/timing.h"
#include "models/graph/format.h"
#include "models/netlist/carry_network.h"
#include "models/support/lists.h"

namespace dctsim {
namespace {

/// The slowest way through a carry network, from the generate and propagate signals of one column
/// to the carry out of the same column or a higher one.
struct CarryPath {
  int levels = 0;
  /// Sums over the signals on the way: of the base-2 logarithms of their fan-outs, and of their
  /// loads past the first.
  double doublings = 0;
  int loads = 0;
};

/// A column's own signals, or a prefix node.
struct PrefixSignal {
  std::vector<int> inputs;
  int fanout = 0;
  /// The slowest way from it to the top column's carry, if it leads there.
  std::optional<CarryPath> onward;
};

bool is_slower(const CarryPath& one, const CarryPath& other) {
  return std::pair(one.levels, one.doublings) > std::pair(other.levels, other.doublings);
}

/// The columns' own come first, and each node after its inputs.
std::vector<PrefixSignal> signals_of(AdderKind network, int columns) {
  std::vector<PrefixSignal> signals(columns);
  std::vector<int> latest(columns);
  std::iota(latest.begin(), latest.end(), 0);
  for (const PrefixLevel& level : prefix_levels(network, columns)) {
    const std::vector<int> before = latest;
    for (const auto [column, below] : level) {
      ++signals[before[column]].fanout;
      ++signals[before[below]].fanout;
      latest[column] = size_of(signals);
      signals.push_back({{before[column], before[below]}});
    }
  }
  // Each carry also goes to the gate of a sum.
  for (const int carry : latest) {
    ++signals[carry].fanout;
  }
  signals[latest.back()].onward = CarryPath();
  return signals;
}

/// By the column where they start.
std::vector<CarryPath> paths_to_top(AdderKind network, int columns) {
  std::vector<PrefixSignal> signals = signals_of(network, columns);
  for (int index = size_of(signals) - 1; index >= columns; --index) {
    const std::optional<CarryPath> onward = signals[index].onward;
    for (const int input : onward ? signals[index].inputs : std::vector<int>()) {
      const int fanout = signals[input].fanout;
      const CarryPath path{onward->levels + 1, onward->doublings + std::log2(fanout),
                           onward->loads + fanout - 1};
      if (is_slower(path, signals[input].onward.value_or(CarryPath()))) {
        signals[input].onward = path;
      }
    }
  }
  signals.resize(columns);
  return mapped(signals, [](const PrefixSignal& own) { return own.onward.value_or(CarryPath()); });
}

/// Columns above `to` are taken to load no signal, since a mapper buffers them off the path.
CarryPath carry_path(AdderKind network, int from, int to) {
  constexpr int kFirst = static_cast<int>(AdderKind::kRipple);
  constexpr int kLast = static_cast<int>(AdderKind::kKoggeStone);
  static const auto paths = [] {
    std::vector<std::vector<std::vector<CarryPath>>> all(kLast + 1);
    for (int kind = kFirst; kind <= kLast; ++kind) {
      // A carry in adds a column.
      for (int columns = 1; columns <= Format::kWidest + 1; ++columns) {
        all[kind].push_back(paths_to_top(static_cast<AdderKind>(kind), columns));
      }
    }
    return all;
  }();
  return paths[static_cast<int>(network)][to][from];
}

}  // namespace

Picoseconds Timing::network_delay(AdderKind network, int from, int to) const {
  const auto [levels, doublings, loads] = carry_path(network, from, to);
  if (network == AdderKind::kRipple) {
    return operand_to_carry + levels * ripple_carry;
  }
  Picoseconds delay = operand_to_carry + loads * carry_per_load +
                      std::llround(doublings * static_cast<double>(carry_per_doubling));
  // Synthesis flattens the levels of a tree as it does the bits of a chain, one level for each
  // doubling of the width.
  for (int level = 0; level < levels; ++level) {
    delay += carry_to_carry - carry_saving(1 << std::min(level, 4), 0);
  }
  return delay;
}

}  // namespace dctsim
