#include "models/estimator/carry_paths.h"

#include <cmath>
#include <numeric>
#include <optional>

#include "models/graph/format.h"
#include "models/netlist/carry_network.h"
#include "models/support/lists.h"

namespace dctsim {
namespace {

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
      const CarryPath path{onward->levels + 1,
                           onward->doublings + std::log2(signals[input].fanout)};
      if (is_slower(path, signals[input].onward.value_or(CarryPath()))) {
        signals[input].onward = path;
      }
    }
  }
  signals.resize(columns);
  return mapped(signals, [](const PrefixSignal& own) { return own.onward.value_or(CarryPath()); });
}

}  // namespace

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

}  // namespace dctsim
