#pragma once

#include <map>
#include <string>
#include <vector>

#include "models/support/shard.h"
#include "tools/explore/ranking.h"
#include "tools/explore/sweep_inputs.h"

namespace dctsim {

/// What a search did to find a sweep's points.
struct SearchEffort {
  /// The designs whose cost was estimated, and those of them that coded the pictures too.
  int priced = 0;
  int coded = 0;
  /// By target: whether the pixel rate binds. A design that misses it is no point of the sweep.
  std::map<std::string, std::string> on_pixel_rate;
};

struct SweepResult {
  /// The same for all shards of one sweep, and for no other.
  std::string fingerprint;
  int size = 0;
  Shard shard;
  /// What quality was measured on, and what the points ran.
  std::string images;
  std::string workload;
  /// In bits per pixel, if all points were coded at an equal rate.
  std::optional<double> rate;
  Decoder decoder = Decoder::kMatched;
  /// In millions of samples in a second, if that set the clock of all points.
  std::optional<double> pixel_rate;
  /// By target, and then by `area`, `delay` and `power`.
  std::map<std::string, std::map<std::string, std::string>> trust;
  std::map<std::string, std::map<std::string, double>> mean_errors;
  Goal goal;
  SweepInputs inputs;
  std::optional<SearchEffort> search;
  /// In the sweep's order, with those that could not be built.
  std::vector<PointRecord> points;
  /// Lines of JSON for the page, by the keys that points give.
  std::map<std::string, std::string> previews;

  const PointRecord& point(int index) const { return points[index - shard.first_point(size)]; }
  PointRecord& point(int index) { return points.at(index - shard.first_point(size)); }
  Points built() const { return built_points(points); }
  /// The indices of the points that a running sweep has not finished.
  std::vector<int> missing() const;
  /// Takes an entry of `previews`.
  void add_preview(const JsonReader& preview);
};

/// The result's JSON document, which is also its file format, with a line for each point.
std::string sweep_json(const SweepResult& result);
SweepResult parse_sweep(std::string_view text, const std::string& origin);

/// Joins the files of all the shards of one sweep. Missing, repeated or foreign ones are Errors.
SweepResult merge_sweeps(const std::vector<std::string>& paths);

}  // namespace dctsim
