#include "tools/study/estimate.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/support/fail.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

/// The cycles that drain the pipeline at the end are no part of a steady stream.
double core_cycles_per_block(const Architecture& design, const RunResult& run) {
  const double blocks = static_cast<double>(run.vectors) / design.vectors_per_block();
  const double stream_cycles = design.is_stream
                                   ? static_cast<double>(run.input_cycles)
                                   : static_cast<double>(run.cycles) - design.drain_cycles();
  return std::max<double>(design.cycles_per_block(), stream_cycles / std::max(blocks, 1.0));
}

/// An encoder takes no pixel while it finishes a frame. A run that stops inside one gets its share
/// of that time.
double encoder_cycles_per_block(const Architecture& design, const RunResult& run) {
  const double frame = design.encoder.value().frame.pixels();
  const auto pixels = static_cast<double>(std::max<std::uint64_t>(run.vectors, 1));
  const double unfinished = std::fmod(pixels, frame) / frame;
  const double cycles = static_cast<double>(run.cycles) + unfinished * design.latency_cycles();
  return cycles / pixels * jpeg::kPlaces;
}

int samples_per_block(const Architecture& design) {
  return design.vectors_per_block() * design.inputs();
}

/// Where a gap falls at a block's end, the block's own idle cycles pass within it.
double idle_cycles_per_block(const Architecture& design, Gap gap) {
  const int vectors = design.vectors_per_block();
  const double gaps = 1.0 * vectors / gap.every;
  const double gaps_at_its_end = 1.0 * std::gcd(vectors, gap.every) / gap.every;
  const int own = design.encoder ? 0 : design.idle_cycles();
  return gaps * gap.cycles - gaps_at_its_end * std::min(gap.cycles, own);
}

/// What may give a design more samples in a second; nothing if no pipeline is fast enough.
std::string remedy_for_rate(const Architecture& design, double pixel_rate, double pace) {
  if (highest_pixel_rate(deepest(design), pace) >= pixel_rate) {
    return "More --stages may reach it";
  }
  if (design.is_folded() && !design.encoder) {
    const Architecture parallel = deepest(design, design.inputs());
    if (highest_pixel_rate(parallel, steady_pace(parallel)) >= pixel_rate) {
      return "More --lanes may reach it";
    }
  }
  return "No depth of its pipeline reaches that";
}

}  // namespace

double steady_pace(const Architecture& design, Gap gap) {
  double cycles = design.cycles_per_block() + idle_cycles_per_block(design, gap);
  if (design.encoder) {
    cycles += 1.0 * design.latency_cycles() * jpeg::kPlaces / design.encoder->frame.pixels();
  }
  return samples_per_block(design) / cycles;
}

double pace_of_run(const Architecture& design, const RunResult& run) {
  return samples_per_block(design) /
         (design.encoder ? encoder_cycles_per_block : core_cycles_per_block)(design, run);
}

double highest_pixel_rate(const Architecture& design, double pace) {
  return 1000 * pace / in_ns(shortest_period(design.netlist, design.target.timing));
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
        pixel_rate, pixel_rate / pace, design.encoder ? " with the encoder's own waits" : "",
        std::floor(10 * fastest_mhz) / 10, design.target.name,
        std::floor(10 * fastest_mhz * pace) / 10, remedy_for_rate(design, pixel_rate, pace));
  }
  return period;
}

Estimate estimate(const Architecture& design, const RunResult& run,
                  std::optional<Picoseconds> clock_period) {
  Estimate result{cost_of(design.netlist, design.target, run.toggles, run.cycles)};
  const double cycles_per_block =
      (design.encoder ? encoder_cycles_per_block : core_cycles_per_block)(design, run);
  result.clock_period = clock_period.value_or(result.shortest_period);
  result.latency_ns = in_ns(design.latency_cycles() * result.clock_period);
  result.energy_pj_per_block = 1000 * result.total.dynamic_mw_per_mhz * cycles_per_block;
  result.energy_pj_per_sample = result.energy_pj_per_block / samples_per_block(design);
  result.duty = design.cycles_per_block() / cycles_per_block;
  result.blocks_per_s = 1e6 * result.clock_mhz() / cycles_per_block;
  result.samples_per_s = result.blocks_per_s * samples_per_block(design);
  if (design.is_2d()) {
    result.frames_per_s = result.blocks_per_s / blocks_in_1080p(design);
  }
  if (design.encoder && !design.target.is_fpga()) {
    result.memory_pj_per_pixel = memory_prices(design.target).pj_per_bit_accessed *
                                 memory_bits_per_pixel(*design.encoder, design.netlist);
  }
  return result;
}

int blocks_in_1080p(const Architecture& design) {
  const int side = design.options.inverse ? design.outputs() : design.inputs();
  return ceil_div(1920, side) * ceil_div(1080, side);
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
        "a {:.3f} ns clock is faster than the estimated limit of {:.3f} ns; the simulation does "
        "not model timing failures",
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
