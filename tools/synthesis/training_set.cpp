#include "tools/synthesis/training_set.h"

#include <fmt/core.h>
#include <array>
#include <cmath>

#include "models/support/dice.h"
#include "models/support/lists.h"
#include "models/support/text.h"
#include "models/transform/real_matrix.h"
#include "tools/pictures/test_picture.h"

namespace dctsim {
namespace {

constexpr std::uint64_t kVectorsPerInput = 24;

/// The first rows of a DCT, scaled and rounded coarsely, with a few entries changed.
RealMatrix dct_like_matrix(Dice& dice, bool is_small) {
  const int size = is_small ? dice.between(4, 7) : dice.between(5, 9);
  const double gain = std::sqrt(size / 2.0) * (dice.chance(0.7) ? 1.1 : dice.between(2, 12));
  const int frac_bits = dice.between(0, 1);
  RealMatrix rows(dice.between(3, std::min(size, gain > 5 ? 4 : 7)));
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

/// Rows of 1, -1 and a few 0 that mirror about their middle, as those of published transforms do.
RealMatrix butterfly_matrix(Dice& dice) {
  constexpr int kSize = 8;
  RealMatrix rows(dice.between(4, 6), std::vector<double>(kSize, 1));
  for (int row = 1; row < size_of(rows); ++row) {
    for (int column = 0; column < kSize / 2; ++column) {
      const double entry = column > 0 && dice.chance(0.25) ? 0 : 2 * dice.between(0, 1) - 1;
      rows[row][column] = entry;
      rows[row][kSize - 1 - column] = row % 2 == 0 ? entry : -entry;
    }
  }
  return rows;
}

RealMatrix mixed_matrix(int index, const DesignSpec& options, Dice& dice) {
  return index % 2 == 0 ? butterfly_matrix(dice) : dct_like_matrix(dice, options.dims == 2);
}

/// Every fourth design is 2-D.
DesignSpec parallel_options(int index, Dice& dice) {
  constexpr std::array kWidths = {4, 6, 8, 8, 10, 12, 14, 16, 20, 24};
  DesignSpec options;
  options.dims = index % 4 == 3 ? 2 : 1;
  options.width = kWidths[dice.between(0, options.dims == 2 ? 5 : 9)];
  options.unsigned_input = dice.chance(0.1);
  options.inverse = dice.chance(0.1);
  options.truncate = dice.chance(0.15);
  options.graph = dice.chance(0.2) ? GraphKind::kFewest : GraphKind::kShallow;
  return options;
}

/// Most of these designs have an addressed buffer and clock gates, and drop bits.
DesignSpec lean_options(int index, bool can_gate, Dice& dice) {
  DesignSpec options;
  options.dims = 2;
  options.width = dice.between(4, 9);
  options.buffer = index % 4 == 3 ? BufferKind::kShift : BufferKind::kAddressed;
  options.clock_gating = can_gate && index % 5 != 4;
  options.rounding = dice.chance(0.4) ? Rounding::kNearest : Rounding::kFloor;
  options.shift_middle = dice.chance(0.8) ? std::optional(dice.between(0, 3)) : std::nullopt;
  options.shift_output = dice.chance(0.8) ? std::optional(dice.between(0, 3)) : std::nullopt;
  return options;
}

/// Here `lanes` is 1, 2 or 3. case_of() replaces it with that divisor of the columns, counting from
/// the smallest.
DesignSpec folded_options(int index, bool can_gate, Dice& dice) {
  DesignSpec options = lean_options(index, false, dice);
  options.buffer = BufferKind::kShift;
  options.dims = index % 3 == 2 ? 2 : 1;
  options.shift_middle = options.dims == 2 ? options.shift_middle : std::nullopt;
  options.width = dice.between(5, options.dims == 2 ? 9 : 16);
  options.clock_gating = dice.chance(0.35) && can_gate;
  options.lanes = std::max(1, dice.between(-1, options.dims == 2 ? 2 : 3));
  return options;
}

/// Every fifth design is folded. Each network meets each of the three sorts of depth in turn.
DesignSpec built_options(int index, const Target& target, AdderKind kind, Dice& dice) {
  constexpr std::array kNetworks = {AdderKind::kRipple, AdderKind::kBrentKung, AdderKind::kSklansky,
                                    AdderKind::kKoggeStone};
  // Placing and routing wider networks takes minutes.
  constexpr int kWidestOnFpga = 12;
  DesignSpec options = index % 5 == 4 ? folded_options(0, false, dice) : parallel_options(0, dice);
  options.adder = has_carry_network(kind) ? kNetworks[index % kNetworks.size()] : kind;
  options.width = target.is_fpga() ? std::min(options.width, kWidestOnFpga) : options.width;
  return options;
}

/// The first rows of a DCT, rounded to a few bits, but close enough for a JPEG decoder.
RealMatrix encoder_matrix(Dice& dice) {
  const double gain = dice.chance(0.7) ? 2.2 + 0.5 * dice.between(0, 3) : dice.between(6, 14);
  RealMatrix rows(dice.between(3, 6));
  for (int row = 0; row < size_of(rows); ++row) {
    for (int column = 0; column < 8; ++column) {
      rows[row].push_back(std::round(gain * dct_entry(8, row, column)));
    }
  }
  return rows;
}

/// Frames are small, since gate-level simulation is slow. The strip of 8 lines still needs a large
/// memory.
TrainingCase encoder_case(int index, DesignSpec options, const Target& target, bool can_gate,
                          Dice& dice) {
  options.encoder = index % 4 == 3 ? EncoderKind::kColour : EncoderKind::kGrey;
  options.quantiser = index % 3 == 1 ? QuantiserKind::kMultiply : QuantiserKind::kShift;
  options.frame = FrameSize{16 * dice.between(4, 10), 32};
  options.quality = dice.between(25, 80);
  options.clock_gating = can_gate && index % 3 == 2;
  options.mapping = target.mapping;
  return {build_design(options, derive_algorithm(options), target), {}};
}

/// The list is fixed here, so that a new design in the catalogue changes no reported error.
std::string held_out_name(int index) {
  static const std::vector<std::string> names = words_in(
      "pruned-lodct pruned-mrdct sdct bas2008 bas2009 bas2013 rdct mrdct lodct t4 t5 t6 h264");
  return names[index % names.size()];
}

/// A third of the designs chain adders within a stage, a third have a register after each adder,
/// and a third have cut carry chains.
int stages_for(int index, int depth, Dice& dice) {
  if (index % 3 == 0) {
    return dice.between(1, std::max(1, depth - 1));
  }
  return index % 3 == 1 ? depth : depth + dice.between(1, dice.chance(0.7) ? 5 : 12);
}

TrainingCase case_of(int index, DesignSpec options, const Target& target, Dice& dice) {
  static const auto picture = std::make_shared<GreyImage>(test_picture());
  const Algorithm algorithm = derive_algorithm(options);
  const int columns = algorithm.matrix.columns();
  options.mapping = target.mapping;
  options.stages = stages_for(index, algorithm.graph.depth(), dice);
  Workload workload;
  workload.vectors = kVectorsPerInput * columns;
  if (options.lanes) {
    const std::vector<int> divisors = divisors_of(columns);
    options.lanes = divisors[std::min(*options.lanes, size_of(divisors) - 1) - 1];
    options.stages = 1 + index % 5 / 2;
    workload.vectors = kVectorsPerInput * columns / 3;
  }
  workload.images.assign(dice.between(0, 1), picture);
  return {build_design(options, algorithm, target), workload};
}

TrainingCase generated_case(int index, DesignSpec options, RealMatrix matrix, const Target& target,
                            Dice& dice) {
  options.design = "training";
  options.matrix = std::move(matrix);
  return case_of(index, std::move(options), target, dice);
}

TrainingCase held_out_case(int index, DesignSpec options, const Target& target, Dice& dice) {
  options.design = held_out_name(index);
  // 2-D cores are pruned, since whole ones would take most of the time.
  options.keep = options.dims == 2 ? std::optional(dice.between(3, 4)) : std::nullopt;
  return case_of(index, std::move(options), target, dice);
}

/// The cases that `make(index, dice)` gives, all drawn from one random sequence.
template <typename Make>
std::vector<TrainingCase> seeded_cases(int count, std::uint64_t seed, Make make) {
  Dice dice(seed);
  std::vector<TrainingCase> cases;
  cases.reserve(count);
  for (int index = 0; index < count; ++index) {
    cases.push_back(make(index, dice));
  }
  return cases;
}

}  // namespace

Timing nominal_timing(Mapping mapping) {
  Timing timing;
  timing.clock_to_output = 400;
  timing.wire_per_load = 20;
  timing.operand_to_sum = 250;
  timing.operand_to_carry = 150;
  timing.carry_to_carry = 130;
  timing.carry_to_sum = 130;
  timing.logic_level = 100;
  timing.control_per_load = 8;
  timing.looks_ahead = mapping == Mapping::kSpeed;
  return timing;
}

std::vector<TrainingCase> training_set(int count, Mapping mapping) {
  Target nominal;
  nominal.mapping = mapping;
  nominal.timing = nominal_timing(mapping);
  return seeded_cases(count, 2024, [&](int index, Dice& dice) {
    const DesignSpec options = parallel_options(index, dice);
    return generated_case(index, options, dct_like_matrix(dice, options.dims == 2), nominal, dice);
  });
}

std::vector<TrainingCase> scheduled_set(int count, const Target& target) {
  return seeded_cases(count, 2025, [&](int index, Dice& dice) {
    const DesignSpec options = parallel_options(0, dice);
    return generated_case(index % 2 == 0 ? 2 : index, options, butterfly_matrix(dice), target,
                          dice);
  });
}

std::vector<TrainingCase> lean_set(int count, const Target& target, bool can_gate) {
  return seeded_cases(count, 2027, [&](int index, Dice& dice) {
    const DesignSpec options = lean_options(index, can_gate, dice);
    return generated_case(index, options, mixed_matrix(index, options, dice), target, dice);
  });
}

std::vector<TrainingCase> held_out_set(int count, const Target& target, bool can_gate) {
  return seeded_cases(count, 2026, [&](int index, Dice& dice) {
    const bool is_lean = index >= count - count / 5;
    const DesignSpec options =
        is_lean ? lean_options(index, can_gate, dice) : parallel_options(index, dice);
    return held_out_case(index, options, target, dice);
  });
}

std::vector<TrainingCase> folded_set(int count, const Target& target, bool can_gate) {
  return seeded_cases(count, 2028, [&](int index, Dice& dice) {
    const DesignSpec options = folded_options(index, can_gate, dice);
    return generated_case(index, options, mixed_matrix(index, options, dice), target, dice);
  });
}

std::vector<TrainingCase> held_out_folded_set(int count, const Target& target, bool can_gate) {
  return seeded_cases(count, 2029, [&](int index, Dice& dice) {
    return held_out_case(index, folded_options(index, can_gate, dice), target, dice);
  });
}

std::vector<TrainingCase> encoder_set(int count, const Target& target, bool can_gate) {
  return seeded_cases(count, 2030, [&](int index, Dice& dice) {
    return encoder_case(index, {"training", encoder_matrix(dice)}, target, can_gate, dice);
  });
}

std::vector<TrainingCase> held_out_encoder_set(int count, const Target& target, bool can_gate) {
  const std::vector<std::string> names = words_in("pruned-lodct h264 rdct");
  return seeded_cases(count, 2031, [&](int index, Dice& dice) {
    DesignSpec options{names[index % names.size()]};
    options.keep = index % 3 == 1 ? 5 : 4;
    return encoder_case(index, options, target, can_gate, dice);
  });
}

std::vector<TrainingCase> built_set(BuiltSet set, int count, const Target& target, AdderKind kind) {
  return seeded_cases(count, 2032 + static_cast<int>(set), [&](int index, Dice& dice) {
    const DesignSpec options = built_options(index, target, kind, dice);
    if (set == BuiltSet::kHeldOut) {
      return held_out_case(index, options, target, dice);
    }
    RealMatrix matrix = dice.chance(0.5) ? butterfly_matrix(dice) : dct_like_matrix(dice, true);
    return generated_case(set == BuiltSet::kCut ? 2 : index, options, std::move(matrix), target,
                          dice);
  });
}

}  // namespace dctsim
