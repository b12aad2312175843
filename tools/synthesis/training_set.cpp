#include "tools/synthesis/training_set.h"

#include <array>
#include <cmath>

#include "models/support/dice.h"
#include "tools/image/test_picture.h"

namespace dctsim {
namespace {

constexpr int kCases = 96;
constexpr std::uint64_t kVectorsPerInput = 30;

/// The first rows of a DCT, scaled and rounded coarsely, with a few entries changed.
std::vector<std::vector<double>> dct_like_matrix(Dice& dice, bool is_small) {
  const int size = is_small ? dice.between(4, 6) : dice.between(5, 9);
  const double gain = std::sqrt(size / 2.0) * (dice.chance(0.7) ? 1.1 : dice.between(2, 12));
  const int frac_bits = dice.between(0, 1);
  std::vector<std::vector<double>> rows(dice.between(3, std::min(size, gain > 5 ? 4 : 7)));
  for (int row = 0; row < size_of(rows); ++row) {
    for (int column = 0; column < size; ++column) {
      const double entry = std::round(std::ldexp(gain * dct_entry(size, row, column), frac_bits));
      rows[row].push_back(std::ldexp(entry, -frac_bits));
    }
  }
  if (size == 8 || dice.chance(0.2)) {
    rows.back()[dice.between(0, size - 1)] += 3;
  }
  return rows;
}

DesignOptions options_for(int index, Dice& dice) {
  constexpr std::array kWidths = {4, 5, 6, 8, 8, 10, 12, 14, 16, 20, 24};
  DesignOptions options;
  options.design = "training";
  options.dims = index % 5 == 4 ? 2 : 1;
  options.matrix = dct_like_matrix(dice, options.dims == 2);
  options.width = kWidths[dice.between(0, options.dims == 2 ? 7 : 10)];
  options.unsigned_input = dice.chance(0.1);
  options.inverse = dice.chance(0.1);
  options.truncate = dice.chance(0.15);
  return options;
}

/// A third each: adders in chains, a register after each adder, and cut carry chains.
int stages_for(int index, int depth, Dice& dice) {
  if (index % 3 == 0) {
    return dice.between(1, std::max(1, depth - 1));
  }
  return index % 3 == 1 ? depth : depth + dice.between(1, dice.chance(0.7) ? 5 : 12);
}

}  // namespace

Timing nominal_timing() {
  Timing timing;
  timing.clock_to_output = 400;
  timing.wire_per_load = 20;
  timing.operand_to_sum = 250;
  timing.operand_to_carry = 150;
  timing.carry_to_carry = 130;
  timing.carry_to_sum = 130;
  timing.logic_level = 100;
  timing.control_per_load = 8;
  return timing;
}

std::vector<TrainingCase> training_set() {
  Target nominal;
  nominal.timing = nominal_timing();
  const auto picture = std::make_shared<GreyImage>(test_picture());
  Dice dice(2024);
  std::vector<TrainingCase> cases;
  for (int index = 0; index < kCases; ++index) {
    DesignOptions options = options_for(index, dice);
    const Algorithm algorithm = derive_algorithm(options);
    options.stages = stages_for(index, algorithm.graph.depth(), dice);
    Workload workload;
    workload.vectors = kVectorsPerInput * algorithm.matrix.columns();
    workload.images.assign(index % 2, picture);
    cases.push_back(
        {Design(std::make_shared<Architecture>(build_architecture(options, algorithm, nominal))),
         workload});
  }
  return cases;
}

}  // namespace dctsim
