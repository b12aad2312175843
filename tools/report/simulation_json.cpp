#include <cmath>
#include <nlohmann/json.hpp>

#include "tools/report/figure_table.h"
#include "tools/report/simulation_report.h"
#include "tools/report/timing_report.h"

namespace dctsim {
namespace {

Json shares_json(const std::vector<Share>& shares) {
  Json list = Json::array();
  for (const Share& share : shares) {
    Json entry = {{"name", share.name}};
    entry.update(Json(share.area));
    entry["dynamic_mw_per_mhz"] = share.dynamic_mw_per_mhz;
    list.push_back(std::move(entry));
  }
  return list;
}

Json run_json(const Architecture& design, const Simulation& simulation) {
  const RunResult& run = simulation.run;
  Json json = {
      {"engine", engine_name(simulation.engine)}, {"vectors", run.vectors},
      {"results", run.verdict.results},           {"cycles", run.cycles},
      {"mismatches", run.verdict.mismatches},     {"toggles", run.total_toggles(design.netlist)}};
  if (design.contract.can_stall()) {
    json["input_waits"] = run.input_waits;
  }
  if (design.contract.frame) {
    json.update({{"pixels", run.vectors},
                 {"frames", run.files.size()},
                 {"bytes", run.verdict.results},
                 {"input_waits_in_frames", run.waits_in_frames},
                 {"largest_file_bytes", run.largest_file_bytes()},
                 {"overruns", run.overruns},
                 {"cut_blocks", run.cut_blocks}});
  }
  if (!design.contract.usual_quality_port.empty()) {
    json["tables"] = run.file_tables;
  }
  if (run.tail_cycles > 0) {
    json["tail_cycles"] = run.tail_cycles;
  }
  if (const auto& mismatch = run.verdict.first_mismatch) {
    json["first_mismatch"] = {{mismatch->unit, mismatch->cycle},
                              {"output", mismatch->output},
                              {"expected", mismatch->expected},
                              {"found", mismatch->found}};
  }
  if (run.lateness) {
    json["delays"] = lateness_json(design.netlist, *run.lateness);
  }
  if (design.options.truncate) {
    const ErrorTally& errors = run.verdict.errors;
    json["error"] = {{"worst", errors.worst}, {"rms", errors.rms()}, {"bias", errors.bias()}};
  }
  return json;
}

Json estimate_json(const Architecture& design, const Estimate& estimate) {
  const std::vector<Endpoint> endpoints = find_endpoints(design.netlist, design.target.timing);
  Json json = {{"target", design.target.name},
               {"critical_path_ns", in_ns(estimate.critical_path.delay())},
               {"critical_path", path_json(design.netlist, estimate.critical_path)},
               {"fmax_mhz", estimate.fmax_mhz()},
               {"clock_ns", in_ns(estimate.clock_period)},
               {"latency_ns", estimate.latency_ns},
               {"samples_per_s", estimate.samples_per_s},
               {"peak_samples_per_s", estimate.peak_samples_per_s()}};
  if (design.is_2d()) {
    json["blocks_per_s"] = estimate.blocks_per_s;
    json["frames_per_s_1080p"] = frames_in(design, estimate.blocks_per_s, k1080p);
  }
  for (const auto& [resource, amount] : estimate.total.area) {
    json[resource] = design.target.is_fpga() ? Json(std::llround(amount)) : Json(amount);
  }
  if (design.target.is_fpga()) {
    json["block_rams"] = estimate.block_rams;
    json["fits"] = fits(design.target, estimate);
  } else {
    json["memory_area_um2"] = estimate.memory_area_um2;
  }
  if (design.contract.has_parts) {
    json["by_part"] = shares_json(estimate.by_part);
    add_slack(json["by_part"], design.netlist, endpoints, estimate.clock_period, true);
  }
  if (const auto& frame = design.contract.frame) {
    json["frames_per_s"] = frames_in(design, estimate.blocks_per_s, *frame);
    json["pj_per_pixel"] = estimate.energy_pj_per_sample;
  }
  if (design.contract.frame && !design.target.is_fpga()) {
    json.update({{"memory_pj_per_pixel", estimate.memory_pj_per_pixel},
                 {"memory_pj_per_block", jpeg::kPlaces * estimate.memory_pj_per_pixel},
                 {"memory_mw", estimate.memory_mw()}});
  }
  json["dynamic_mw_per_mhz"] = estimate.total.dynamic_mw_per_mhz;
  json["dynamic_mw"] = estimate.dynamic_mw();
  json["static_mw"] = estimate.static_mw;
  json["total_mw"] = estimate.total_mw();
  json[design.is_2d() ? "energy_pj_per_block" : "energy_pj_per_vector"] =
      estimate.energy_pj_per_block;
  json["energy_pj_per_sample"] = estimate.energy_pj_per_sample;
  json["by_stage"] = shares_json(estimate.by_stage);
  add_slack(json["by_stage"], design.netlist, endpoints, estimate.clock_period, false);
  json["by_kind"] = shares_json(estimate.by_kind);
  json["slack"] = slack_json(design.netlist, endpoints, estimate.clock_period);
  json["trust"] = estimate.trust;
  return json;
}

}  // namespace

Json design_json(const Architecture& design) {
  const AdderGraph& graph = design.graph();
  const DesignSpec options = options_as_built(design);
  Json json = {{"name", options.design}};
  for (const DesignOption& option : design_options()) {
    if (option.column.part == "design") {
      json[option.column.key] = setting_json(option.get(options));
    }
  }
  json.update({{"inputs", design.inputs()},
               {"lanes", design.contract.lanes},
               {"latency_cycles", design.contract.latency_cycles},
               {"adders", design.adders()},
               {"shifts", graph.shifts()},
               {"negations", graph.negations()},
               {"adder_depth", graph.depth()},
               {"register_bits", design.netlist.register_bits()},
               {"memory_bits", design.netlist.memory_bits()},
               {"error_bound", design.contract.error_bound}});
  design.kind->add_facts(design, json);
  for (const NetId net : design.netlist.outputs.words) {
    const Cell& port = design.netlist[net];
    json["outputs"].push_back(
        {{"name", port.name}, {"width", port.format.width}, {"frac_bits", port.format.frac_bits}});
  }
  return json;
}

Json new_document() {
  return {{"schema", 1}};
}

Json setting_json(const Setting& setting) {
  return std::visit([](const auto& value) { return Json(value); }, setting);
}

Json wrapper_json(const Architecture& design, const Estimate& estimate) {
  Json json = {{"fifo_depth", design.contract.fifo_depth},
               {"register_bits", estimate.wrapper_register_bits},
               {"memory_bits", estimate.memory_bits}};
  json.update(Json(estimate.wrapper.area));
  return json;
}

Json simulation_json(const Architecture& design, const Simulation& simulation) {
  Json document = new_document();
  document["design"] = design_json(design);
  document["run"] = run_json(design, simulation);
  document["estimate"] = estimate_json(design, simulation.estimate);
  if (design.netlist.wrapped) {
    document["axi_stream"] = wrapper_json(design, simulation.estimate);
  }
  add_figures(document, {design, simulation.estimate}, Figure::kInRuns);
  return document;
}

}  // namespace dctsim
