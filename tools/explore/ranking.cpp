#include "tools/explore/ranking.h"

#include <algorithm>
#include <cmath>

#include "models/support/text.h"

namespace dctsim {
namespace {

/// Less is better.
double cost(double value, const Figure* figure) {
  if (std::isnan(value)) {
    return HUGE_VAL;
  }
  return figure->better == Figure::kMore ? -value : value;
}

double cost(const PointRecord& point, const Figure* figure) {
  return cost(point.rank_value(*figure), figure);
}

bool dominates(const PointRecord& one, const PointRecord& other, const Goal& goal) {
  bool is_better = false;
  for (const Figure* figure : goal.objectives) {
    if (cost(one, figure) > cost(other, figure)) {
      return false;
    }
    is_better = is_better || cost(one, figure) < cost(other, figure);
  }
  return is_better;
}

/// Whether the first figure in which they differ favours `one`.
bool precedes(const PointRecord& one, const PointRecord& other,
              const std::vector<const Figure*>& order) {
  const auto differs = [&](const Figure* figure) {
    return cost(one, figure) != cost(other, figure);
  };
  const auto first = std::find_if(order.begin(), order.end(), differs);
  return first != order.end() && cost(one, *first) < cost(other, *first);
}

void mark_twins(std::vector<PointRecord>& points) {
  std::map<std::string, int> first_with;
  for (PointRecord& point : points) {
    const auto [first, is_new] = first_with.try_emplace(point.hardware, point.index);
    point.same_as = is_new || point.hardware.empty() ? std::nullopt : std::optional(first->second);
  }
}

}  // namespace

bool Goal::rests_on(const std::string& estimate) const {
  return std::any_of(figures().begin(), figures().end(), [&](const Figure& figure) {
    return decides_by(&figure) && is_one_of(estimate, figure.rests_on);
  });
}

bool leaves_quality_open(const Goal& goal) {
  const auto judges = [](const auto& limit) { return limit.first->has(Figure::kJudgesPicture); };
  return !goal.best->has(Figure::kJudgesPicture) &&
         std::none_of(goal.limits.begin(), goal.limits.end(), judges);
}

bool meets_limits(const PointRecord& point, const Goal& goal) {
  const auto is_met = [&](const auto& limit) {
    return cost(point.value(*limit.first), limit.first) <= cost(limit.second, limit.first);
  };
  return point.is_built() && !point.has_mismatch && !point.overfills &&
         std::all_of(goal.limits.begin(), goal.limits.end(), is_met);
}

double shortfall(const PointRecord& point, const Goal& goal) {
  double sum = 0;
  for (const auto& [figure, limit] : goal.limits) {
    const double excess = cost(point.value(*figure), figure) - cost(limit, figure);
    sum += std::max(0.0, excess / std::max(limit, 1e-9));
  }
  return sum;
}

bool is_preferred(const PointRecord& one, const PointRecord& other, const Goal& goal) {
  if (cost(one, goal.best) != cost(other, goal.best)) {
    return cost(one, goal.best) < cost(other, goal.best);
  }
  return precedes(one, other, goal.objectives);
}

const PointRecord* best_point(const Points& points, const Goal& goal) {
  const auto is_first = [&](auto one, auto other) { return is_preferred(*one, *other, goal); };
  return points.empty() ? nullptr : *std::min_element(points.begin(), points.end(), is_first);
}

int fewest_over_rate(const std::vector<PointRecord>& points) {
  const auto counts = mapped(built_points(points), std::mem_fn(&PointRecord::images_over_rate));
  return counts.empty() ? 0 : *std::min_element(counts.begin(), counts.end());
}

void rank(std::vector<PointRecord>& points, const Goal& goal) {
  mark_twins(points);
  const int unavoidable = fewest_over_rate(points);
  std::vector<PointRecord*> feasible;
  for (PointRecord& point : points) {
    point.feasible = meets_limits(point, goal) && point.images_over_rate == unavoidable;
    point.pareto = false;
    if (point.feasible) {
      feasible.push_back(&point);
    }
  }
  // In this order, a point can be beaten only by one that is on the front already.
  std::sort(feasible.begin(), feasible.end(), [&](const auto* one, const auto* other) {
    return precedes(*one, *other, goal.objectives);
  });
  std::map<std::string, std::vector<const PointRecord*>> fronts;
  for (PointRecord* point : feasible) {
    std::vector<const PointRecord*>& front = fronts[point->options.target];
    point->pareto = std::none_of(front.rbegin(), front.rend(), [&](const PointRecord* rival) {
      return dominates(*rival, *point, goal);
    });
    if (point->pareto) {
      front.push_back(point);
    }
  }
}

}  // namespace dctsim
