#include "tools/explore/ranking.h"

#include <algorithm>

#include "models/support/text.h"

namespace dctsim {
namespace {

/// Less is better.
double cost(double value, Metric metric) {
  return is_benefit(metric) ? -value : value;
}

bool meets_limits(const PointRecord& point, const Goal& goal) {
  const auto is_met = [&](const std::pair<const Metric, double>& limit) {
    return cost(point.metrics[limit.first], limit.first) <= cost(limit.second, limit.first);
  };
  return point.is_built() && !point.has_mismatch &&
         std::all_of(goal.limits.begin(), goal.limits.end(), is_met);
}

bool dominates(const PointRecord& one, const PointRecord& other,
               const std::vector<Metric>& objectives) {
  bool is_better = false;
  for (const Metric metric : objectives) {
    if (cost(one.metrics[metric], metric) > cost(other.metrics[metric], metric)) {
      return false;
    }
    is_better = is_better || one.metrics[metric] != other.metrics[metric];
  }
  return is_better;
}

/// By the first metric, then by the second, and so on.
template <typename Record>
void sort_by(std::vector<Record*>& points, const std::vector<Metric>& metrics) {
  std::stable_sort(
      points.begin(), points.end(), [&](const PointRecord* one, const PointRecord* other) {
        for (const Metric metric : metrics) {
          if (one->metrics[metric] != other->metrics[metric]) {
            return cost(one->metrics[metric], metric) < cost(other->metrics[metric], metric);
          }
        }
        return false;
      });
}

}  // namespace

std::string limit_name(Metric metric) {
  return (is_benefit(metric) ? "min-" : "max-") + std::string(kMetricNames[metric]);
}

Metric metric_named(const std::string& name) {
  const std::string exact =
      require_name("objective", name, {kMetricNames.begin(), kMetricNames.end()});
  return static_cast<Metric>(std::find(kMetricNames.begin(), kMetricNames.end(), exact) -
                             kMetricNames.begin());
}

void rank(std::vector<PointRecord>& points, const Goal& goal) {
  std::vector<PointRecord*> feasible;
  for (PointRecord& point : points) {
    point.feasible = meets_limits(point, goal);
    point.pareto = false;
    if (point.feasible) {
      feasible.push_back(&point);
    }
  }
  // In this order, a point can be beaten only by one that is on the front already.
  sort_by(feasible, goal.objectives);
  std::map<std::string, std::vector<const PointRecord*>> fronts;
  for (PointRecord* point : feasible) {
    std::vector<const PointRecord*>& front = fronts[point->target];
    point->pareto = std::none_of(front.rbegin(), front.rend(), [&](const PointRecord* rival) {
      return dominates(*rival, *point, goal.objectives);
    });
    if (point->pareto) {
      front.push_back(point);
    }
  }
}

std::map<std::string, std::vector<const PointRecord*>> leaders(
    const std::vector<PointRecord>& points, const Goal& goal) {
  std::vector<const PointRecord*> feasible;
  for (const PointRecord& point : points) {
    if (point.feasible) {
      feasible.push_back(&point);
    }
  }
  std::vector<Metric> order = {goal.best};
  order.insert(order.end(), goal.objectives.begin(), goal.objectives.end());
  sort_by(feasible, order);
  std::map<std::string, std::vector<const PointRecord*>> by_target;
  for (const PointRecord* point : feasible) {
    if (point->pareto || by_target.count(point->target) == 0) {
      by_target[point->target].push_back(point);
    }
  }
  return by_target;
}

}  // namespace dctsim
