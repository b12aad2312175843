#pragma once

#include "tools/explore/sweep.h"

namespace dctsim {

using Candidates = std::vector<SweepDesign>;

/// The same for two candidates only if they are the same design.
inline std::string key_of(const SweepDesign& design) {
  return design.arguments + option_words(design.options);
}

/// The designs that a search may try, and the steps between them. An axis that the plan names keeps
/// to its values, and any other has its useful range.
///
/// The axes are of three kinds. A *family* is a transform with its rows and its quantiser. *Words*
/// trade quality for cost in small steps. The *structure* changes only the cost.
class SearchSpace {
 public:
  /// `transforms` have the options that are never searched.
  SearchSpace(const SweepPlan& plan, Candidates transforms, const Target& target);

  /// A design of middling rows for each transform.
  Candidates samples() const;

  /// Each distinct family, with the structure and JPEG quality of `like`, and words that lose
  /// little.
  Candidates families(const SweepDesign& like) const;

  /// A design in each kind of structure, at a few depths.
  Candidates structures(const SweepDesign& design) const;
  /// A design at each JPEG quality, from the lowest.
  Candidates qualities(const SweepDesign& design) const;

  Candidates near_in_structure(const SweepDesign& design) const;
  Candidates near_in_words(const SweepDesign& design) const;
  /// Steps in words and in depth at once. Where a carry chain is cut depends on both, so the clock
  /// may gain from such a pair and from neither alone.
  Candidates near_in_words_and_depth(const SweepDesign& design) const;

 private:
  SweepAxis axis(const std::string& name, const DesignSpec& options) const;
  std::vector<Setting> useful_values(const std::string& name, const DesignSpec& options) const;
  /// The values of an axis that are at most `reach` places from the design's own.
  SweepAxis around(const std::string& name, const DesignSpec& options, int reach) const;
  void set_nearest(DesignSpec& options, const std::string& name, const Setting& wanted) const;
  void set_sound_words(DesignSpec& options) const;

  const SweepPlan& plan_;
  Candidates transforms_;
  bool is_fpga_;
};

}  // namespace dctsim
