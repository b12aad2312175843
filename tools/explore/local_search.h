#pragma once

#include "tools/explore/search_trials.h"

namespace dctsim {

/// The goal with only its limits on quality, or with only those on cost.
enum class LimitsOn { kQuality, kCost };
Goal with_only(LimitsOn kept, Goal goal);

/// Compares designs under a goal, and improves one by steps to its neighbours. The design that
/// violates the limits less is the better one, and among equals, the one that the goal prefers.
class LocalSearch {
 public:
  LocalSearch(const SweepPlan& plan, const SearchSpace& space, Trials& trials)
      : plan_(plan), space_(space), trials_(trials) {}

  /// The sum of the shares by which a design misses each need; 0 if it meets them all.
  double violation(const Trial& trial, const Goal& goal) const;

  /// Each design once, best first. One that has not coded the pictures ranks by its bounds.
  std::vector<Trial> ranked(const Candidates& designs, const Goal& goal);

  /// Coding the pictures is slow, so a design is coded only while its optimistic bounds put it
  /// among the `count` best.
  Candidates best_few(const Candidates& designs, const Goal& goal, int count);
  SweepDesign best_of(const Candidates& designs, const Goal& goal) {
    return best_few(designs, goal, 1).front();
  }

  /// Steepest descent: moves to the best neighbour, until none is better.
  SweepDesign descend(SweepDesign design, const Goal& goal);

  /// Whether the plan's pixel rate counts as a need.
  bool needs_pixel_rate = true;
  /// The pictures that even an ordinary design cannot bring down to the rate.
  int usual_over_rate = 0;

 private:
  bool clock_matters(const SweepDesign& design, const Goal& goal) const;

  const SweepPlan& plan_;
  const SearchSpace& space_;
  Trials& trials_;
};

}  // namespace dctsim
