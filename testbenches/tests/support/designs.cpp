#include "testbenches/tests/support/designs.h"

#include <cmath>

namespace dctsim::test {
namespace {

std::vector<double> random_row(Dice& dice, int columns) {
  const int largest = dice.chance(0.6) ? 2 : 40;
  const int frac_bits = dice.between(0, 3);
  const bool all_negative = dice.chance(0.15);
  const double density = dice.chance(0.2) ? 0.15 : 0.9;
  std::vector<double> row(columns);
  for (double& entry : row) {
    const int numerator = dice.between(-largest, all_negative ? 0 : largest);
    entry = dice.chance(density) ? std::ldexp(numerator, -frac_bits) : 0;
  }
  return row;
}

void make_lean(DesignOptions& options, Dice& dice) {
  const auto some_shift = [&] {
    const int most = dice.chance(0.8) ? 5 : 24;
    return dice.chance(0.6) ? std::optional(dice.between(0, most)) : std::nullopt;
  };
  options.dims = dice.chance(0.7) ? 2 : 1;
  options.shift_middle = options.dims == 2 ? some_shift() : std::nullopt;
  options.shift_output = some_shift();
  options.rounding = dice.chance(0.5) ? "nearest" : "floor";
  options.buffer = options.dims == 2 && dice.chance(0.7) ? "addressed" : "shift";
  options.clock_gating = options.target == "osu018" && dice.chance(0.8);
}

void drain(std::vector<Cycle>& stimulus, const Architecture& design) {
  stimulus.insert(stimulus.end(), design.contract.drain_cycles(),
                  {Words(design.contract.lanes), false, false});
}

}  // namespace

DesignOptions named(const std::string& design, int width, int dims) {
  DesignOptions options;
  options.design = design;
  options.width = width;
  options.dims = dims;
  return options;
}

std::vector<std::vector<double>> random_matrix(Dice& dice) {
  const int columns = dice.between(2, 8);
  std::vector<std::vector<double>> rows;
  for (int left = dice.between(1, 8); left > 0; --left) {
    rows.push_back(!rows.empty() && dice.chance(0.1) ? rows.back() : random_row(dice, columns));
  }
  return rows;
}

DesignOptions random_options(Dice& dice) {
  DesignOptions options = named("random", dice.between(2, 32), dice.chance(0.3) ? 2 : 1);
  options.matrix = random_matrix(dice);
  options.unsigned_input = dice.chance(0.3);
  options.inverse = dice.chance(0.2);
  options.truncate = dice.chance(0.25);
  options.graph = dice.chance(0.2) ? "fewest" : "shallow";
  options.target = dice.chance(0.5) ? "virtex5" : "osu018";
  if (dice.chance(0.8)) {
    options.stages = dice.between(1, dice.chance(0.7) ? 6 : 20);
  }
  if (dice.chance(0.4)) {
    make_lean(options, dice);
  }
  return options;
}

std::vector<Cycle> rough_stimulus(const Architecture& design, Dice& dice, int cycles) {
  const Format& format = design.input_format();
  std::vector<Cycle> stimulus;
  int in_block = 0;
  int must_idle = 0;
  while (size_of(stimulus) < cycles) {
    const bool is_calm = size_of(stimulus) > cycles / 2;
    Cycle cycle{
        {}, must_idle-- <= 0 && (is_calm || dice.chance(0.75)), !is_calm && dice.chance(0.02)};
    for (int input = 0; input < design.contract.lanes; ++input) {
      const std::int64_t extreme = dice.chance(0.5) ? format.lowest() : format.highest();
      cycle.words.push_back(dice.chance(0.4) ? extreme : format.wrap(dice.bits()));
    }
    in_block = cycle.reset ? 0 : in_block + (cycle.valid ? 1 : 0);
    if (in_block == design.contract.beats_per_block()) {
      must_idle = design.contract.cycles_per_block() - in_block;
      in_block = 0;
    }
    stimulus.push_back(cycle);
  }
  drain(stimulus, design);
  return stimulus;
}

std::vector<Cycle> corner_stimulus(const Architecture& design) {
  const Format& format = design.input_format();
  std::vector<Cycle> stimulus(1U << design.inputs());
  for (int corner = 0; corner < size_of(stimulus); ++corner) {
    for (int input = 0; input < design.inputs(); ++input) {
      stimulus[corner].words.push_back((corner >> input) % 2 == 0 ? format.lowest()
                                                                  : format.highest());
    }
  }
  drain(stimulus, design);
  return stimulus;
}

}  // namespace dctsim::test
