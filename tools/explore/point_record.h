#pragma once

#include <cmath>

#include "tools/explore/selection.h"
#include "tools/report/figure_table.h"

namespace dctsim {

class JsonReader;

/// A finished point of a sweep.
struct PointRecord {
  int index = -1;
  std::string command;
  /// Repeats its figures of quality. Sweeps of releases up to 1.2.0 have none.
  std::string quality_command;
  /// Why it could not be built.
  std::string reason;

  /// Its options as they were asked for, with any quality that a rate chose, and as they were
  /// built. Neither has the matrix. Releases up to 1.2.0 did not store the first.
  std::optional<DesignSpec> asked;
  DesignSpec options;
  /// By the rows of figures().
  std::vector<double> values;
  int block_side = 0;
  bool is_fpga = false;
  bool has_mismatch = false;
  /// It needs more of some resource than its FPGA has.
  bool overfills = false;
  /// The images that it cannot code in as few bits as the sweep's rate.
  int images_over_rate = 0;
  bool rate_is_estimate = false;
  /// The same for points that are the same hardware. Sweeps of 1.0.0 have none.
  std::string hardware;
  /// What the reference flow found, by the names of the figures; empty if it has not run.
  std::map<std::string, double> measured;
  /// All that was reported of it, or stored with it, as one line of JSON. It is only passed on.
  std::string entry;

  bool feasible = false;
  bool pareto = false;
  /// The first point that is the same hardware, if this is a later one.
  std::optional<int> same_as;

  bool is_built() const { return reason.empty(); }
  const char* area_unit() const { return is_fpga ? "LUTs" : "um^2"; }
  double value(const Figure& figure) const { return values[&figure - figures().data()]; }
  /// The figure in a unit in which blocks of any size compare. Releases up to 1.2.0 did not store
  /// that, and their sweeps keep the order that they had.
  const Figure& ranked_by(const Figure& figure) const {
    return std::isnan(value(figure.ranked_by())) ? figure : figure.ranked_by();
  }
  double rank_value(const Figure& figure) const { return value(ranked_by(figure)); }
  void set_value(const Figure& figure, double value) { values[&figure - figures().data()] = value; }

  /// Takes the options and the figures of a point that has just been simulated.
  void set_results(const Measured& found);

  /// Makes the entry, of the index, the command, the options that were asked for and `report`.
  void write_entry(const Json& report);
  /// The entry of a built point, with what was measured and how the point ranks.
  std::string ranked_entry() const;

  /// The keys of its report in which `design` is not the hardware that it describes.
  std::vector<std::string> differences_from(const Architecture& design) const;

  /// With what was measured in place of the estimates.
  PointRecord as_measured() const;
};

using Points = std::vector<const PointRecord*>;

inline Points built_points(const std::vector<PointRecord>& points) {
  const Points all = mapped(points, [](const PointRecord& point) { return &point; });
  return filtered(all, std::mem_fn(&PointRecord::is_built));
}

/// Reads an entry of `points` or of `skipped`, from a stored sweep, a journal or a worker process.
/// An option that it lacks has its default.
PointRecord read_point(const JsonReader& entry);

}  // namespace dctsim
