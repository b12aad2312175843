#include "tools/explore/work_order.h"

#include "models/support/dice.h"
#include "tools/explore/image_runs.h"

namespace dctsim {

std::vector<Twins> work_left(const SweepResult& result, const SweepSpace& space, int jobs) {
  const std::vector<Twins> all =
      grouped(result.missing(), [&](int point) { return space.hardware(point); });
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
