#pragma once

#include "models/blocks/stream/axi_ports.h"
#include "testbenches/scoreboard/result_checker.h"
#include "testbenches/stimulus/beat_source.h"

namespace dctsim {

/// Checks the beats that leave a design against those that went in, whenever they come.
class SequenceChecker {
 public:
  virtual ~SequenceChecker() = default;

  virtual void accept(const Beat& input) = 0;
  virtual void check(const Beat& output, std::uint64_t cycle) = 0;
  /// Whether the inputs so far call for more outputs.
  virtual bool awaits_more() const = 0;
  /// A frame has lost input. Its output is then cut short, or if it is dropped, there is none.
  virtual void expect_loss(int /*frame*/, bool /*is_dropped*/) {}

  Verdict verdict;
};

/// For a core behind a stream: the results in their order, with the last of each block marked.
class ResultSequence : public SequenceChecker {
 public:
  explicit ResultSequence(const Architecture& design)
      : results_per_block_(design.contract.results_per_block), products_(design, verdict) {}

  void accept(const Beat& input) override { products_.accept_beat(input.words); }

  void check(const Beat& output, std::uint64_t cycle) override {
    products_.check_result(output.words, cycle);
    const bool ends_block = ++verdict.results % results_per_block_ == 0;
    if (output.is_last != ends_block && verdict.count_mismatch(cycle)) {
      verdict.first_mismatch = {cycle, axi::kOutLast, ends_block ? "1" : "0",
                                ends_block ? "0" : "1"};
    }
  }

  bool awaits_more() const override { return products_.awaits_more(); }

 private:
  std::uint64_t results_per_block_;
  ResultChecker products_;
};

}  // namespace dctsim
