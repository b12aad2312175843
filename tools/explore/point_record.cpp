#include "tools/explore/point_record.h"

#include <fmt/core.h>

#include <cfloat>
#include <climits>
#include <cmath>

#include "models/support/json_reader.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

void read_design(const JsonReader& design, PointRecord& record) {
  record.name = printable(design["name"].text());
  record.graph = printable(design["graph"].text());
  record.truncate = design["truncate"].json() == true;
  for (const auto& [key, member] : {std::pair("keep", &PointRecord::keep),
                                    {"width", &PointRecord::width},
                                    {"stages", &PointRecord::stages},
                                    {"dims", &PointRecord::dims},
                                    {"adders", &PointRecord::adders},
                                    {"register_bits", &PointRecord::register_bits},
                                    {"latency_cycles", &PointRecord::latency_cycles}}) {
    record.*member = design[key].integer(0, INT_MAX);
  }
}

void read_metrics(const JsonReader& entry, PointRecord& record) {
  const JsonReader estimate = entry["estimate"];
  const auto number = [](const JsonReader& value, double if_null) {
    return value.json().is_null() ? if_null : value.number(-DBL_MAX, DBL_MAX);
  };
  const bool is_fpga = estimate.has("luts");
  record.target = printable(estimate["target"].text());
  record.area_unit = is_fpga ? "LUTs" : "um^2";
  record.metrics[kPsnr] = number(entry["quality"]["psnr_db"], HUGE_VAL);
  record.metrics[kSsim] = number(entry["quality"]["ssim"], -HUGE_VAL);
  record.metrics[kEnergy] = number(estimate["energy_pj_per_block"], 0);
  record.metrics[kArea] = number(estimate[is_fpga ? "luts" : "area_um2"], 0);
  record.metrics[kClock] = number(estimate["fmax_mhz"], 0);
  record.metrics[kThroughput] = number(estimate["blocks_per_s"], 0);
  record.metrics[kLatency] = number(estimate["latency_ns"], 0);
}

}  // namespace

PointRecord PointRecord::from_json(const JsonReader& entry) {
  PointRecord record;
  record.index = entry["index"].integer(0, INT_MAX);
  record.command = printable(entry["command"].text());
  if (entry.has("reason")) {
    record.reason = printable(entry["reason"].text());
    if (record.reason.empty()) {
      entry.reject("the reason is empty");
    }
  } else {
    read_design(entry["design"], record);
    read_metrics(entry, record);
    record.has_mismatch = entry["run"]["mismatches"].json() != 0;
  }
  Json unranked = entry.json();
  unranked.erase("feasible");
  unranked.erase("pareto");
  record.json = trimmed(json_text(unranked, -1));
  return record;
}

std::string PointRecord::ranked_json() const {
  if (!is_built()) {
    return json;
  }
  const std::string_view open(json.data(), json.size() - 1);
  return fmt::format(R"({},"feasible":{},"pareto":{}}})", open, feasible, pareto);
}

}  // namespace dctsim
