#include "tools/synthesis/measurement_cache.h"

#include <climits>
#include <filesystem>

#include "models/support/fail.h"
#include "models/support/input_file.h"
#include "models/support/json_reader.h"
#include "models/support/lists.h"
#include "models/support/output_file.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

constexpr const char* kFormat = "dctsim-measurement";

Json endpoint_json(Endpoint endpoint) {
  return {{"net", endpoint.cell}, {"ps", endpoint.arrival}};
}

Json details_json(const Measurement& measurement) {
  Json json = {{"path", Json::array()},
               {"endpoints", mapped(measurement.endpoints, endpoint_json)}};
  for (const CriticalPath::Step& step : measurement.path.steps) {
    json["path"].emplace_back(endpoint_json({step.cell, step.arrival}))["through"] = step.through;
  }
  if (const auto& slowest = measurement.slowest_cycle) {
    (json["slowest"] = endpoint_json(slowest->endpoint))["cycle"] = slowest->cycle;
  }
  return json;
}

void read_details(const JsonReader& details, const Netlist& netlist, Measurement& measurement) {
  const auto endpoint = [&](const JsonReader& entry) {
    return Endpoint{entry["net"].integer(kNoNet, netlist.size() - 1),
                    entry["ps"].integer(INT_MIN, INT_MAX)};
  };
  measurement.endpoints = mapped(details["endpoints"].items(), endpoint);
  for (const JsonReader& step : details["path"].items()) {
    measurement.path.steps.push_back(
        {endpoint(step).cell, printable(step["through"].text()), endpoint(step).arrival});
  }
  if (details.has("slowest")) {
    const std::uint64_t cycle = details["slowest"]["cycle"].integer(0, INT_MAX);
    measurement.slowest_cycle = SlowestCycle{cycle, endpoint(details["slowest"])};
  }
}

/// Nothing if the entry is missing or damaged, or lacks details that the job wants.
std::optional<Measurement> read_cached(const std::string& path, const Job& job) {
  constexpr std::size_t kLargestMib = 16;
  try {
    const Json json = parse_json(read_file(path, kLargestMib), printable(path));
    const JsonReader file(json, printable(path));
    file.require_format(kFormat, 1);
    Measurement measurement;
    for (const std::string& key : file["figures"].keys()) {
      measurement.figures[key] = file["figures"][key].number(-1e15, 1e15);
    }
    if (job.wants_details) {
      read_details(file["details"], job.module.netlist, measurement);
    }
    return measurement.figures.empty() ? std::nullopt : std::optional(measurement);
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace

Measurement measure(const Flow& flow, const Job& job, const std::string& cache_folder) {
  if (cache_folder.empty()) {
    return flow.measure(job);
  }
  const std::string path =
      std::filesystem::path(cache_folder) / (fingerprint(job.verilog + flow.key(job)) + ".json");
  if (const std::optional<Measurement> cached = read_cached(path, job)) {
    return *cached;
  }
  make_folder(cache_folder);
  require_writable(path);
  Measurement measurement = flow.measure(job);
  Json entry = {{"format", kFormat}, {"version", 1}, {"figures", measurement.figures}};
  if (job.wants_details) {
    entry["details"] = details_json(measurement);
  }
  write_file(path, json_text(entry));
  return measurement;
}

}  // namespace dctsim
