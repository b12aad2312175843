#pragma once

#include "models/design/option_table.h"

namespace dctsim {

/// A matrix to sweep, with the options that no axis changes.
struct SweepDesign {
  DesignSpec options;
  /// The matrix or graph file that it was read from, if any, and how its entries were rounded.
  std::string path;
  std::optional<int> round_bits;

  /// The options of `dctsim sim` that choose the matrix, quoted for a shell.
  std::string transform_words() const;
  /// The same for two designs only if all their options are.
  std::string key() const { return transform_words() + option_words(options); }
};

struct SweepAxis {
  const DesignOption* option;
  /// With none, all that each design's own rows, adder depth or columns allow.
  std::vector<Setting> values;
};

/// A sweep is every combination of their values, for each design.
using SweepAxes = std::vector<SweepAxis>;

/// The values that are listed for an option, if any.
std::vector<Setting> values_on(const SweepAxes& axes, const std::string& name);

/// A design with each combination of the axes' values, with the first axis innermost.
std::vector<SweepDesign> combinations_of(const SweepDesign& design, const SweepAxes& axes);

/// A design with the options that decide its graph, and the axes that are left.
struct SweepFamily {
  SweepDesign design;
  /// Nothing if it cannot be built, for the `reason` given.
  std::optional<Algorithm> algorithm;
  std::string reason;
  /// A fingerprint of its graph.
  std::string structure;
  SweepAxes axes;
};

/// The points of a sweep, in their fixed order, with one graph search for each distinct matrix.
class SweepSpace {
 public:
  static constexpr std::size_t kMostPoints = 200'000;

  SweepSpace(const std::vector<SweepDesign>& designs, const SweepAxes& axes, int jobs);

  int size() const { return size_of(points_); }
  const std::vector<Target>& targets() const { return targets_; }
  SweepDesign design(int point) const;
  DesignSpec options(int point) const { return design(point).options; }
  const Target& target(int point) const {
    return targets_[target_places_.at(options(point).target)];
  }
  bool has_algorithm(int point) const { return family_of(point).algorithm.has_value(); }
  /// Throws the reason if it has none.
  const Algorithm& algorithm(int point) const;

  /// A fingerprint that two points share if they are the same hardware under different names.
  std::string hardware(int point) const;

  /// Changes with anything that changes a point.
  std::string description() const;

 private:
  struct Point {
    int family;
    int combination;
  };

  const SweepFamily& family_of(int point) const { return families_[points_[point].family]; }
  void derive_algorithms(int jobs);
  void add_target(const std::string& name);

  std::map<std::string, int> target_places_;
  std::vector<Target> targets_;
  std::vector<SweepFamily> families_;
  std::vector<Point> points_;
};

}  // namespace dctsim
