#include "tools/synthesis/reference_flow.h"

#include <filesystem>

#include "models/support/fail.h"
#include "models/support/input_file.h"
#include "models/support/json_reader.h"
#include "models/support/output_file.h"
#include "models/support/text.h"
#include "tools/export/design_module.h"
#include "tools/export/hand_off.h"
#include "tools/export/printers.h"

namespace dctsim {
namespace {

constexpr const char* kCacheFormat = "dctsim-measurement";

/// Nothing if the entry is missing, cut short or otherwise damaged.
std::optional<Figures> read_cached(const std::string& path) {
  try {
    const Json json = parse_json(read_file(path, 1), printable(path));
    const JsonReader file(json, printable(path));
    file.require_format(kCacheFormat, 1);
    Figures figures;
    for (const std::string& key : file["figures"].keys()) {
      figures[key] = file["figures"][key].number(-1e15, 1e15);
    }
    return figures.empty() ? std::nullopt : std::optional(figures);
  } catch (const Error&) {
    return std::nullopt;
  }
}

/// A cache entry is named by a hash of all that the tools read, so a stale entry is never found.
Figures measure(const Flow& flow, const Job& job, const std::string& cache_folder) {
  if (cache_folder.empty()) {
    return flow.measure(job);
  }
  const std::string path =
      std::filesystem::path(cache_folder) / (fingerprint(job.verilog + flow.key(job)) + ".json");
  if (const std::optional<Figures> cached = read_cached(path)) {
    return *cached;
  }
  make_folder(cache_folder);
  require_writable(path);
  Figures figures = flow.measure(job);
  write_file(path, json_text({{"format", kCacheFormat}, {"version", 1}, {"figures", figures}}));
  return figures;
}

void copy_files(const ScratchFolder& from, const KeptFiles& kept) {
  constexpr std::size_t kLargestFileMib = 2048;
  std::vector<std::string> sources;
  std::vector<std::string> copies;
  for (const auto& entry : std::filesystem::directory_iterator(from.path(""))) {
    if (entry.is_regular_file()) {
      sources.push_back(entry.path());
      copies.push_back(kept.folder / entry.path().filename());
    }
  }
  require_distinct(copies, kept.input_paths);
  for (int file = 0; file < size_of(copies); ++file) {
    write_file(copies[file], read_file(sources[file], kLargestFileMib));
  }
}

void add_total_power(Comparison& comparison) {
  for (Figures* figures : {&comparison.estimated, &comparison.measured}) {
    if (figures->count("dynamic_mw_per_mhz") > 0) {
      (*figures)["total_mw"] =
          figures->at("dynamic_mw_per_mhz") * comparison.simulation.estimate.clock_mhz() +
          figures->at("static_mw");
    }
  }
}

void add_pixel_energy(Comparison& comparison) {
  auto& [simulation, estimated, measured] = comparison;
  if (measured.count("dynamic_mw_per_mhz") > 0) {
    const double ratio = measured.at("dynamic_mw_per_mhz") / estimated.at("dynamic_mw_per_mhz");
    estimated["pj_per_pixel"] = simulation.estimate.energy_pj_per_sample;
    measured["pj_per_pixel"] = ratio * simulation.estimate.energy_pj_per_sample;
  }
}

}  // namespace

Figures figures_of(const Cost& cost) {
  Figures figures = cost.total.area;
  const CriticalPath& path = cost.critical_path;
  figures.merge(
      path_figures(in_ns(path.delay()), in_ns(path.clock_to_output()), in_ns(path.setup())));
  figures["dynamic_mw_per_mhz"] = cost.total.dynamic_mw_per_mhz;
  figures["flip_flops"] = cost.features[kRegisterBits];
  figures["static_mw"] = cost.static_mw;
  figures["block_rams"] = cost.block_rams;
  return figures;
}

Comparison compare_with_flow(const Design& design, const Workload& workload, const Flow& flow,
                             const std::string& cache_folder, const Announce& announce,
                             std::optional<double> pixel_rate, const KeptFiles& kept) {
  const Announce quiet = [](const std::string& /*step*/) {};
  // A flow takes one file, so a wrapper has its core's cells in its own module.
  Architecture flat = design.architecture();
  flat.netlist.wrapped.reset();
  const Module module = module_of(flat, Job::kModule);
  Job job{module,
          verilog_of(module),
          {},
          announce ? announce : quiet,
          flat.target.mapping == Mapping::kSpeed,
          flat.options.adder};
  SimulationPlan plan;
  plan.workload = workload;
  plan.engine = EngineKind::kFast;
  if (pixel_rate) {
    // The estimated path may be too long by this share. So if the flow can time designs, it still
    // measures one whose estimate misses the rate by less.
    constexpr double kWorstPathError = 0.3;
    const double tolerance = flat.target.flow == "virtex5" ? 0 : kWorstPathError;
    plan.clock_period = period_for_rate(flat, *pixel_rate, pace_of(design, plan), tolerance);
  }
  plan.observer = [&](const Batch& inputs, const Batch& outputs) {
    for (int cycle = 0; cycle < inputs.cycles; ++cycle) {
      job.cycles.push_back(port_values(flat.netlist, inputs, outputs, cycle));
    }
  };
  const Simulation simulation = simulate(design, plan);
  if (const auto& mismatch = simulation.run.verdict.first_mismatch) {
    throw CheckFailed("mismatch at " + mismatch->describe());
  }
  if (!kept.folder.empty()) {
    make_folder(kept.folder);
    job.keep_files = [&](const ScratchFolder& folder) {
      write_file(folder.path("core.sdc"),
                 constraints_of(module, simulation.estimate.clock_period, flat.target.is_fpga()));
      copy_files(folder, kept);
    };
  }
  Comparison comparison{simulation, figures_of(simulation.estimate),
                        measure(flow, job, job.keep_files ? "" : cache_folder)};
  if (pixel_rate) {
    add_total_power(comparison);
  }
  if (flat.contract.frame) {
    add_pixel_energy(comparison);
  }
  return comparison;
}

}  // namespace dctsim
