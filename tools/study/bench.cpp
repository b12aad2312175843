#include "tools/study/bench.h"

#include "models/support/fail.h"
#include "testbenches/harness/result_file.h"
#include "tools/study/encoder_bench.h"

namespace dctsim {
namespace {

/// Vectors in, and their products out.
class TransformBench : public Bench {
 public:
  TransformBench(const Architecture& design, const SimulationPlan& plan)
      : vectors_(plan.workload.open(design)),
        beats_(*vectors_, design, plan.gap),
        checker_(design),
        results_(open_results(design, plan)) {
    description = plan.workload.describe();
    inputs = vectors_->size().value_or(0);
  }

  BeatSource& source() override { return beats_; }
  SequenceChecker& checker() override { return checker_; }

  void keep(const Beat& output) override {
    if (results_) {
      results_->write(output.words);
    }
  }

  void finish(RunResult& run, bool is_complete) override {
    run.verdict = checker_.verdict;
    if (results_ && is_complete) {
      results_->commit();
    }
  }

 private:
  std::unique_ptr<VectorSource> vectors_;
  VectorBeats beats_;
  ResultSequence checker_;
  std::unique_ptr<ResultFile> results_;
};

}  // namespace

std::unique_ptr<Bench> make_bench(const Architecture& design, const SimulationPlan& plan) {
  if (design.options.has_encoder()) {
    return make_encoder_bench(design, plan);
  }
  return std::make_unique<TransformBench>(design, plan);
}

DesignSpec fitted_to(const Workload& workload, const DesignSpec& options,
                     std::optional<double> rate, std::vector<std::string>& warnings) {
  if (options.has_encoder()) {
    return encoder_fitted_to(workload, options, rate, warnings);
  }
  if (rate || workload.tiles) {
    fail("--{} needs --encoder", rate ? "rate" : "tile");
  }
  return options;
}

}  // namespace dctsim
