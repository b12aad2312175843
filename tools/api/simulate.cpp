#include <cmath>
#include <filesystem>
#include <limits>

#include "models/support/fail.h"
#include "models/support/output_file.h"
#include "models/support/text.h"
#include "tools/api/steps.h"
#include "tools/export/saif.h"
#include "tools/readers/formats/open_table.h"
#include "tools/study/bench.h"

namespace dctsim::api {
namespace {

/// About how many vectors a workload has. A pipe may have any number.
double likely_vectors(const Workload& workload, const Architecture& design) {
  if (workload.file.path.empty()) {
    return static_cast<double>(workload.open(design)->size().value_or(UINT64_MAX));
  }
  // A word takes a byte or more, but a .mat file may be compressed.
  const std::string file = TablePath(workload.file.path).file;
  std::error_code unknown;
  const std::uintmax_t bytes =
      ends_with(lower_case(file), ".mat") ? UINTMAX_MAX : std::filesystem::file_size(file, unknown);
  return static_cast<double>(bytes) / design.inputs();
}

/// The time of the SystemC engine grows with its cycles and its cells. Each cell takes longer once
/// they outgrow the processor's cache.
double systemc_seconds(const SimulationPlan& plan, const Architecture& design) {
  constexpr double kSecondsForCell = 4e-8;
  constexpr double kCellsInCache = 1500;
  const double cells = design.netlist.size();
  const double samples = likely_vectors(plan.workload, design) * design.inputs();
  const double cycles = samples / steady_pace(design.contract, plan.gap) / (1 - plan.stalls);
  return cycles * cells * kSecondsForCell * (1 + cells / kCellsInCache);
}

/// SystemC is the default, unless it would keep the user waiting. Outside the window of a waveform
/// it is of no use, so there even a short wait counts.
EngineKind default_engine(const SimulationPlan& plan, const Architecture& design,
                          bool can_skip_ahead) {
  if (plan.waveform.is_wanted() && !can_skip_ahead) {
    return EngineKind::kSystemC;
  }
  const double patience_s = can_skip_ahead ? 0.03 : 1;
  const bool is_long = design.contract.frame || systemc_seconds(plan, design) > patience_s;
  return is_long ? EngineKind::kFast : EngineKind::kSystemC;
}

SimulationPlan with_engine(const SimRequest& request, const Architecture& design,
                           Messages& messages) {
  SimulationPlan plan = request.run;
  const bool has_window =
      plan.waveform.first_cycle > 0 || plan.waveform.last_cycle < WaveformRequest().last_cycle;
  const bool can_skip_ahead = has_window && design.contract.can_start_midway;
  if (request.chooses_engine) {
    plan.engine = default_engine(plan, design, can_skip_ahead);
  }
  if (plan.waveform.is_wanted() && !can_skip_ahead && plan.engine == EngineKind::kFast) {
    messages.warnings.emplace_back("--vcd uses the SystemC engine, not the fast one");
    plan.engine = EngineKind::kSystemC;
  }
  return plan;
}

Simulation simulate_with_saif(const Design& design, SimulationPlan plan, const std::string& path) {
  require_distinct({path, plan.output_path, plan.waveform.vcd_path, plan.waveform.gtkw_path()},
                   plan.input_paths);
  OutputFile file(path);
  const Netlist& netlist = design.architecture().netlist;
  BitActivity activity(netlist);
  plan.observer = [&, other = plan.observer](const Batch& inputs, const Batch& outputs) {
    activity.take(inputs);
    if (other) {
      other(inputs, outputs);
    }
  };
  Simulation simulation = simulate(design, plan);
  activity.finish();
  file.write(saif_text(netlist, activity, simulation.estimate.clock_period));
  file.commit();
  return simulation;
}

void judge_checks(const Simulation& simulation, Messages& messages) {
  if (const auto& mismatch = simulation.run.verdict.first_mismatch) {
    messages.failures.push_back("mismatch at " + mismatch->describe());
  }
}

void warn_of_short_blanking(const Contract& contract, const SimulationPlan& plan,
                            Messages& messages) {
  if (!plan.blanking || !contract.has_sensor()) {
    return;
  }
  const auto [cycles, lines] = *plan.blanking;
  const double line_cycles = contract.frame->width * contract.words_per_sample + cycles;
  if (cycles < contract.line_pause_cycles ||
      (lines < contract.least_blanking.lines &&
       cycles + lines * line_cycles < contract.line_pause_cycles + contract.frame_pause_cycles)) {
    messages.warnings.push_back(
        fmt::format("--blanking {}:{} is less than the {}:{} that the design needs", cycles, lines,
                    contract.least_blanking.cycles, contract.least_blanking.lines));
  }
}

}  // namespace

Design build(const DesignRequest& request, Messages& messages, const Workload& workload) {
  Design design =
      build_design(fitted_to(workload, request.options, request.rate, messages.warnings));
  messages.warn(design.architecture().warnings);
  if (request.options.mapping == Mapping::kSpeed &&
      !design.architecture().target.timing.looks_ahead &&
      request.options.adder == AdderKind::kInferred) {
    messages.note("the target's speed weights are from the slower flow of dctsim 1.2.0");
  }
  if (request.has_axi_stream) {
    design = with_axi_stream(design);
    messages.warn(design.architecture().warnings);
  }
  if (request.fault.empty()) {
    return design;
  }
  auto faulty = std::make_shared<Architecture>(design.architecture());
  faulty->netlist = with_fault(faulty->netlist, request.fault);
  return Design(faulty);
}

void judge(const Target& target, const Simulation& simulation, Messages& messages) {
  messages.warn(warnings_about(target, simulation.estimate));
  judge_checks(simulation, messages);
}

SimResult sim(const SimRequest& request, Messages& messages) {
  const Design design = build(request.design, messages, request.run.workload);
  warn_of_short_blanking(design.architecture().contract, request.run, messages);
  const SimulationPlan plan = with_engine(request, design.architecture(), messages);
  const Simulation simulation = request.saif_path.empty()
                                    ? simulate(design, plan)
                                    : simulate_with_saif(design, plan, request.saif_path);
  judge(design.architecture().target, simulation, messages);
  constexpr double kTolerance = 0.01;
  if (const double rate = simulation.estimate.samples_per_s / 1e6;
      plan.pixel_rate && std::abs(rate / *plan.pixel_rate - 1) > kTolerance) {
    // A short run may miss a gap, and an encoder's clock is for its slowest picture.
    const char* cause = rate < *plan.pixel_rate
                            ? "the stalls hold this run to"
                            : "this run waits less than the clock allows for, and takes";
    messages.warnings.push_back(fmt::format(
        "{} {:.3g} million samples a second, so its power is not that of --pixel-rate {}", cause,
        rate, *plan.pixel_rate));
  }
  if (design.architecture().contract.frame && simulation.run.files.empty()) {
    messages.warnings.emplace_back(
        "the run stops inside a frame, in whose first 8 lines most of an encoder rests, so its "
        "power is too low");
  }
  return {design, simulation};
}

void sim_array(const Design& design, const ArrayRequest& request, Messages& messages) {
  std::vector<double> units;
  for (const Format& format : design.architecture().output_formats()) {
    if (format.width - (format.is_signed ? 1 : 0) > std::numeric_limits<double>::digits) {
      fail(
          "{} has an output of {} bits, which a float64 would round; use a narrower width or an "
          "output shift",
          design.name(), format.width);
    }
    units.push_back(std::ldexp(1, -format.frac_bits));
  }
  SimulationPlan plan;
  plan.workload.words = request.words;
  plan.workload.vectors = request.vectors;
  plan.engine = request.engine;
  plan.progress = request.progress;
  double* next = request.results;
  plan.observer = [&](const Batch& /*inputs*/, const Batch& outputs) {
    for (int cycle = 0; cycle < outputs.cycles; ++cycle) {
      for (int output = 0; output < size_of(units) && outputs.is_valid(cycle); ++output) {
        *next++ = static_cast<double>(outputs.words.get(output, cycle)) * units[output];
      }
    }
  };
  judge_checks(simulate(design, plan), messages);
}

HilResult hil(const HilRequest& request, Messages& messages) {
  HilPlan plan = request.plan;
  plan.log = messages.announce;
  const Design design = build(request.design, messages, plan.run.workload);
  warn_of_short_blanking(design.architecture().contract, plan.run, messages);
  const auto [simulation, link] = simulate_in_the_loop(design, plan);
  judge(design.architecture().target, simulation, messages);
  if (!link.failure.empty()) {
    messages.failures.push_back(link.failure);
  }
  return {{design, simulation}, link};
}

ExportResult export_core(const ExportRequest& request, Messages& messages) {
  const Design design = build(request.design, messages, request.run.workload);
  warn_of_short_blanking(design.architecture().contract, request.run, messages);
  ExportPlan plan = request.files;
  if (plan.languages.empty() || plan.has_axi_stream) {
    plan.languages.insert(Language::kVerilog);
  }
  if (plan.module.empty()) {
    plan.module = module_name_for(design.name(), plan.languages);
  }
  const Export written = export_design(design, request.run, plan, request.input_paths);
  judge(design.architecture().target, written.simulation, messages);
  if (written.wrapper) {
    messages.warn(written.wrapper->first.architecture().warnings);
    judge_checks(written.wrapper->second, messages);
  }
  return {written, design, plan.module};
}

}  // namespace dctsim::api
