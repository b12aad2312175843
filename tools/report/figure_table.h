#pragma once

#include "models/design/option_table.h"
#include "models/support/json.h"
#include "tools/codec/coder.h"
#include "tools/study/estimate.h"

namespace dctsim {

/// What figures are read from. Only a sweep measures the quality.
struct Measured {
  const Architecture& design;
  const Estimate& estimate;
  Quality quality;
  /// That of the same matrix with 8-bit inputs and exact arithmetic.
  Quality exact_quality;
};

/// A row of the table of figures. A value that was not measured is NaN.
struct Figure {
  enum Better { kLess, kMore };
  enum Trait {
    /// It is in the JSON of a single run too, and not only in that of a sweep.
    kInRuns = 1,
    /// The text front has it, and so has the page's sentence on a point.
    kInSummary = 2,
    /// The page plots the quality against it, or it against the depth.
    kAgainstQuality = 4,
    kAgainstDepth = 8,
    /// In JSON, null stands for infinity.
    kMayBePerfect = 16,
    /// It judges the picture, so a limit on it says what is good enough.
    kJudgesPicture = 32
  };
  /// For `decimals`: three significant digits, or the whole part if that has more.
  static constexpr int kSignificant = -1;

  static double no_memories(const Measured& /*measured*/) { return 0; }

  /// As an objective, in its limit's option, and in the page's filter.
  std::string name;
  Column column;
  /// `@AREA@` stands for the target's unit of area. A value is divided by `scale` to be shown.
  struct {
    const char* unit;
    int decimals = kSignificant;
    double scale = 1;
  } shown;
  Better better;
  int traits;
  double (*read)(const Measured& measured);
  /// What help calls its limit's value, and says of it. Without a limit, it is no objective.
  std::string limit_form;
  std::string limit_help;
  /// The estimates that it is a product of, or the inverse of one: `area`, `delay` and `power`.
  std::string rests_on;

  /// What large memories add to it in a ranking, and the key under which reports keep that apart.
  std::string memory_key;
  double (*of_memories)(const Measured& measured) = no_memories;

  /// For a figure of a block: the one for each pixel, by which blocks of any size are ranked.
  std::string per_pixel;

  const Figure& ranked_by() const;
  double value_of(const Measured& measured) const { return read(measured) + of_memories(measured); }
  std::string limit_name() const { return (better == kMore ? "min-" : "max-") + name; }
  /// It is measured on the pictures, and not estimated from the hardware.
  bool is_of_coding() const { return column.part == "quality"; }
  bool has(Trait trait) const { return (traits & trait) != 0; }
  /// Its key in its part of a report, where the area goes by the name of the target's resource.
  std::string key_for(bool is_fpga) const;
};

const std::vector<Figure>& figures();
/// One that must exist, be it an objective or not.
const Figure& figure_named(const std::string& name);
std::vector<std::string> objective_names();
const Figure* objective_named(const std::string& name);

/// Adds the figures that have all of `traits` to a report, unless it has them already.
void add_figures(Json& report, const Measured& measured, int traits = 0);

}  // namespace dctsim
