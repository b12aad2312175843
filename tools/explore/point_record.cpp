#include "tools/explore/point_record.h"

#include <cfloat>
#include <climits>
#include <cmath>

#include "models/design/option_rules.h"
#include "models/support/json_reader.h"
#include "models/support/text.h"
#include "tools/explore/migration.h"
#include "tools/report/simulation_report.h"

namespace dctsim {
namespace {

double read_figure(const JsonReader& part, const Figure& figure, bool is_fpga) {
  const std::string key = figure.key_for(is_fpga);
  if (has_value(part, key)) {
    const double memories =
        part.has(figure.memory_key) ? part[figure.memory_key].number(0, DBL_MAX) : 0;
    return part[key].number(-DBL_MAX, DBL_MAX) + memories;
  }
  return part.has(key) && figure.has(Figure::kMayBePerfect) ? HUGE_VAL : NAN;
}

DesignSpec read_built_options(const JsonReader& entry, int inputs) {
  DesignSpec options{printable(entry["design"]["name"].text())};
  for (const DesignOption& option : design_options()) {
    if (entry.has(option.column.part)) {
      read_option(entry[option.column.part], option.column.key, option, options);
    }
  }
  return without_implied_lanes(options, inputs);
}

void read_results(const JsonReader& entry, PointRecord& point) {
  point.block_side = entry["design"]["inputs"].integer(1, Matrix::kMostLines);
  point.options = read_built_options(entry, point.block_side);
  if (entry.has("options")) {
    point.asked = read_asked_options(entry["options"]);
  }
  if (entry.has("quality_command")) {
    point.quality_command = printable(entry["quality_command"].text());
  }
  point.is_fpga = point.asked ? entry["is_fpga"].flag() : is_old_fpga_point(entry);
  for (const Figure& figure : figures()) {
    const auto& [part, key, position, title] = figure.column;
    point.values.push_back(entry.has(part) ? read_figure(entry[part], figure, point.is_fpga) : NAN);
    if (entry.has("measured") && entry["measured"].has(key)) {
      point.measured[figure.name] = entry["measured"][key].number(0, DBL_MAX);
    }
  }
  point.has_mismatch = entry["run"]["mismatches"].json() != 0;
  point.overfills = entry["estimate"].has("fits") && !entry["estimate"]["fits"].flag();
  const JsonReader quality = entry["quality"];
  if (quality.has("images_over_rate")) {
    point.images_over_rate = quality["images_over_rate"].integer(0, INT_MAX);
  }
  point.rate_is_estimate = quality.has("rate_is_estimate") && quality["rate_is_estimate"].flag();
  point.hardware = entry.has("hardware") ? entry["hardware"].text() : "";
}

}  // namespace

PointRecord read_point(const JsonReader& entry) {
  PointRecord point{entry["index"].integer(0, INT_MAX), printable(entry["command"].text())};
  if (entry.has("reason")) {
    point.reason = printable(entry["reason"].text());
    if (point.reason.empty()) {
      entry.reject("the reason is empty");
    }
  } else {
    read_results(entry, point);
  }
  point.write_entry(entry.json());
  return point;
}

void PointRecord::set_results(const Measured& found) {
  is_fpga = found.design.target.is_fpga();
  options = options_as_built(found.design);
  for (const Figure& figure : figures()) {
    // Reports give whole LUTs, and a point must rank the same once it has been stored.
    const bool is_count = is_fpga && figure.name == "area";
    values.push_back(is_count ? std::round(figure.value_of(found)) : figure.value_of(found));
  }
  block_side = found.design.inputs();
  overfills = !fits(found.design.target, found.estimate);
  images_over_rate = found.quality.over_rate;
  rate_is_estimate = found.quality.rate_is_estimate;
}

void PointRecord::write_entry(const Json& report) {
  Json json = {{"index", index}, {"command", command}};
  if (asked) {
    json["options"] = options_json(*asked);
  }
  json.update(report);
  for (const char* added_later : {"measured", "feasible", "pareto", "same_as"}) {
    json.erase(added_later);
  }
  entry = trimmed(json_text(json, -1));
}

std::string PointRecord::ranked_entry() const {
  Json added;
  for (const Figure& figure : figures()) {
    if (measured.count(figure.name) > 0) {
      added["measured"][figure.column.key] = measured.at(figure.name);
    }
  }
  added.update({{"feasible", feasible}, {"pareto", pareto}});
  if (same_as) {
    added["same_as"] = *same_as;
  }
  // Joins the two objects, by dropping the braces between them.
  return entry.substr(0, entry.size() - 1) + "," + added.dump().substr(1);
}

std::vector<std::string> PointRecord::differences_from(const Architecture& design) const {
  const Json stored = parse_json(entry, "a point");
  const Json rebuilt = design_json(design);
  std::vector<std::string> keys;
  for (const std::string& key :
       words_in("inputs width inverse stages adders register_bits memory_bits outputs")) {
    if (stored["design"].contains(key) && stored["design"][key] != rebuilt[key]) {
      keys.push_back(key);
    }
  }
  if (printable(design.target.name) != options.target) {
    keys.emplace_back("target");
  }
  return keys;
}

PointRecord PointRecord::as_measured() const {
  PointRecord point = *this;
  for (const auto& [name, value] : measured) {
    point.set_value(figure_named(name), value);
  }
  return point;
}

}  // namespace dctsim
