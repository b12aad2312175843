#include <nlohmann/json.hpp>

#include "models/support/text.h"
#include "tools/explore/answer.h"
#include "tools/explore/point_names.h"
#include "tools/explore/sweep_report.h"
#include "tools/report/page.h"
#include "tools/report/simulation_report.h"

namespace dctsim {
namespace {

/// The page's options and figures, and a row of their values for each point that was built.
Json page_tables(const SweepResult& result) {
  const std::vector<const DesignOption*> options = shown_options(result);
  // Among unequal blocks, a figure for each pixel is shown wherever that of the block would be.
  std::map<const Figure*, int> traits;
  for (const Figure& figure : figures()) {
    traits[&as_ranked(figure, result)] |= figure.traits;
  }
  Json tables = {{"goal", goal_text(result.goal)},
                 {"best", as_ranked(*result.goal.best, result).name},
                 {"decoder", describe(result.decoder)},
                 {"caveats", caveats(result)},
                 {"other_names", other_names(result)},
                 {"longest_short_list", Answer::kLongestShortList},
                 {"options", Json::array()}};
  for (const DesignOption* option : options) {
    const bool is_always = option->mention == DesignOption::kAlways;
    tables["options"].push_back(
        {{"name", option->name},
         {"title", option->column.title},
         {"phrase", option->type() == DesignOption::kFlag ? "{}" : option->phrase},
         {"unmentioned", is_always ? Json() : setting_json(shown_setting(*option, {}))}});
  }
  for (const Figure& figure : figures()) {
    tables["figures"].push_back({{"name", figure.name},
                                 {"key", figure.column.key},
                                 {"title", figure.column.title},
                                 {"unit", figure.shown.unit},
                                 {"decimals", figure.shown.decimals},
                                 {"scale", figure.shown.scale},
                                 {"isBenefit", figure.better == Figure::kMore},
                                 {"isCost", !figure.is_of_coding()},
                                 {"traits", traits[&figure]}});
  }
  std::set<std::string> fpgas;
  for (const PointRecord* point : result.built()) {
    Json& row = tables["rows"].emplace_back();
    for (const DesignOption* option : options) {
      row.push_back(setting_json(shown_setting(*option, point->options)));
    }
    for (const Figure& figure : figures()) {
      row.push_back(point->value(figure) / figure.shown.scale);
    }
    if (point->is_fpga) {
      fpgas.insert(point->options.target);
    }
  }
  tables["fpgas"] = fpgas;
  return tables;
}

/// Such as `A search of encoders on ice40, by area, for 8 images, at 0.5 bits per pixel`.
std::string page_title(const SweepResult& result) {
  std::vector<std::string> designs;
  std::vector<std::string> kinds;
  std::vector<std::string> targets;
  for (const PointRecord* point : result.built()) {
    add_once(designs, point->options.design);
    add_once(kinds, std::string(point->options.has_encoder() ? "encoders" : "cores"));
    add_once(targets, point->options.target);
  }
  const std::string transforms =
      designs.size() <= 2 ? joined(designs, " and ") : counted(designs.size(), "transform");
  return fmt::format("{} of {} on {}, by {}, for {}", result.search ? "A search" : "A sweep",
                     joined(kinds, " and ") + (result.search ? "" : " of " + transforms),
                     joined(targets), result.goal.best->name, result.images);
}

}  // namespace

std::string sweep_html(const SweepResult& result) {
  return page_html(
      page_title(result), "sweep.html",
      {"sweep_points.js", "sweep_filters.js", "sweep_plots.js", "sweep_depths.js", "sweep.js"},
      "[" + sweep_json(result) + "," + json_text(page_tables(result), -1) + "]");
}

}  // namespace dctsim
