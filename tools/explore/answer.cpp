#include "tools/explore/answer.h"

#include <algorithm>
#include <cmath>

#include "models/support/text.h"
#include "tools/explore/depth_study.h"

namespace dctsim {
namespace {

/// For an estimate that no flow has checked.
constexpr double kAssumedError = 0.1;
constexpr int kMostRungs = 10;

/// Of points that come best first.
Choice choose(const Points& points, const Figure& figure, double margin) {
  const double best = points.front()->rank_value(figure);
  const auto is_tied = [&](const PointRecord* point) {
    return point != points.front() && std::abs(point->rank_value(figure) / best - 1) < margin;
  };
  return {points.front(), filtered(points, is_tied)};
}

/// Round numbers of dB, from the highest that any point reaches down to the best point's own.
std::vector<double> steps_of(const Points& points, const Figure& psnr) {
  const double lowest = points.front()->value(psnr);
  double highest = lowest;
  for (const PointRecord* point : points) {
    highest = std::isfinite(point->value(psnr)) ? std::max(highest, point->value(psnr)) : highest;
  }
  std::vector<double> steps;
  for (const double stride : {0.25, 0.5, 1.0, 2.0, 5.0, 10.0, 50.0}) {
    const double top = std::floor(highest / stride);
    const double count = top - std::floor(lowest / stride) + 1;
    if (count <= kMostRungs) {
      for (int rung = 0; rung < count; ++rung) {
        steps.push_back((top - rung) * stride);
      }
      break;
    }
  }
  return steps;
}

std::vector<Choice> ladder_of(const Points& points, const Figure& cost, double margin) {
  const Figure& psnr = *objective_named("psnr");
  std::vector<Choice> ladder;
  for (const double step : steps_of(points, psnr)) {
    const Points good = filtered(points, [&](auto point) { return point->value(psnr) >= step; });
    if (!good.empty() && (ladder.empty() || ladder.front().winner != good.front())) {
      ladder.insert(ladder.begin(), choose(good, cost, margin))->least_psnr_db = step;
    }
  }
  return ladder;
}

/// At a pixel rate, a point's latency in ns and in cycles gives the clock that the rate needs.
bool reaches_its_clock(const PointRecord& point) {
  const double needed_mhz =
      1000 * point.value(figure_named("cycles")) / point.value(figure_named("latency"));
  return point.value(figure_named("clock")) >= needed_mhz;
}

std::vector<PointRecord> measured_ranking(const Points& points, const SweepResult& result) {
  const Goal& goal = result.goal;
  std::vector<PointRecord> ranking;
  for (const PointRecord* point : points) {
    if (!point->measured.empty()) {
      ranking.push_back(point->as_measured());
      ranking.back().feasible = meets_limits(ranking.back(), goal) &&
                                (!result.pixel_rate || reaches_its_clock(ranking.back()));
    }
  }
  std::stable_sort(ranking.begin(), ranking.end(), [&](const auto& one, const auto& other) {
    return one.feasible == other.feasible ? is_preferred(one, other, goal) : one.feasible;
  });
  return ranking;
}

}  // namespace

/// Either of two estimates may err, so a tie is twice the mean error wide.
double tie_margin(const Figure& figure, const std::map<std::string, double>& mean_errors) {
  double margin = 0;
  for (const std::string& estimate : words_in(figure.rests_on)) {
    const auto known = mean_errors.find(estimate);
    margin += 2 * (known == mean_errors.end() ? kAssumedError : known->second);
  }
  return margin;
}

const PointRecord* Choice::best_picture() const {
  constexpr double kLeastGainDb = 0.005;
  const Figure& psnr = *objective_named("psnr");
  const PointRecord* best = winner;
  for (const PointRecord* point : tied) {
    best = point->value(psnr) > best->value(psnr) ? point : best;
  }
  return best->value(psnr) > winner->value(psnr) + kLeastGainDb ? best : nullptr;
}

Points Answer::short_list() const {
  return ladder.empty() ? first_few(concatenated({best.winner}, best.tied), kLongestShortList)
                        : mapped(ladder, std::mem_fn(&Choice::winner));
}

std::vector<Answer> answers(const SweepResult& result) {
  const Goal& goal = result.goal;
  std::map<std::string, Points> by_target;
  for (const PointRecord& point : result.points) {
    if (point.feasible && !point.same_as) {
      by_target[point.options.target].push_back(&point);
    }
  }
  std::vector<Answer> all;
  for (auto& [target, points] : by_target) {
    std::stable_sort(points.begin(), points.end(), [&](const auto* one, const auto* other) {
      return is_preferred(*one, *other, goal);
    });
    const double margin = tie_margin(*goal.best, result.mean_errors.at(target));
    Answer& answer = all.emplace_back(Answer{target, choose(points, *goal.best, margin), margin});
    answer.front = filtered(points, std::mem_fn(&PointRecord::pareto));
    // All depths of one design give the same picture.
    if (leaves_quality_open(goal) && !is_depth_study(points) && !result.search) {
      answer.ladder = ladder_of(points, *goal.best, margin);
    }
    answer.measured = measured_ranking(points, result);
  }
  return all;
}

}  // namespace dctsim
