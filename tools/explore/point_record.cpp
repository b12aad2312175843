#include "tools/explore/point_record.h"

#include <cfloat>
#include <climits>
#include <cmath>

#include "models/support/json_reader.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

const char* area_unit_name(bool is_fpga) {
  return is_fpga ? "LUTs" : "um^2";
}

Setting read_setting(const JsonReader& value, DesignOption::Type type) {
  switch (type) {
    case DesignOption::kFlag:
      return value.json() == true;
    case DesignOption::kWhole:
      return value.integer(0, INT_MAX);
    case DesignOption::kReal:
      return value.number(-DBL_MAX, DBL_MAX);
    default:
      return printable(value.text());
  }
}

DesignSpec read_options(const JsonReader& entry) {
  DesignSpec options{printable(entry["design"]["name"].text())};
  for (const DesignOption& option : design_options()) {
    const auto& [part, key, position, title] = option.column;
    if (entry.has(part) && entry[part].has(key) && !entry[part][key].json().is_null()) {
      option.set(options, read_setting(entry[part][key], option.type()));
    }
  }
  const JsonReader design = entry["design"];
  const bool is_parallel =
      design.has("inputs") && options.lanes == design["inputs"].integer(0, INT_MAX);
  if (is_parallel || options.has_encoder()) {
    options.lanes.reset();
  }
  return options;
}

double read_figure(const JsonReader& part, const Figure& figure) {
  const std::string key = figure.key_in(part.json());
  if (part.has(key) && !part[key].json().is_null()) {
    const double memories =
        part.has(figure.memory_key) ? part[figure.memory_key].number(0, DBL_MAX) : 0;
    return part[key].number(-DBL_MAX, DBL_MAX) + memories;
  }
  return part.has(key) && figure.has(Figure::kMayBePerfect) ? HUGE_VAL : NAN;
}

/// Releases up to 1.2.0 stored only the figures of a block.
void derive_pixel_figures(PointRecord& point) {
  for (const Figure& figure : figures()) {
    const Figure& per_pixel = figure.ranked_by();
    if (!std::isnan(point.value(per_pixel))) {
      continue;
    }
    const double pixels = point.block_side * point.block_side;
    const double scale = figure.better == Figure::kLess ? 1 / pixels : pixels;
    point.set_value(per_pixel, scale * point.value(figure));
    if (point.measured.count(figure.name) > 0) {
      point.measured[per_pixel.name] = scale * point.measured.at(figure.name);
    }
  }
}

void read_results(const JsonReader& entry, PointRecord& point) {
  point.options = read_options(entry);
  for (const Figure& figure : figures()) {
    const auto& [part, key, position, title] = figure.column;
    point.values.push_back(entry.has(part) ? read_figure(entry[part], figure) : NAN);
    if (entry.has("measured") && entry["measured"].has(key)) {
      point.measured[figure.name] = entry["measured"][key].number(0, DBL_MAX);
    }
  }
  point.block_side = entry["design"]["inputs"].integer(1, Matrix::kMostLines);
  derive_pixel_figures(point);
  point.area_unit = area_unit_name(entry["estimate"].has("luts"));
  point.has_mismatch = entry["run"]["mismatches"].json() != 0;
  point.overfills = entry["estimate"].has("fits") && entry["estimate"]["fits"].json() == false;
  const JsonReader quality = entry["quality"];
  if (quality.has("images_over_rate")) {
    point.images_over_rate = quality["images_over_rate"].integer(0, INT_MAX);
  }
  point.rate_is_estimate =
      quality.has("rate_is_estimate") && quality["rate_is_estimate"].json() == true;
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
  const bool is_fpga = found.design.target.is_fpga();
  options = options_as_built(found.design);
  for (const Figure& figure : figures()) {
    // Reports give whole LUTs, and a point must rank the same once it has been stored.
    const bool is_count = is_fpga && figure.name == "area";
    values.push_back(is_count ? std::round(figure.value_of(found)) : figure.value_of(found));
  }
  block_side = found.design.inputs();
  area_unit = area_unit_name(is_fpga);
  overfills = !fits(found.design.target, found.estimate);
  images_over_rate = found.quality.over_rate;
  rate_is_estimate = found.quality.rate_is_estimate;
}

void PointRecord::write_entry(const Json& report) {
  Json json = {{"index", index}, {"command", command}};
  json.update(report);
  for (const char* added_later : {"measured", "feasible", "pareto", "same_as"}) {
    json.erase(added_later);
  }
  entry = trimmed(json_text(json, -1));
}

std::string PointRecord::ranked_entry() const {
  if (!is_built()) {
    return entry;
  }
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

PointRecord PointRecord::as_measured() const {
  PointRecord point = *this;
  for (int row = 0; row < size_of(figures()); ++row) {
    if (const auto found = measured.find(figures()[row].name); found != measured.end()) {
      point.values[row] = found->second;
    }
  }
  return point;
}

}  // namespace dctsim
