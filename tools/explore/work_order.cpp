#include "tools/explore/work_order.h"

#include "models/support/dice.h"
#include "tools/explore/image_runs.h"

namespace dctsim {
namespace {

/// The items that have the same key, in the order of each key's first.
template <typename Item, typename KeyOf>
std::vector<std::vector<Item>> grouped(const std::vector<Item>& items, KeyOf key_of) {
  std::vector<std::vector<Item>> groups;
  std::map<std::string, int> places;
  for (const Item& item : items) {
    const auto [place, is_new] = places.try_emplace(key_of(item), size_of(groups));
    (is_new ? groups.emplace_back() : groups[place->second]).push_back(item);
  }
  return groups;
}

std::vector<int> missing_points(const SweepResult& result) {
  std::vector<int> missing;
  for (int at = 0; at < size_of(result.points); ++at) {
    if (result.points[at].index < 0) {
      missing.push_back(result.shard.first_point(result.size) + at);
    }
  }
  return missing;
}

}  // namespace

std::vector<Twins> work_left(const SweepResult& result, const SweepSpace& space, int jobs) {
  const std::vector<Twins> all =
      grouped(missing_points(result), [&](int point) { return space.hardware(point); });
  std::vector<std::vector<Twins>> arithmetics = grouped(all, [&](const Twins& twins) {
    const int point = twins.front();
    return space.has_algorithm(point) ? arithmetic_of(space.options(point), space.algorithm(point))
                                      : "";
  });
  Dice dice(1);
  dice.shuffle(arithmetics);
  const int count = size_of(arithmetics);
  const int lead = std::min(count, 2 * jobs);
  std::vector<Twins> work;
  for (int next = 0; next < count + lead; ++next) {
    if (next < count) {
      dice.shuffle(arithmetics[next]);
      work.push_back(arithmetics[next].front());
    }
    if (next >= lead) {
      const std::vector<Twins>& coded = arithmetics[next - lead];
      work.insert(work.end(), coded.begin() + 1, coded.end());
    }
  }
  return work;
}

}  // namespace dctsim
