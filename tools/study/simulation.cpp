#include "tools/study/simulation.h"

#include <cmath>

#include "models/engines/fast_engine.h"
#include "models/support/fail.h"
#include "testbenches/harness/result_file.h"
#include "testbenches/harness/split_run.h"
#include "testbenches/harness/stream_run.h"
#include "testbenches/harness/window_tracer.h"
#include "tools/study/bench.h"

namespace dctsim {
namespace {

bool can_split(const Architecture& design, const SimulationPlan& plan) {
  return design.contract.can_start_midway && plan.engine == EngineKind::kFast &&
         plan.workload.is_random() && plan.gap.cycles == 0 && plan.output_path.empty() &&
         !plan.observer;
}

std::optional<WindowTracer> tracer_for(const Design& design, const SimulationPlan& plan) {
  if (plan.engine != EngineKind::kFast || !plan.waveform.is_wanted()) {
    return std::nullopt;
  }
  return std::make_optional<WindowTracer>(design, plan.clock_period.value(), plan.waveform,
                                          plan.gap);
}

RunResult run_split(const Design& design, const SimulationPlan& plan, std::uint64_t vectors,
                    Progress& progress) {
  std::optional<WindowTracer> tracer = tracer_for(design, plan);
  RunResult run =
      run_random_split(design.architecture(), plan.workload.seed, vectors, plan.jobs, progress);
  if (tracer) {
    tracer->take_random(plan.workload.seed, vectors);
    tracer->commit(run);
  }
  return run;
}

/// Makes the plan's engine, and hands it to `run`.
RunResult on_engine(const Design& design, const SimulationPlan& plan,
                    const std::function<RunResult(Engine&)>& run) {
  const Architecture& architecture = design.architecture();
  if (plan.engine == EngineKind::kFast) {
    return run(*make_fast_engine(architecture.netlist, batch_shape(architecture)));
  }
  SystemCEngine engine(design, plan.clock_period.value(), plan.waveform);
  RunResult result = run(engine);
  engine.commit_waveform(result);
  return result;
}

RunResult run_handshakes(const Design& design, const SimulationPlan& plan, Bench& bench) {
  const Architecture& architecture = design.architecture();
  const Contract& contract = architecture.contract;
  // An encoder may also be busy with its header.
  const int patience = 2 * (contract.drain_cycles() + contract.cycles_per_block()) + 1000;
  StreamPlan stream{plan.stalls, plan.workload.seed, patience, plan.observer};
  Progress progress(contract.input_noun() + std::string("s"), bench.inputs, plan.progress);
  const int block_beats = contract.beats_per_block() * contract.words_per_sample;
  int beats_left = block_beats;
  stream.on_input = [&](const Beat& /*samples*/) {
    if (--beats_left == 0) {
      beats_left = block_beats;
      progress.advance(contract.samples_per_block() / contract.samples_per_input());
    }
  };
  stream.on_output = [&](const Beat& output) { bench.keep(output); };
  RunResult run = on_engine(design, plan, [&](Engine& engine) {
    return run_stream(architecture.netlist, engine, bench.source(), bench.checker(), stream);
  });
  run.vectors =
      run.vectors * contract.lanes / contract.words_per_sample / contract.samples_per_input();
  bench.finish(run, true);
  return run;
}

RunResult run_in_order(const Design& design, const SimulationPlan& plan, VectorSource& source,
                       Progress& progress) {
  const Architecture& architecture = design.architecture();
  const std::unique_ptr<ResultFile> results = open_results(architecture, plan);
  Stimulus stimulus(source, architecture, plan.gap);
  std::optional<WindowTracer> tracer = tracer_for(design, plan);
  std::uint64_t shown = 0;
  const Observer observer = [&](const Batch& inputs, const Batch& outputs) {
    if (plan.observer) {
      plan.observer(inputs, outputs);
    }
    if (results) {
      results->write(outputs);
    }
    if (tracer) {
      tracer->take(inputs, stimulus.vectors());
    }
    progress.advance(stimulus.vectors() - shown);
    shown = stimulus.vectors();
  };

  RunResult run = on_engine(design, plan, [&](Engine& engine) {
    return run_checked(architecture, engine, stimulus, observer);
  });
  if (tracer) {
    tracer->commit(run);
  }
  if (results) {
    results->commit();
  }
  return run;
}

}  // namespace

void check_plan(const Contract& contract, const SimulationPlan& plan) {
  if (plan.stalls > 0 && !contract.can_stall()) {
    fail("--stalls needs --axi-stream or --encoder, since a bare core cannot be stalled");
  }
  if (plan.stalls >= 1) {
    fail("--stalls must be below 1: a receiver that is never ready would never get a result");
  }
  if (!plan.jpeg_folder.empty() && !contract.gives_files) {
    fail("--jpeg needs --encoder");
  }
  if (plan.blanking && !contract.has_sensor()) {
    fail("--blanking needs --camera");
  }
  if (!plan.quality_port.empty() && contract.usual_quality_port.empty()) {
    fail("--quality-port needs --qualities");
  }
  if (plan.gap.cycles > 0 && contract.has_sensor()) {
    fail("a sensor leaves no --gaps within a line; --blanking sets its pauses");
  }
}

std::unique_ptr<ResultFile> open_results(const Architecture& design, const SimulationPlan& plan) {
  return plan.output_path.empty()
             ? nullptr
             : ResultFile::open(plan.output_path, design.output_formats(), design.is_2d());
}

double pace_of(const Design& design, const SimulationPlan& plan) {
  const Architecture& architecture = design.architecture();
  if (!architecture.contract.frame) {
    return steady_pace(architecture.contract, plan.gap);
  }
  SimulationPlan trial{plan.workload, plan.gap, EngineKind::kFast};
  trial.workload.vectors.reset();
  trial.blanking = plan.blanking;
  trial.quality_port = plan.quality_port;
  const auto pace = [&] { return pace_of_run(architecture.contract, simulate(design, trial).run); };
  if (plan.workload.tiles || plan.workload.images.empty()) {
    return pace();
  }
  double slowest = HUGE_VAL;
  for (const auto& picture : plan.workload.images) {
    trial.workload.images = {picture};
    slowest = std::min(slowest, pace());
  }
  return slowest;
}

Simulation simulate(const Design& design, SimulationPlan plan) {
  const Architecture& architecture = design.architecture();
  check_plan(architecture.contract, plan);
  if (plan.pixel_rate) {
    plan.clock_period = period_for_rate(architecture, *plan.pixel_rate, pace_of(design, plan));
  } else if (!plan.clock_period) {
    plan.clock_period = shortest_period(architecture.netlist, architecture.target.timing);
  }
  if (architecture.contract.can_stall()) {
    const std::unique_ptr<Bench> bench = make_bench(architecture, plan);
    const RunResult run = run_handshakes(design, plan, *bench);
    return {plan.engine, bench->description, run, estimate(architecture, run, plan.clock_period)};
  }
  const std::unique_ptr<VectorSource> source = plan.workload.open(architecture);
  const std::uint64_t vectors = source->size().value_or(0);
  Progress progress("vectors", vectors, plan.progress);
  const RunResult run = can_split(architecture, plan)
                            ? run_split(design, plan, vectors, progress)
                            : run_in_order(design, plan, *source, progress);
  return {plan.engine, plan.workload.describe(), run,
          estimate(architecture, run, plan.clock_period)};
}

}  // namespace dctsim
