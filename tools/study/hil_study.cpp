#include "tools/study/hil_study.h"

#include "models/rtl/kernel.h"
#include "models/support/fail.h"
#include "tlm/host/platform.h"
#include "tools/study/bench.h"

namespace dctsim {
namespace {

/// Checks and records whatever goes through the platform.
class CheckedPlatform {
 public:
  CheckedPlatform(const Design& design, const HilPlan& plan, Bench& bench)
      : contract_(design.architecture().contract),
        layout_(design.architecture()),
        bench_(bench),
        platform_(design, plan.link, in_ns(plan.run.clock_period.value_or(0)), plan.run.waveform) {}

  bool stream(const bee3::Traffic& traffic) {
    SequenceChecker& checker = bench_.checker();
    Beat input;
    const auto next_vector = [&](Words& vector) {
      if (!traffic.next_vector(vector)) {
        return false;
      }
      input.words = vector;
      checker.accept(input);
      run_.vectors += vector.size() / contract_.samples_per_input();
      return true;
    };
    const auto take_result = [&](const Words& result) {
      const Beat output{result, layout_.ends_block(result.data(), ++results_in_block_)};
      results_in_block_ = output.is_last ? 0 : results_in_block_;
      checker.check(output, checker.verdict.results);
      bench_.keep(output);
      traffic.take_result(result);
    };
    return platform_.stream({next_vector, take_result});
  }

  bee3::LinkReport report() const { return platform_.report(); }

  RunResult finish() {
    const bool is_complete = report().failure.empty();
    run_.cycles = platform_.core_cycles();
    run_.toggles = platform_.toggles();
    platform_.commit_waveform();
    bench_.finish(run_, is_complete);
    if (run_.verdict.first_mismatch) {
      run_.verdict.first_mismatch->unit = "result";
    }
    return run_;
  }

 private:
  const Contract& contract_;
  bee3::WordLayout layout_;
  Bench& bench_;
  bee3::Platform platform_;
  RunResult run_;
  int results_in_block_ = 0;
};

/// The board takes whole vectors, and cuts them into beats itself.
void stream_workload(CheckedPlatform& platform, const Contract& contract, Bench& bench,
                     Progress::Show show) {
  Progress progress(contract.input_noun() + std::string("s"), bench.inputs, show);
  BeatSource& source = bench.source();
  const auto next_vector = [&](Words& vector) {
    for (vector.clear(); size_of(vector) < contract.vector_samples && source.advance();) {
      vector.insert(vector.end(), source.beat().words.begin(), source.beat().words.end());
    }
    progress.advance(vector.size() / contract.samples_per_input());
    return !vector.empty();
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

}  // namespace

HilStudy simulate_in_the_loop(const Design& design, const HilPlan& plan) {
  const Architecture& architecture = design.architecture();
  const Contract& contract = architecture.contract;
  prepare_kernel();
  check_plan(contract, plan.run);
  if (contract.frame && (plan.server || plan.run.workload.vectors)) {
    fail("hil sends an encoder whole pictures, so it takes no --{}",
         plan.server ? "listen" : "vectors");
  }
  const std::unique_ptr<Bench> bench = make_bench(architecture, plan.run);
  CheckedPlatform platform(design, plan, *bench);
  if (plan.server) {
    const auto transform = [&](const std::vector<Words>& vectors) {
      return answer_to(vectors, platform);
    };
    bee3::serve(architecture, *plan.server, {transform, plan.log});
  } else {
    stream_workload(platform, contract, *bench, plan.run.progress);
  }
  const bee3::LinkReport link = platform.report();
  const RunResult run = platform.finish();
  const std::string workload = plan.server ? "from live hosts" : bench->description;
  return {{EngineKind::kSystemC, workload, run, estimate(architecture, run, plan.run.clock_period)},
          link};
}

}  // namespace dctsim
