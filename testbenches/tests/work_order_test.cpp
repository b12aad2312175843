#include "tools/explore/work_order.h"

#include <gtest/gtest.h>

#include <set>

#include "tools/explore/image_runs.h"

namespace dctsim::test {
namespace {

SweepAxis axis_of(const std::string& name, int first, int last) {
  const auto is_named = [&](const DesignOption& option) { return option.name == name; };
  SweepAxis axis{&*std::find_if(design_options().begin(), design_options().end(), is_named), {}};
  for (int value = first; value <= last; ++value) {
    axis.values.emplace_back(value);
  }
  return axis;
}

TEST(WorkOrder, HasEachMissingPointOnceAndSpreadsTheImageRuns) {
  constexpr int kDepths = 10;
  const SweepSpace space(
      {SweepDesign{}},
      {axis_of("keep", 1, 4), axis_of("width", 4, 8), axis_of("stages", 1, kDepths)}, 1);
  SweepResult result;
  result.size = space.size();
  result.points.resize(space.size());
  result.points[7].index = 7;

  std::multiset<int> points = {7};
  std::set<std::string> coded;
  for (const Twins& twins : work_left(result, space, 1)) {
    coded.insert(arithmetic_of(space.options(twins.front()), space.algorithm(twins.front())));
    EXPECT_LE(size_of(coded), 3 + size_of(points) / (kDepths - 1));
    points.insert(twins.begin(), twins.end());
  }
  EXPECT_EQ(coded.size(), 20U);
  EXPECT_EQ(points.size(), 200U);
  EXPECT_EQ(std::set(points.begin(), points.end()).size(), 200U);
}

}  // namespace
}  // namespace dctsim::test
