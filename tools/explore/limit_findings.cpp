#include "tools/explore/limit_findings.h"

#include <fmt/core.h>

#include <cmath>

#include "models/support/text.h"
#include "tools/explore/point_table.h"

namespace dctsim {
namespace {

/// Such as `29.12 dB`.
std::string amount_text(const Figure& figure, double value, const PointRecord& point) {
  const std::string unit = unit_text(figure, point);
  return figure_text(figure, value) + (unit.empty() ? "" : " " + unit);
}

/// Such as `the area would be 612 LUTs, 7.9 % less`.
std::string gain_text(const Figure& named, const PointRecord& winner, const PointRecord& other) {
  const Figure& figure = winner.block_side == other.block_side ? named : winner.ranked_by(named);
  const double gain = std::abs(other.value(figure) - winner.value(figure));
  const std::string size = figure.is_of_coding()
                               ? amount_text(figure, gain, other)
                               : fmt::format("{:.1f} %", 100 * gain / winner.value(figure));
  return fmt::format("the {} would be {}, {} {}", named.name,
                     amount_text(figure, other.value(figure), other), size,
                     figure.better == Figure::kMore ? "more" : "less");
}

class LimitStudy {
 public:
  LimitStudy(const SweepResult& result, const std::string& target)
      : goal_(result.goal), at_rate_(result.pixel_rate ? " at this pixel rate" : "") {
    const int unavoidable = fewest_over_rate(result.points);
    points_ = filtered(result.built(), [&](const PointRecord* point) {
      return point->options.target == target && point->images_over_rate == unavoidable;
    });
  }

  std::optional<LimitFinding> of(const Figure* figure) const {
    if (const PointRecord* winner = best_for(goal_)) {
      return binding(figure, *winner);
    }
    return points_.empty() ? std::nullopt : unreachable(figure);
  }

 private:
  const PointRecord* best_for(const Goal& goal) const {
    const auto is_allowed = [&](const PointRecord* point) { return meets_limits(*point, goal); };
    return best_point(filtered(points_, is_allowed), goal);
  }

  std::string amount(const Figure& figure, double value) const {
    return amount_text(figure, value, *points_.front());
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
    // Of the points that beat the winner and miss only this limit, the one that misses it least.
    const Points gaining = filtered(points_, [&](const PointRecord* point) {
      return gains(point) && is_preferred(*point, winner, goal_) && meets_limits(*point, without);
    });
    const PointRecord* next = best_point(concatenated({unbound}, gaining), aimed_at(goal_, figure));
    return {
        figure, "binds",
        fmt::format("{} A limit of {} gains nothing; at {}, {}.", opening, step,
                    amount(*figure, next->value(*figure)), gain_text(*goal_.best, winner, *next)),
        next};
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

/// Of the designs that miss only the pixel rate, the fastest; with a `winner`, of those that beat
/// it.
const Trial* fastest_too_slow(const Trials& trials, const Goal& goal, const Trial* winner) {
  const Trial* fastest = nullptr;
  for (const auto& [key, trial] : trials.all()) {
    const bool counts = trial.has_coded && trial.rate_miss > 0 &&
                        meets_limits(trial.record, goal) &&
                        (winner == nullptr || trial.beats(*winner, goal));
    if (counts && (fastest == nullptr || trial.highest_rate > fastest->highest_rate)) {
      fastest = &trial;
    }
  }
  return fastest;
}

}  // namespace

Goal eased(Goal goal, const Figure* figure) {
  static const std::map<std::string, double> steps = {{"psnr", 0.5},        {"worst-psnr", 0.5},
                                                      {"chroma-psnr", 0.5}, {"loss", 0.1},
                                                      {"ssim", 0.01},       {"block-rams", 1}};
  double& limit = goal.limits.at(figure);
  const double step = steps.count(figure->name) > 0 ? steps.at(figure->name) : limit / 10;
  limit += figure->better == Figure::kMore ? -step : step;
  return goal;
}

Goal aimed_at(Goal goal, const Figure* figure) {
  goal.limits.erase(figure);
  goal.best = figure;
  return goal;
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

std::string rate_finding(const SweepPlan& plan, const Trials& trials, const Trial& best,
                         bool is_met) {
  const std::string option = fmt::format("--pixel-rate {}", plan.pixel_rate.value());
  const auto reach = [](const Trial& trial) {
    return significant(trial.highest_rate) + " million a second";
  };
  const Trial* const slower = fastest_too_slow(trials, plan.goal, is_met ? &best : nullptr);
  if (!is_met && slower != nullptr) {
    return fmt::format(
        "{} is not met within the other limits: the fastest design that meets "
        "those reaches {}.",
        option, reach(*slower));
  }
  if (!is_met) {
    return fmt::format("{} is {}: the nearest design reaches {}.", option,
                       best.rate_miss > 0 ? "not met" : "not the obstacle", reach(best));
  }
  if (plan.goal.best->name == "power") {
    return fmt::format("{} sets the power. The winner reaches {}.", option, reach(best));
  }
  if (slower == nullptr) {
    return fmt::format("{} does not bind: the winner reaches {}.", option, reach(best));
  }
  return fmt::format("{} binds: the winner reaches {}. At {}, {}.", option, reach(best),
                     reach(*slower), gain_text(*plan.goal.best, best.record, slower->record));
}

}  // namespace dctsim
