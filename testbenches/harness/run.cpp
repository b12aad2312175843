#include "testbenches/harness/run.h"

#include "models/engines/simd/simd_engine.h"

namespace dctsim {

std::uint64_t RunResult::total_toggles(const Netlist& netlist) const {
  std::uint64_t total = 0;
  for (NetId net = 0; net < size_of(toggles); ++net) {
    total += netlist[net].is_anonymous ? 0 : toggles[net];
  }
  return total;
}

std::size_t RunResult::largest_file_bytes() const {
  std::size_t largest = 0;
  for (const std::string& file : files) {
    largest = std::max(largest, file.size());
  }
  return largest;
}

BatchShape batch_shape(const Architecture& design) {
  constexpr int kBytesPerNet = 4096;
  if (design.contract.can_stall()) {
    // A handshake's outcome decides the next cycle's inputs.
    return {Lane::k64, 1};
  }
  const Lane lane =
      lane_for(std::max(SimdEngine::lane_bits(design.netlist), Scoreboard::lane_bits(design)));
  return {lane, kBytesPerNet / static_cast<int>(lane)};
}

RunResult run_checked(const Architecture& design, Engine& engine, Stimulus& stimulus,
                      const Observer& observer) {
  const BatchShape shape = batch_shape(design);
  Batch inputs(shape, design.contract.lanes);
  Batch outputs(shape, design.outputs());
  Scoreboard scoreboard(design, shape);
  std::uint64_t cycles = 0;
  while (stimulus.fill(inputs)) {
    engine.run(inputs, outputs);
    scoreboard.check(inputs, outputs);
    if (observer) {
      observer(inputs, outputs);
    }
    cycles += inputs.cycles;
  }
  return {stimulus.vectors(), cycles, scoreboard.verdict(), engine.toggles()};
}

}  // namespace dctsim
