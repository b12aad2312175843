#include "testbenches/harness/window_tracer.h"

#include "testbenches/harness/split_run.h"
#include "testbenches/stimulus/random_source.h"

namespace dctsim {
namespace {

/// Enough for the lead-in, for the wait for an even block, and for the drain at the end.
std::uint64_t cycles_ahead(const Architecture& design, Gap gap) {
  const std::uint64_t blocks = lead_in_blocks(design) + 3;
  const std::uint64_t gaps = blocks * design.contract.vectors_per_block / gap.every + 2;
  return blocks * design.contract.cycles_per_block() + gaps * gap.cycles +
         design.contract.drain_cycles();
}

}  // namespace

WindowTracer::WindowTracer(const Design& design, Picoseconds clock_period,
                           const WaveformRequest& request, Gap gap)
    : design_(design.architecture()),
      request_(request),
      engine_(design, clock_period, request),
      outputs_(batch_shape(design_), design_.outputs()),
      earliest_cycle_(request.first_cycle -
                      std::min(request.first_cycle, cycles_ahead(design_, gap))) {}

/// Once a core has drained, more idle cycles change nothing.
bool WindowTracer::is_needed(const Batch& inputs, int at, std::uint64_t vector) {
  const std::uint64_t cycle = cycle_ + at;
  if (!reached_ && cycle >= earliest_cycle_ && inputs.is_valid(at) &&
      vector % (std::uint64_t{2} * design_.contract.vectors_per_block) == 0) {
    reached_ = 0;
  }
  idle_cycles_ = inputs.is_valid(at) ? 0 : idle_cycles_ + 1;
  const bool is_at_rest =
      idle_cycles_ > design_.contract.drain_cycles() + 2 && cycle < request_.first_cycle;
  return reached_ && !is_at_rest && cycle <= request_.last_cycle;
}

void WindowTracer::take(const Batch& inputs, std::uint64_t vectors) {
  const bool is_near = cycle_ + inputs.cycles > earliest_cycle_ && cycle_ <= request_.last_cycle;
  for (int at = 0; is_near && at < inputs.cycles; ++at) {
    if (is_needed(inputs, at, vectors_)) {
      engine_.skip(cycle_ + at - reached_.value_or(0));
      engine_.run_part(inputs, outputs_, at, at + 1);
      reached_ = cycle_ + at + 1;
    }
    vectors_ += inputs.is_valid(at) ? 1 : 0;
  }
  cycle_ += inputs.cycles;
  vectors_ = vectors;
}

void WindowTracer::take_random(std::uint64_t seed, std::uint64_t vectors) {
  const std::uint64_t block = earliest_cycle_ / design_.contract.cycles_per_block();
  const std::uint64_t first = block * design_.contract.vectors_per_block;
  if (first >= vectors) {
    return;
  }
  cycle_ = block * design_.contract.cycles_per_block();
  vectors_ = first;
  RandomSource source(design_.input_format(), seed, vectors, first);
  Stimulus stimulus(source, design_);
  Batch inputs(batch_shape(design_), design_.inputs());
  while (cycle_ <= request_.last_cycle && stimulus.fill(inputs)) {
    take(inputs, first + stimulus.vectors());
  }
}

}  // namespace dctsim
