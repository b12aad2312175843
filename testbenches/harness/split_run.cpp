#include "testbenches/harness/split_run.h"

#include <algorithm>
#include <limits>

#include "models/engines/fast_engine.h"
#include "models/support/parallel.h"
#include "testbenches/stimulus/random_source.h"

namespace dctsim {
namespace {

/// Blocks `first` to `end - 1` of a run of `blocks`.
struct Stretch {
  std::uint64_t first;
  std::uint64_t end;
  std::uint64_t blocks;
};

RunResult run_stretch(const Architecture& design, std::uint64_t seed, Stretch stretch,
                      Progress& progress) {
  const std::uint64_t pace = design.contract.cycles_per_block();
  const std::uint64_t vectors_per_block = design.contract.vectors_per_block;
  // An addressed buffer tells even blocks from odd ones.
  const std::uint64_t start =
      (stretch.first - std::min(stretch.first, lead_in_blocks(design))) / 2 * 2;
  const std::uint64_t lead_in = stretch.first - start;

  RandomSource source(design.input_format(), seed, stretch.blocks * vectors_per_block,
                      start * vectors_per_block);
  Stimulus stimulus(source, design);
  const BatchShape shape = batch_shape(design);
  const std::unique_ptr<Engine> engine = make_fast_engine(design.netlist, shape);
  Scoreboard scoreboard(design, shape, start * pace);
  Batch inputs(shape, design.inputs());
  Batch outputs(shape, design.outputs());
  const auto run_for = [&](std::uint64_t most) {
    std::uint64_t done = 0;
    while (stimulus.fill(inputs,
                         static_cast<int>(std::min<std::uint64_t>(shape.capacity, most - done)))) {
      engine->run(inputs, outputs);
      scoreboard.check(inputs, outputs);
      done += inputs.cycles;
    }
    return done;
  };

  run_for(lead_in * pace);
  const Toggles before = engine->toggles();
  scoreboard.clear_verdict();
  const std::uint64_t blocks = stretch.end - stretch.first;
  const bool is_last = stretch.end == stretch.blocks;
  const std::uint64_t cycles =
      run_for(is_last ? std::numeric_limits<std::uint64_t>::max() : blocks * pace);
  RunResult result{blocks * vectors_per_block, cycles, scoreboard.verdict(), engine->toggles()};
  for (int net = 0; net < size_of(before); ++net) {
    result.toggles[net] -= before[net];
  }
  progress.advance(result.vectors);
  return result;
}

void append(RunResult& whole, const RunResult& part) {
  whole.vectors += part.vectors;
  whole.cycles += part.cycles;
  whole.toggles.resize(part.toggles.size());
  for (int net = 0; net < size_of(part.toggles); ++net) {
    whole.toggles[net] += part.toggles[net];
  }
  Verdict& verdict = whole.verdict;
  verdict.results += part.verdict.results;
  verdict.mismatches += part.verdict.mismatches;
  if (!verdict.first_mismatch) {
    verdict.first_mismatch = part.verdict.first_mismatch;
  }
  verdict.errors.add(part.verdict.errors);
}

}  // namespace

std::uint64_t lead_in_blocks(const Architecture& design) {
  return design.contract.drain_cycles() / design.contract.cycles_per_block() + 3;
}

RunResult run_random_split(const Architecture& design, std::uint64_t seed, std::uint64_t vectors,
                           int jobs, Progress& progress) {
  // Stretches do not depend on `jobs`, so even floating-point sums come out the same.
  constexpr std::uint64_t kVectorsPerStretch = 1 << 20;
  constexpr std::uint64_t kStretchesAtOnce = 256;
  const std::uint64_t blocks = vectors / design.contract.vectors_per_block;
  const std::uint64_t length = kVectorsPerStretch / design.contract.vectors_per_block;
  RunResult whole;
  for (std::uint64_t first = 0; first < blocks; first += kStretchesAtOnce * length) {
    std::vector<RunResult> parts(std::min(kStretchesAtOnce, ceil_div(blocks - first, length)));
    for_each_index(size_of(parts), jobs, [&](int index) {
      const std::uint64_t from = first + index * length;
      parts[index] =
          run_stretch(design, seed, {from, std::min(blocks, from + length), blocks}, progress);
    });
    for (const RunResult& part : parts) {
      append(whole, part);
    }
  }
  return whole;
}

}  // namespace dctsim
