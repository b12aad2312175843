#include "testbenches/stimulus/stimulus.h"

#include <algorithm>

namespace dctsim {

Stimulus::Stimulus(VectorSource& source, const Architecture& design, Gap gap)
    : source_(source, design.inputs(), design.contract.lanes),
      beats_per_vector_(design.contract.beats_per_vector()),
      drain_cycles_(design.contract.drain_cycles()),
      held_(design.contract.lanes) {
  // A block with more results than vectors needs time for them to leave.
  const Gap pace{design.contract.vectors_per_block, design.contract.pause_cycles};
  for (const Gap wanted : {gap, pace}) {
    if (wanted.cycles > 0) {
      gaps_.push_back({wanted.every * beats_per_vector_, wanted.cycles});
    }
  }
}

bool Stimulus::fill(Batch& batch, int most) {
  batch.cycles = 0;
  while (batch.cycles < most && (idle_due_ > 0 || !is_exhausted_)) {
    if (idle_due_ > 0) {
      add_idle_cycles(batch, most - batch.cycles);
    } else {
      add_beats(batch, most - batch.cycles);
    }
  }
  return batch.cycles > 0;
}

void Stimulus::add_beats(Batch& batch, int most) {
  for (const Gap gap : gaps_) {
    most = std::min(most, gap.every - static_cast<int>(beats_ % gap.every));
  }
  const int count = source_.read(batch.words, batch.cycles, most);
  batch.flags.fill(Batch::kValid, batch.cycles, count, 1);
  batch.cycles += count;
  beats_ += count;
  if (count > 0) {
    idle_so_far_ = 0;
    for (int input = 0; input < size_of(held_); ++input) {
      held_[input] = batch.words.get(input, batch.cycles - 1);
    }
  }
  is_exhausted_ = count < most || beats_ == source_.size();
  if (is_exhausted_) {
    idle_due_ = std::max(0, drain_cycles_ - idle_so_far_);
    return;
  }
  for (const Gap gap : gaps_) {
    idle_due_ = std::max(idle_due_, beats_ % gap.every == 0 ? gap.cycles : 0);
  }
}

void Stimulus::add_idle_cycles(Batch& batch, int most) {
  const int count = std::min(most, idle_due_);
  batch.flags.fill(Batch::kValid, batch.cycles, count, 0);
  for (int input = 0; input < size_of(held_); ++input) {
    batch.words.fill(input, batch.cycles, count, held_[input]);
  }
  batch.cycles += count;
  idle_due_ -= count;
  idle_so_far_ += count;
}

}  // namespace dctsim
