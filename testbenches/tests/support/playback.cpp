#include "testbenches/tests/support/playback.h"

#include "models/engines/fast_engine.h"
#include "testbenches/harness/run.h"

namespace dctsim::test {

Playback play(const Architecture& design, Engine& engine, const std::vector<Cycle>& stimulus,
              const Observer& observer) {
  const BatchShape shape = batch_shape(design);
  Batch inputs(shape, design.contract.lanes);
  Batch outputs(shape, design.outputs());
  Scoreboard scoreboard(design, shape);
  Dice dice(stimulus.size());
  Playback playback;
  for (int done = 0; done < size_of(stimulus); done += inputs.cycles) {
    inputs.cycles = std::min(size_of(stimulus) - done, dice.between(1, dice.chance(0.5) ? 3 : 100));
    for (int at = 0; at < inputs.cycles; ++at) {
      const Cycle& cycle = stimulus[done + at];
      inputs.flags.set(Batch::kValid, at, cycle.valid ? 1 : 0);
      inputs.flags.set(Batch::kReset, at, cycle.reset ? 1 : 0);
      for (int input = 0; input < design.contract.lanes; ++input) {
        inputs.words.set(input, at, cycle.words[input]);
      }
    }
    engine.run(inputs, outputs);
    scoreboard.check(inputs, outputs);
    if (observer) {
      observer(inputs, outputs);
    }
    for (int at = 0; at < outputs.cycles; ++at) {
      playback.words.push_back(outputs.words.column(at));
      playback.valid.push_back(outputs.is_valid(at));
    }
  }
  playback.toggles = engine.toggles();
  playback.verdict = scoreboard.verdict();
  return playback;
}

Playback play_fast(const Architecture& design, const std::vector<Cycle>& stimulus) {
  return play(design, *make_fast_engine(design.netlist, batch_shape(design)), stimulus);
}

Verdict checked_in_order(const Architecture& design, const std::vector<Cycle>& stimulus,
                         const Playback& playback) {
  Verdict verdict;
  ResultChecker checker(design, verdict);
  for (int cycle = 0; cycle < size_of(stimulus); ++cycle) {
    if (playback.valid[cycle]) {
      checker.check_result(playback.words[cycle], cycle);
    }
    if (stimulus[cycle].reset) {
      checker.reset();
    } else if (stimulus[cycle].valid) {
      checker.accept_beat(stimulus[cycle].words);
    }
  }
  return verdict;
}

}  // namespace dctsim::test
