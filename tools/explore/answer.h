#pragma once

#include "tools/explore/sweep_result.h"

namespace dctsim {

/// The best of some points, and the others that the estimator cannot tell from it, best first.
struct Choice {
  const PointRecord* winner = nullptr;
  Points tied;
  /// On a ladder, the step that they reach.
  double least_psnr_db = 0;

  /// Of the ties, if its PSNR is above the winner's by what a report can show.
  const PointRecord* best_picture() const;
};

/// How far from a winner, as a share of its figure, a point is still tied.
double tie_margin(const Figure& figure, const std::map<std::string, double>& mean_errors);

/// What a ranked sweep says for one target. Each piece of hardware is in it once.
struct Answer {
  static constexpr int kLongestShortList = 12;

  std::string target;
  Choice best;
  double margin = 0;
  /// Best first.
  Points front;
  /// If nothing limits the quality: the choice for each step of PSNR, from the lowest.
  std::vector<Choice> ladder;
  /// The points that a reference flow has run on, with its figures: best first, and last those that
  /// then miss a limit.
  std::vector<PointRecord> measured;

  /// The winner as measured, or else as estimated; nothing if all that was measured misses a limit.
  const PointRecord* final_winner() const {
    return measured.empty() ? best.winner : measured.front().feasible ? &measured.front() : nullptr;
  }
  /// The ladder's winners, or else the winner and the first of its ties.
  Points short_list() const;
};

/// For each target that has a feasible point.
std::vector<Answer> answers(const SweepResult& result);

}  // namespace dctsim
