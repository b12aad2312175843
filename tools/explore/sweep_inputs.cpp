#include "tools/explore/sweep_inputs.h"

#include <fmt/core.h>

#include <cfloat>
#include <climits>

#include "models/design/option_rules.h"
#include "models/support/json_reader.h"
#include "models/support/text.h"
#include "tools/explore/selection.h"
#include "tools/report/or_null.h"
#include "tools/report/simulation_report.h"

namespace dctsim {
namespace {

/// Gives any Error of `check` its place in the file.
void check_at(const JsonReader& place, const std::function<void()>& check) {
  try {
    check();
  } catch (const Error& error) {
    place.reject(error.what());
  }
}

Setting read_setting(const JsonReader& value, DesignOption::Type type) {
  switch (type) {
    case DesignOption::kFlag:
      return value.flag();
    case DesignOption::kWhole:
      return value.integer(0, INT_MAX);
    case DesignOption::kReal:
      return value.number(-DBL_MAX, DBL_MAX);
    default:
      return printable(value.text());
  }
}

std::optional<std::uint64_t> read_count(const JsonReader& json, const std::string& key,
                                        std::uint64_t least, std::uint64_t most) {
  if (!has_value(json, key)) {
    return std::nullopt;
  }
  const Json& value = json.json().at(key);
  const std::uint64_t count = value.is_number_unsigned() ? value.get<std::uint64_t>() : 0;
  if (!value.is_number_unsigned() || count < least || count > most) {
    json[key].reject(fmt::format("this must be a whole number from {} to {}", least, most));
  }
  return count;
}

ImageReading read_reading(const JsonReader& json) {
  ImageReading reading{read_count(json, "bit_depth", 1, 16),
                       has_value(json, "every_frame") && json["every_frame"].flag()};
  if (has_value(json, "raw")) {
    const JsonReader raw = json["raw"];
    reading.raw = raw["format"].text();
    check_at(raw, [&] {
      reading.raw = require_name("format", reading.raw, split(ImageReading::kRawFormats, '|'));
    });
    reading.raw_frame = {raw["width"].integer(1, INT_MAX), raw["height"].integer(1, INT_MAX)};
  }
  return reading;
}

}  // namespace

PointSetup SweepInputs::setup_for(DesignSpec asked) const {
  asked.matrix = transforms.at(asked.design).matrix;
  asked.flow_graph = transforms.at(asked.design).flow_graph;
  return {hardware_options(asked), workload};
}

Json options_json(const DesignSpec& options) {
  Json json = {{"design", options.design}};
  for (const DesignOption& option : design_options()) {
    json[replaced(option.name, "-", "_")] = setting_json(option.get(options));
  }
  return json;
}

Json inputs_json(const SweepInputs& inputs) {
  const SweepWorkload& workload = inputs.workload;
  const ImageReading& reading = workload.reading;
  Json json = {{"images", workload.image_paths}, {"bit_depth", or_null(reading.bit_depth)},
               {"input", workload.file.path},    {"radix", or_null(workload.file.radix)},
               {"seed", workload.seed},          {"vectors", or_null(workload.vectors)}};
  json["every_frame"] = reading.takes_every_frame;
  if (reading.is_raw()) {
    json["raw"] = {{"format", reading.raw},
                   {"width", reading.raw_frame.width},
                   {"height", reading.raw_frame.height}};
  }
  for (const auto& [name, transform] : inputs.transforms) {
    json["transforms"][name] = {{"matrix", transform.matrix}, {"graph", transform.flow_graph}};
  }
  return json;
}

bool has_value(const JsonReader& json, const std::string& key) {
  return json.has(key) && !json[key].json().is_null();
}

void read_option(const JsonReader& part, const std::string& key, const DesignOption& option,
                 DesignSpec& options) {
  if (has_value(part, key)) {
    const Setting setting = read_setting(part[key], option.type());
    check_at(part[key], [&] { option.set(options, setting); });
  }
}

DesignSpec read_asked_options(const JsonReader& json) {
  DesignSpec options{json["design"].text()};
  for (const DesignOption& option : design_options()) {
    read_option(json, replaced(option.name, "-", "_"), option, options);
  }
  check_at(json, [&] { check_options(options); });
  return options;
}

SweepWorkload read_sweep_workload(const JsonReader& json) {
  constexpr std::uint64_t kMostVectors = 10'000'000'000'000;
  SweepWorkload workload;
  workload.image_paths = mapped(json["images"].items(), std::mem_fn(&JsonReader::text));
  workload.reading = read_reading(json);
  workload.file.path = has_value(json, "input") ? json["input"].text() : "";
  workload.file.radix = read_count(json, "radix", 2, 16);
  if (!is_one_of(std::to_string(workload.file.radix.value_or(2)), "2 10 16")) {
    json["radix"].reject("the radix is 2, 10 or 16");
  }
  workload.seed = read_count(json, "seed", 0, UINT64_MAX).value_or(workload.seed);
  workload.vectors = read_count(json, "vectors", 1, kMostVectors);
  return workload;
}

SweepInputs read_inputs(const JsonReader& json) {
  SweepInputs inputs{{}, read_sweep_workload(json)};
  for (const std::string& name : json["transforms"].keys()) {
    const JsonReader stored = json["transforms"][name];
    DesignSpec& transform = inputs.transforms[name] = {name};
    const auto number = [](const JsonReader& entry) { return entry.number(-DBL_MAX, DBL_MAX); };
    for (const JsonReader& row : stored["matrix"].items()) {
      transform.matrix.push_back(mapped(row.items(), number));
    }
    transform.flow_graph = stored["graph"].text();
    if (!transform.matrix.empty()) {
      check_at(stored, [&] { chosen_transform(transform); });
    }
  }
  return inputs;
}

}  // namespace dctsim
