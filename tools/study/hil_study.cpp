#include "tools/study/hil_study.h"

#include "models/rtl/kernel.h"
#include "models/support/fail.h"
#include "testbenches/harness/result_file.h"
#include "tlm/host/platform.h"
#include "tools/study/encoder_run.h"

namespace dctsim {
namespace {

/// Checks and records whatever goes through the platform.
class CheckedPlatform {
 public:
  CheckedPlatform(const Design& design, const HilPlan& plan)
      : platform_(design, plan.link, in_ns(plan.run.clock_period.value_or(0)), plan.run.waveform),
        checker_(design.architecture(), run_.verdict) {
    if (!plan.run.output_path.empty()) {
      const Architecture& built = design.architecture();
      results_ = ResultFile::open(plan.run.output_path, built.output_formats(), built.is_2d());
    }
  }

  bool stream(const bee3::Traffic& traffic) {
    const auto next_vector = [&](Words& vector) {
      if (!traffic.next_vector(vector)) {
        return false;
      }
      checker_.accept_vector(vector);
      ++run_.vectors;
      return true;
    };
    const auto take_result = [&](const Words& result) {
      checker_.check_result(result, run_.verdict.results++);
      if (results_) {
        results_->write(result);
      }
      traffic.take_result(result);
    };
    return platform_.stream({next_vector, take_result});
  }

  bee3::LinkReport report() const { return platform_.report(); }

  RunResult finish() {
    const bool is_complete = report().failure.empty();
    run_.cycles = platform_.core_cycles();
    run_.toggles = platform_.toggles();
    if (run_.verdict.first_mismatch) {
      run_.verdict.first_mismatch->unit = "result";
    }
    platform_.commit_waveform();
    if (results_ && is_complete) {
      results_->commit();
    }
    return run_;
  }

 private:
  bee3::Platform platform_;
  RunResult run_;
  ResultChecker checker_;
  std::unique_ptr<ResultFile> results_;
};

void stream_workload(CheckedPlatform& platform, const Architecture& design,
                     const SimulationPlan& plan) {
  const std::unique_ptr<VectorSource> source = plan.workload.open(design);
  Progress progress("vectors", source->size().value_or(0), plan.progress);
  Stream buffer(Lane::k64, design.inputs(), 256);
  int filled = buffer.capacity();
  int used = filled;
  const auto next_vector = [&](Words& vector) {
    if (used == buffer.capacity()) {
      filled = source->read(buffer, 0, buffer.capacity());
      used = 0;
      progress.advance(filled);
    }
    if (used == filled) {
      return false;
    }
    vector = buffer.column(used++);
    return true;
  };
  platform.stream({next_vector, [](const Words& /*result*/) {}});
}

bee3::Answer answer_to(const std::vector<Words>& vectors, CheckedPlatform& platform) {
  bee3::Answer answer;
  auto next = vectors.begin();
  const auto next_vector = [&](Words& vector) {
    if (next == vectors.end()) {
      return false;
    }
    vector = *next++;
    return true;
  };
  if (!platform.stream(
          {next_vector, [&](const Words& result) { answer.results.push_back(result); }})) {
    answer.failure = platform.report().failure;
  }
  answer.simulated_time = simulated_time();
  return answer;
}

HilStudy encode_in_the_loop(const Design& design, const HilPlan& plan) {
  const Architecture& built = design.architecture();
  if (plan.server || plan.run.workload.vectors) {
    fail("hil sends an encoder whole pictures, so it takes no --{}",
         plan.server ? "listen" : "vectors");
  }
  EncoderBench bench(built.encoder.value(), plan.run);
  bee3::Platform platform(design, plan.link, in_ns(plan.run.clock_period.value_or(0)),
                          plan.run.waveform);
  Progress progress("pixels", bench.camera.pixels(), plan.run.progress);
  RunResult run;
  const auto next_vector = [&](Words& pixels) {
    for (pixels.clear(); size_of(pixels) < built.inputs() && bench.camera.advance();) {
      pixels.push_back(bench.camera.beat().words.front());
    }
    run.vectors += pixels.size();
    progress.advance(pixels.size());
    return !pixels.empty();
  };
  const auto take_result = [&](const Words& result) {
    bench.checker.check({{result.front()}, result.back() != 0}, bench.checker.verdict.results);
  };
  platform.stream({next_vector, take_result});
  const bee3::LinkReport link = platform.report();
  run.cycles = platform.core_cycles();
  run.toggles = platform.toggles();
  bench.finish(run);
  if (run.verdict.first_mismatch) {
    run.verdict.first_mismatch->unit = "result";
  }
  platform.commit_waveform();
  return {
      {EngineKind::kSystemC, bench.description(), run, estimate(built, run, plan.run.clock_period)},
      link};
}

}  // namespace

HilStudy simulate_in_the_loop(const Design& design, const HilPlan& plan) {
  const Architecture& architecture = design.architecture();
  prepare_kernel();
  if (architecture.encoder) {
    return encode_in_the_loop(design, plan);
  }
  CheckedPlatform platform(design, plan);
  if (plan.server) {
    const auto transform = [&](const std::vector<Words>& vectors) {
      return answer_to(vectors, platform);
    };
    bee3::serve(architecture, *plan.server, {transform, plan.log});
  } else {
    stream_workload(platform, architecture, plan.run);
  }
  const bee3::LinkReport link = platform.report();
  const RunResult run = platform.finish();
  const std::string workload = plan.server ? "from live hosts" : plan.run.workload.describe();
  return {{EngineKind::kSystemC, workload, run, estimate(architecture, run, plan.run.clock_period)},
          link};
}

}  // namespace dctsim
