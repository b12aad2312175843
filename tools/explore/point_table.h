#pragma once

#include "tools/explore/answer.h"

namespace dctsim {

/// A figure's value, in the unit and to the digits that tables show.
std::string figure_text(const Figure& figure, double unscaled);

/// Text tables of some of a sweep's points, all with the same columns: the usual figures, and
/// any other that the goal ranks or limits.
class PointTable {
 public:
  /// A column before those of the points.
  struct Lead {
    std::string title;
    std::string unit;
    std::vector<std::string> cells;
  };

  explicit PointTable(const SweepResult& result);

  /// Titles, units, and a row for each point.
  std::string of(const Points& points, const std::vector<Lead>& leads = {}) const;

 private:
  Goal goal_;
  std::vector<const DesignOption*> options_;
  std::map<int, std::vector<std::string>> other_names_;
  bool has_unequal_blocks_;
};

}  // namespace dctsim
