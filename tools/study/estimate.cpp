#include "tools/study/estimate.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/support/fail.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

/// What a steady stream would spend on each block of a run. The cycles that drain a pipeline are no
/// part of that. The pause after a frame is, and a run that stops inside one gets its share.
double cycles_per_block_in(const RunResult& run, const Contract& contract) {
  const auto samples = static_cast<double>(run.vectors * contract.samples_per_input());
  auto cycles = static_cast<double>(run.cycles);
  if (contract.frame) {
    const double unfinished = std::fmod(samples / contract.frame->pixels(), 1);
    cycles += unfinished * contract.frame_pause_cycles;
  } else {
    cycles = contract.can_stall() ? static_cast<double>(run.input_cycles)
                                  : cycles - contract.drain_cycles();
  }
  const double blocks = samples > 0 ? samples / contract.samples_per_block() : 1;
  return std::max<double>(contract.cycles_per_block(), cycles / blocks);
}

/// What may give a design more samples in a second.
std::string remedy_for_rate(const Architecture& design, double pixel_rate, double pace) {
  if (highest_pixel_rate(deepest(design).architecture(), pace) >= pixel_rate) {
    return "More --stages may reach it";
  }
  if (design.options.lanes) {
    const Design widest = deepest(design, design.inputs());
    const Architecture& parallel = widest.architecture();
    if (highest_pixel_rate(parallel, steady_pace(parallel.contract)) >= pixel_rate) {
      return "More --lanes may reach it";
    }
  }
  return "No depth of its pipeline reaches that";
}

}  // namespace

double steady_pace(const Contract& contract, Gap gap) {
  // Where a gap falls at a block's end, the block's own pause passes within it.
  const double gaps = 1.0 * contract.vectors_per_block / gap.every;
  const double gaps_at_end = 1.0 * std::gcd(contract.vectors_per_block, gap.every) / gap.every;
  double cycles = contract.cycles_per_block() + gaps * gap.cycles -
                  gaps_at_end * std::min(gap.cycles, contract.pause_cycles);
  if (contract.frame) {
    const double pauses =
        contract.frame_pause_cycles + contract.frame->height * contract.line_pause_cycles;
    cycles += pauses * contract.samples_per_block() / contract.frame->pixels();
  }
  return contract.samples_per_block() / cycles;
}

double pace_of_run(const Contract& contract, const RunResult& run) {
  return contract.samples_per_block() / cycles_per_block_in(run, contract);
}

double highest_pixel_rate(const Architecture& design, double pace) {
  return pace * fmax_mhz(design);
}

Picoseconds period_for_rate(const Architecture& design, double pixel_rate, double pace,
                            double doubt) {
  const auto period = static_cast<Picoseconds>(1e6 * pace / pixel_rate);
  const Picoseconds shortest = shortest_period(design.netlist, design.target.timing);
  if (in_ns(period) < (1 - doubt) * in_ns(shortest)) {
    const double fastest_mhz = 1000 / in_ns(shortest);
    fail(
        "--pixel-rate {} needs a clock of {:.1f} MHz{}, and this design reaches {:.1f} MHz on {}, "
        "by its estimate, which is a rate of {:.1f}. {}",
        pixel_rate, pixel_rate / pace, design.contract.frame ? " with the encoder's own waits" : "",
        std::floor(10 * fastest_mhz) / 10, design.target.name,
        std::floor(10 * fastest_mhz * pace) / 10, remedy_for_rate(design, pixel_rate, pace));
  }
  return period;
}

Estimate estimate(const Architecture& design, const RunResult& run,
                  std::optional<Picoseconds> clock_period) {
  Estimate result{cost_of(design.netlist, design.target, run.toggles, run.cycles)};
  const Contract& contract = design.contract;
  const double cycles_per_block = cycles_per_block_in(run, contract);
  result.clock_period = clock_period.value_or(result.shortest_period);
  result.latency_ns = in_ns(contract.latency_cycles * result.clock_period);
  result.energy_pj_per_block = 1000 * result.total.dynamic_mw_per_mhz * cycles_per_block;
  result.energy_pj_per_sample = result.energy_pj_per_block / contract.samples_per_block();
  result.duty = contract.cycles_per_block() / cycles_per_block;
  result.blocks_per_s = 1e6 * result.clock_mhz() / cycles_per_block;
  result.samples_per_s = result.blocks_per_s * contract.samples_per_block();
  if (contract.memory_bits_per_sample > 0 && !design.target.is_fpga()) {
    result.memory_pj_per_pixel =
        memory_prices(design.target).pj_per_bit_accessed * contract.memory_bits_per_sample;
  }
  return result;
}

double frames_in(const Architecture& design, double blocks, const FrameSize& frame) {
  if (design.contract.frame) {
    return blocks / (1.0 * frame.pixels() / design.contract.samples_per_block());
  }
  const int side = design.options.inverse ? design.outputs() : design.inputs();
  return blocks / (ceil_div(frame.width, side) * ceil_div(frame.height, side));
}

bool fits(const Target& target, const Cost& cost) {
  return std::all_of(target.capacity.begin(), target.capacity.end(), [&](const auto& resource) {
    return cost.use_of(resource.first) <= resource.second;
  });
}

std::vector<std::string> warnings_about(const Target& target, const Estimate& estimate) {
  std::vector<std::string> warnings;
  if (estimate.clock_period < estimate.shortest_period) {
    warnings.push_back(fmt::format(
        "a {:.3f} ns clock is faster than the estimated limit of {:.3f} ns; the RTL still "
        "gives the right words, and 'dctsim synth --clock-ns' shows what gates give",
        in_ns(estimate.clock_period), in_ns(estimate.shortest_period)));
  }
  for (const auto& [resource, capacity] : target.capacity) {
    if (const double used = estimate.use_of(resource); used > capacity) {
      warnings.push_back(fmt::format(
          "the design does not fit the part: it needs {:.0f} {}, and the part has only {:.0f}",
          used, replaced(replaced(resource, "_", " "), "rams", "RAMs"), capacity));
    }
  }
  return warnings;
}

}  // namespace dctsim
