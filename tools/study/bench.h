#pragma once

#include "testbenches/scoreboard/sequence_checker.h"
#include "tools/study/simulation.h"

/// The part of a design's contract that needs the readers and the codec: how a workload becomes its
/// input, and what predicts its output.
namespace dctsim {

/// What `sim` and `hil` put around a design, to run it beat by beat.
class Bench {
 public:
  virtual ~Bench() = default;

  virtual BeatSource& source() = 0;
  virtual SequenceChecker& checker() = 0;
  /// Hears of each beat that has been checked.
  virtual void keep(const Beat& /*output*/) {}
  /// Gives a run the checker's findings, and writes whichever of the plan's files are complete.
  virtual void finish(RunResult& run, bool is_complete) = 0;

  /// Such as `from peppers.png`.
  std::string description;
  /// The vectors or the pixels to come; 0 if that is not known.
  std::uint64_t inputs = 0;
};

/// Makes sure that the plan's files can be written. Both must outlive the bench.
std::unique_ptr<Bench> make_bench(const Architecture& design, const SimulationPlan& plan);

/// The options, with whatever their kind of design takes from the pictures that it will run on. A
/// `rate` is in bits for each pixel. Adds to `warnings`.
DesignSpec fitted_to(const Workload& workload, const DesignSpec& options,
                     std::optional<double> rate, std::vector<std::string>& warnings);

}  // namespace dctsim
