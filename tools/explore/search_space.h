#pragma once

#include "tools/explore/sweep.h"

namespace dctsim {

using Candidates = std::vector<SweepDesign>;

Candidates distinct_designs(const Candidates& designs);

/// The designs that a search may try, and the steps between them. An axis that the plan names keeps
/// to its values, and any other has its useful range.
///
/// The axes are of three sorts. A *base* is a transform with its rows and its quantiser. The
/// *precision*, which is mostly word lengths, trades quality for cost in small steps. The
/// *structure*, such as the depth and the lanes, changes only the cost.
class SearchSpace {
 public:
  /// `transforms` have the options that are never searched.
  SearchSpace(const SweepPlan& plan, Candidates transforms, const Target& target);

  /// A design of middling rows for each transform.
  Candidates samples() const;

  /// Each distinct base, with the structure and JPEG quality of `model`, and nearly full precision.
  Candidates bases(const SweepDesign& model) const;

  /// A design in each kind of structure, at a few depths.
  Candidates structures(const SweepDesign& design) const;
  /// A design at each JPEG quality, from the lowest.
  Candidates qualities(const SweepDesign& design) const;

  Candidates structure_neighbours(const SweepDesign& design) const;
  /// These also have a row more or less, or the other quantiser.
  Candidates precision_neighbours(const SweepDesign& design) const;
  /// Steps in precision and in depth at once. Where a carry chain is cut depends on both, so the
  /// clock may gain from such a pair and from neither alone.
  Candidates diagonal_neighbours(const SweepDesign& design) const;

 private:
  SweepAxis axis(const std::string& name, const DesignSpec& options) const;
  std::vector<Setting> useful_values(const std::string& name, const DesignSpec& options) const;
  /// The values of an axis that are at most `reach` places from the design's own.
  SweepAxis around(const std::string& name, const DesignSpec& options, int reach = 1) const;
  void set_nearest(DesignSpec& options, const std::string& name, const Setting& wanted) const;
  void set_high_precision(DesignSpec& options) const;

  const SweepPlan& plan_;
  Candidates transforms_;
  bool is_fpga_;
};

}  // namespace dctsim
