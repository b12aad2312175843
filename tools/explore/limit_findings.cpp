#include "tools/explore/limit_findings.h"

#include <fmt/core.h>

#include <cmath>

#include "models/support/text.h"
#include "tools/explore/answer.h"
#include "tools/explore/point_table.h"

namespace dctsim {
namespace {

double step_of(const Figure& figure, double limit) {
  static const std::map<std::string, double> fixed = {{"psnr", 0.5},        {"worst-psnr", 0.5},
                                                      {"chroma-psnr", 0.5}, {"loss", 0.1},
                                                      {"ssim", 0.01},       {"block-rams", 1}};
  const auto found = fixed.find(figure.name);
  return found == fixed.end() ? limit / 10 : found->second;
}

class LimitStudy {
 public:
  LimitStudy(const SweepResult& result, const std::string& target)
      : goal_(result.goal), at_rate_(result.pixel_rate ? " at this pixel rate" : "") {
    const int unavoidable = fewest_over_rate(result.points);
    for (const PointRecord& point : result.points) {
      if (point.is_built() && point.options.target == target &&
          point.images_over_rate == unavoidable) {
        points_.push_back(&point);
      }
    }
  }

  std::optional<LimitFinding> of(const Figure* figure) const {
    if (const PointRecord* winner = best_for(goal_)) {
      return binding(figure, *winner);
    }
    return points_.empty() ? std::nullopt : unreachable(figure);
  }

 private:
  const PointRecord* best_for(const Goal& goal) const {
    const PointRecord* best = nullptr;
    for (const PointRecord* point : points_) {
      if (meets_limits(*point, goal) && (best == nullptr || is_preferred(*point, *best, goal))) {
        best = point;
      }
    }
    return best;
  }

  std::string amount(const Figure& figure, double value) const {
    return amount_text(figure, value, points_.front()->area_unit);
  }

  std::string option_text(const Figure* figure) const {
    return fmt::format("--{} {}", figure->limit_name(), goal_.limits.at(figure));
  }

  LimitFinding binding(const Figure* figure, const PointRecord& winner) const {
    const auto gains = [&](const PointRecord* other) {
      return other->rank_value(*goal_.best) != winner.rank_value(*goal_.best);
    };
    Goal without = goal_;
    without.limits.erase(figure);
    const std::string has = amount(*figure, winner.value(*figure));
    const PointRecord* unbound = best_for(without);
    if (!gains(unbound)) {
      return {figure, "slack",
              fmt::format("{} does not bind: the winner has {}.", option_text(figure), has)};
    }
    const std::string opening =
        fmt::format("{} binds: the winner has {}.", option_text(figure), has);
    const Goal easier = eased(goal_, figure);
    const std::string step = amount(*figure, easier.limits.at(figure));
    if (const PointRecord* next = best_for(easier); gains(next)) {
      return {figure, "binds",
              fmt::format("{} With a limit of {}, {}.", opening, step,
                          gain_text(*goal_.best, winner, *next)),
              next};
    }
    const PointRecord* next = first_gain(figure, winner, unbound);
    return {
        figure, "binds",
        fmt::format("{} A limit of {} gains nothing; at {}, {}.", opening, step,
                    amount(*figure, next->value(*figure)), gain_text(*goal_.best, winner, *next)),
        next};
  }

  /// Of the points that beat the winner and miss only this limit, the one that misses it least.
  const PointRecord* first_gain(const Figure* figure, const PointRecord& winner,
                                const PointRecord* nearest) const {
    const Goal aim = aimed_at(goal_, figure);
    for (const PointRecord* point : points_) {
      const bool beats = point->rank_value(*goal_.best) != winner.rank_value(*goal_.best) &&
                         is_preferred(*point, winner, goal_);
      if (beats && meets_limits(*point, aim) && is_preferred(*point, *nearest, aim)) {
        nearest = point;
      }
    }
    return nearest;
  }

  std::optional<LimitFinding> unreachable(const Figure* figure) const {
    const double limit = goal_.limits.at(figure);
    const Goal alone{goal_.objectives, {{figure, limit}}, figure};
    const bool is_met_alone = best_for(alone) != nullptr;
    const PointRecord* nearest = best_for(aimed_at(is_met_alone ? goal_ : alone, figure));
    if (nearest == nullptr) {
      return std::nullopt;
    }
    const double value = nearest->value(*figure);
    if (std::isnan(value)) {
      return LimitFinding{figure, "out of reach",
                          option_text(figure) + " limits a figure that these designs do not have."};
    }
    const std::string miss =
        fmt::format("the nearest that was tried has {}, which misses it by {}",
                    amount(*figure, value), amount(*figure, std::abs(value - limit)));
    if (is_met_alone) {
      return LimitFinding{figure, "conflicts",
                          fmt::format("{} can be met, but not within the other limits: {}.",
                                      option_text(figure), miss),
                          nearest};
    }
    return LimitFinding{
        figure, "out of reach",
        fmt::format("{} is out of reach{}: {}.", option_text(figure), at_rate_, miss), nearest};
  }

  const Goal& goal_;
  const char* at_rate_;
  Points points_;
};

}  // namespace

Goal eased(Goal goal, const Figure* figure) {
  double& limit = goal.limits.at(figure);
  limit += (figure->better == Figure::kMore ? -1 : 1) * step_of(*figure, limit);
  return goal;
}

Goal aimed_at(Goal goal, const Figure* figure) {
  goal.limits.erase(figure);
  goal.best = figure;
  return goal;
}

std::string amount_text(const Figure& figure, double value, const std::string& area_unit) {
  const std::string unit = filled(figure.shown.unit, {{"AREA", area_unit}});
  return figure_text(figure, value) + (unit.empty() ? "" : " " + unit);
}

std::string gain_text(const Figure& named, const PointRecord& winner, const PointRecord& other) {
  const Figure& figure = winner.block_side == other.block_side ? named : named.ranked_by();
  const double gain = std::abs(other.value(figure) - winner.value(figure));
  const std::string size = figure.is_of_coding()
                               ? amount_text(figure, gain, "")
                               : fmt::format("{:.1f} %", 100 * gain / winner.value(figure));
  return fmt::format("the {} would be {}, {} {}", named.name,
                     amount_text(figure, other.value(figure), other.area_unit), size,
                     figure.better == Figure::kMore ? "more" : "less");
}

std::vector<LimitFinding> limit_findings(const SweepResult& result, const std::string& target) {
  std::vector<LimitFinding> findings;
  const LimitStudy study(result, target);
  for (const auto& limit : result.goal.limits) {
    if (const auto finding = study.of(limit.first)) {
      findings.push_back(*finding);
    }
  }
  return findings;
}

}  // namespace dctsim
