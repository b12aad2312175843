#include "tools/synthesis/reference_flow.h"

#include <filesystem>
#include <utility>

#include "models/support/fail.h"
#include "models/support/input_file.h"
#include "models/support/output_file.h"
#include "models/support/parallel.h"
#include "models/support/text.h"
#include "tools/export/design_module.h"
#include "tools/export/hand_off.h"
#include "tools/export/printers.h"
#include "tools/synthesis/gate_waveform.h"
#include "tools/synthesis/measurement_cache.h"

namespace dctsim {
namespace {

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
  auto& [simulation, estimated, measured, details, overclocking] = comparison;
  if (measured.count("dynamic_mw_per_mhz") > 0) {
    const double ratio = measured.at("dynamic_mw_per_mhz") / estimated.at("dynamic_mw_per_mhz");
    estimated["pj_per_pixel"] = simulation.estimate.energy_pj_per_sample;
    measured["pj_per_pixel"] = ratio * simulation.estimate.energy_pj_per_sample;
  }
}

/// Gives the job its cycles.
Simulation checked_run(const Design& design, const Workload& workload, const FlowPlan& wanted,
                       Job& job) {
  const Architecture& built = design.architecture();
  SimulationPlan plan;
  plan.workload = workload;
  plan.engine = EngineKind::kFast;
  if (wanted.pixel_rate) {
    // The estimated path may be too long by this share. So if the flow can time designs, it still
    // measures one whose estimate misses the rate by less.
    constexpr double kWorstPathError = 0.3;
    const double tolerance = built.target.flow == "virtex5" ? 0 : kWorstPathError;
    plan.clock_period =
        period_for_rate(built, *wanted.pixel_rate, pace_of(design, plan), tolerance);
  } else if (!wanted.periods.empty()) {
    plan.clock_period = wanted.periods.front();
  }
  plan.observer = [&](const Batch& inputs, const Batch& outputs) {
    for (int cycle = 0; cycle < inputs.cycles; ++cycle) {
      job.cycles.push_back(port_values(built.netlist, inputs, outputs, cycle));
    }
  };
  Simulation simulation = simulate(design, plan);
  if (const auto& mismatch = simulation.run.verdict.first_mismatch) {
    throw CheckFailed("mismatch at " + mismatch->describe());
  }
  return simulation;
}

/// The runs in which the clock does not wait for the gates.
void run_with_clock(const Design& design, const Job& job, const FlowPlan& plan,
                    Comparison& comparison) {
  const MappedGates& gates = *comparison.details.gates;
  if (plan.waveform.is_wanted()) {
    job.announce("Writing the gates' waveform");
    const bool has_clock = plan.pixel_rate || !plan.periods.empty();
    write_gate_waveform(job, gates, plan.waveform,
                        has_clock ? comparison.simulation.estimate.clock_period
                                  : comparison.details.path.delay() + 1);
  }
  if (!plan.periods.empty()) {
    job.announce("Running the gates at " + counted(plan.periods.size(), "period"));
  }
  comparison.overclocking.resize(plan.periods.size());
  for_each_index(size_of(plan.periods), plan.jobs, [&](int index) {
    comparison.overclocking[index] =
        overclock(design, job, gates, plan.periods[index], plan.pictures);
  });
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
                             const FlowPlan& plan) {
  const Announce quiet = [](const std::string& /*step*/) {};
  // A flow takes one file, so a wrapper has its core's cells in its own module.
  Architecture flat = design.architecture();
  flat.netlist.wrapped.reset();
  const Module module = module_of(flat, Job::kModule);
  Job job{module,
          verilog_of(module),
          {},
          plan.announce ? plan.announce : quiet,
          flat.target.mapping == Mapping::kSpeed,
          flat.options.adder};
  job.wants_details = plan.wants_details;
  const Simulation simulation = checked_run(design, workload, plan, job);
  plan.waveform.require_within(job.cycles.size());
  if (!plan.kept.folder.empty()) {
    make_folder(plan.kept.folder);
    job.keep_files = [&](const ScratchFolder& folder) {
      write_file(folder.path("core.sdc"),
                 constraints_of(module, simulation.estimate.clock_period, flat.target.is_fpga()));
      copy_files(folder, plan.kept);
    };
  }
  const bool needs_gates =
      !flat.target.is_fpga() && (plan.waveform.is_wanted() || !plan.periods.empty());
  Comparison comparison{simulation, figures_of(simulation.estimate)};
  comparison.details = measure(flow, job, job.keep_files || needs_gates ? "" : plan.cache_folder);
  comparison.measured = std::exchange(comparison.details.figures, {});
  if (needs_gates) {
    run_with_clock(design, job, plan, comparison);
  }
  comparison.details.gates.reset();
  if (plan.pixel_rate) {
    add_total_power(comparison);
  }
  if (flat.contract.frame) {
    add_pixel_energy(comparison);
  }
  return comparison;
}

}  // namespace dctsim
