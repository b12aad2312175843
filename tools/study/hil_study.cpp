#include "tools/study/hil_study.h"

#include <algorithm>
#include <climits>
#include <cmath>
#include <filesystem>

#include "models/rtl/kernel.h"
#include "models/support/fail.h"
#include "models/support/process.h"
#include "models/support/text.h"
#include "tlm/host/platform.h"
#include "tools/readers/formats/open_table.h"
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
      words_ += vector.size();
      vector.resize(contract_.vector_samples);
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
    run_.vectors = words_ / contract_.words_per_sample / contract_.samples_per_input();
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
  std::uint64_t words_ = 0;
  int results_in_block_ = 0;
};

/// The board takes whole vectors, and cuts them into beats itself.
void stream_workload(CheckedPlatform& platform, const Contract& contract, Bench& bench,
                     Progress::Show show) {
  Progress progress(contract.input_noun() + std::string("s"), bench.inputs, show);
  BeatSource& source = bench.source();
  int words_left = 0;
  const auto next_vector = [&](Words& vector) {
    words_left = words_left == 0 ? contract.words_per_unit() : words_left;
    const int wanted = std::min(contract.vector_samples, words_left);
    for (vector.clear(); size_of(vector) < wanted && source.advance();) {
      if (const Beat& beat = source.beat(); !beat.is_surplus) {
        vector.insert(vector.end(), beat.words.begin(), beat.words.end());
      }
    }
    words_left -= size_of(vector);
    progress.advance(vector.size() / contract.words_per_sample / contract.samples_per_input());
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

HilStudy run_in_the_loop(const Design& design, const HilPlan& plan) {
  const Architecture& architecture = design.architecture();
  const Contract& contract = architecture.contract;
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

/// The same stream, with nothing written or shown.
SimulationPlan rehearsal_of(const SimulationPlan& run) {
  SimulationPlan quiet{run.workload, run.gap, EngineKind::kFast, run.clock_period};
  quiet.workload.file.notify = [](const std::string& /*note*/) {};
  quiet.blanking = run.blanking;
  quiet.quality_port = run.quality_port;
  return quiet;
}

/// The host cannot follow a frame that ends early, so a sensor's frames are tried beforehand.
void require_no_overrun(const Design& design, const SimulationPlan& plan) {
  const RunResult run = simulate(design, rehearsal_of(plan)).run;
  if (run.overruns > 0) {
    throw CheckFailed("mismatch at " + run.verdict.first_mismatch.value().describe());
  }
}

double samples_per_s(const Design& design, const bee3::LinkReport& link) {
  return link.failure.empty() ? link.vectors_per_s * design.architecture().inputs() : 0;
}

/// The depths that cut a stream into equal parts, as many for each FPGA, from the least. Between
/// two of them the round trips are as many and less even, so the rate does not rise steadily.
std::vector<int> even_depths(double vectors_for_each_fpga) {
  std::vector<int> depths;
  for (int depth = 1; depth <= bee3::kDeepestFifo; ++depth) {
    const double trips = std::ceil(vectors_for_each_fpga / depth);
    if (depth == 1 || depth == bee3::kDeepestFifo ||
        trips < std::ceil(vectors_for_each_fpga / (depth - 1))) {
      depths.push_back(depth);
    }
  }
  return depths;
}

/// SystemC elaborates only once in a process, so each trial has a copy of this one.
bee3::RateAnswer size_fifos(const Design& design, const HilPlan& plan, double pixel_rate) {
  const std::string& input = plan.run.workload.file.path;
  std::error_code ignored;
  if (!input.empty() && !std::filesystem::is_regular_file(TablePath(input).file, ignored)) {
    fail("--pixel-rate sends the stream several times, so --input {} must be a file",
         excerpt(input));
  }
  bee3::RateAnswer answer{1e6 * pixel_rate};
  HilPlan trial{rehearsal_of(plan.run), plan.link};
  trial.link.is_trial = true;
  double vectors = 0;
  const auto misses_rate = [&](int depth) {
    trial.link.fifo_depth = depth;
    const auto measure = [&] {
      const bee3::LinkReport link = run_in_the_loop(design, trial).link;
      return fmt::format("{} {}", samples_per_s(design, link), link.vectors_per_s * link.seconds);
    };
    const std::vector<std::string> figures = words_in(ChildProcess(measure).result());
    const double rate = std::stod(figures.at(0));
    vectors = std::round(std::stod(figures.at(1)));
    answer.best_samples_per_s = std::max(answer.best_samples_per_s, rate);
    if (rate >= answer.asked_samples_per_s) {
      answer.least_fifo_depth = std::min(depth, answer.least_fifo_depth.value_or(depth));
    }
    return rate < answer.asked_samples_per_s;
  };
  misses_rate(plan.link.fifo_depth);
  const bool deals_vectors = !design.architecture().contract.frame;
  const std::vector<int> even = even_depths(vectors / (deals_vectors ? plan.link.fpgas : 1));
  const auto lesser_end =
      std::lower_bound(even.begin(), even.end(), answer.least_fifo_depth.value_or(INT_MAX));
  const auto first_kept = std::partition_point(even.begin(), lesser_end, misses_rate);
  // Results need room too, and an encoder's may outnumber its vectors, so those between are tried.
  int too_shallow = first_kept == even.begin() ? 0 : *(first_kept - 1);
  while (answer.least_fifo_depth.value_or(0) - too_shallow > 1) {
    const int middle = (too_shallow + answer.least_fifo_depth.value_or(0)) / 2;
    too_shallow = misses_rate(middle) ? middle : too_shallow;
  }
  return answer;
}

}  // namespace

HilStudy simulate_in_the_loop(const Design& design, HilPlan plan) {
  const Contract& contract = design.architecture().contract;
  prepare_kernel();
  check_plan(contract, plan.run);
  if (contract.frame && (plan.server || plan.run.workload.vectors)) {
    fail("hil sends an encoder whole pictures, so it takes no --{}",
         plan.server ? "listen" : "vectors");
  }
  if (!contract.usual_quality_port.empty() && plan.link.fpgas > 1) {
    fail("with --qualities, a frame's table depends on those before it, so it takes one FPGA");
  }
  plan.link.blanking = plan.run.blanking;
  plan.link.quality_port = plan.run.quality_port;
  if (contract.has_sensor()) {
    require_no_overrun(design, plan.run);
  }
  std::optional<bee3::RateAnswer> answer;
  if (plan.run.pixel_rate) {
    answer = size_fifos(design, plan, *plan.run.pixel_rate);
  }
  HilStudy study = run_in_the_loop(design, plan);
  if (answer) {
    answer->margin = samples_per_s(design, study.link) / answer->asked_samples_per_s - 1;
  }
  study.link.rate = answer;
  return study;
}

}  // namespace dctsim
