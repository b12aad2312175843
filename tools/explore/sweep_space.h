#pragma once

#include "models/design/option_table.h"

namespace dctsim {

/// A matrix to sweep, with the options that no axis changes.
struct SweepDesign {
  DesignSpec options;
  /// The options of `dctsim sim` that choose the matrix, quoted for a shell.
  std::string arguments;
};

struct SweepAxis {
  const DesignOption* option;
  /// With none, all that each design's own rows, adder depth or columns allow.
  std::vector<Setting> values;
};

/// A sweep is every combination of their values, for each design.
using SweepAxes = std::vector<SweepAxis>;

/// The options for each combination of the axes' values, with the first axis innermost.
std::vector<DesignSpec> combinations_of(const DesignSpec& options, const SweepAxes& axes);

/// Without what a point's kind of design cannot have. Only an encoder has a quality built in; for a
/// core, that belongs to the coding of the pictures.
DesignSpec hardware_options(DesignSpec options);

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
  DesignSpec options(int point) const;
  /// An encoder gets the `quality`, if there is one.
  Design build(int point, std::optional<double> quality = std::nullopt) const;
  bool has_algorithm(int point) const {
    return families_[points_[point].family].algorithm.has_value();
  }
  const Algorithm& algorithm(int point) const {
    return families_[points_[point].family].algorithm.value();
  }

  /// A fingerprint that two points share if they are the same hardware under different names.
  std::string hardware(int point) const;

  /// The options of `dctsim sim` that build a point, quoted for a shell.
  std::string design_arguments(int point) const;

  /// Changes with anything that changes a point.
  std::string description() const;

 private:
  struct Point {
    int family;
    int combination;
  };

  void derive_algorithms(int jobs);
  void add_target(const std::string& name);

  std::map<std::string, int> target_places_;
  std::vector<Target> targets_;
  std::vector<SweepFamily> families_;
  std::vector<Point> points_;
};

}  // namespace dctsim
