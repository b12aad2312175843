#include "testbenches/scoreboard/scoreboard.h"

#include <algorithm>
#include <cmath>

namespace dctsim {
namespace {

/// The exact product that a Predictor gives for an output is in units of 2 to minus this power.
int exact_frac_bits(const Architecture& design, int output) {
  const Matrix& matrix = design.matrix();
  return (design.is_2d() ? matrix.frac_bits() : 0) + matrix.row_frac_bits(output) +
         design.options.total_shift();
}

}  // namespace

Scoreboard::Scoreboard(const Architecture& design, BatchShape shape, std::uint64_t first_cycle)
    : design_(design),
      kernels_(simd::kernels_for(shape.lane)),
      first_cycle_(first_cycle),
      promised_(design, shape, Arithmetic::kPromised) {
  if (design.contract.beats_per_vector() > 1) {
    gatherer_.emplace(shape, design.inputs());
  }
  if (design.options.truncate && lane_bits(design) > 64) {
    wide_checker_.emplace(design, verdict_);
  } else if (design.options.truncate) {
    exact_.emplace(design, shape, Arithmetic::kExact);
  }
}

int Scoreboard::lane_bits(const Architecture& design) {
  const int promised = BatchTransform::lane_bits(design, Arithmetic::kPromised);
  if (!design.options.truncate) {
    return promised;
  }
  const int error_bits = bit_length(static_cast<Wide>(design.contract.error_bound)) + 2 +
                         design.options.dims * design.matrix().frac_bits() +
                         design.options.total_shift();
  return std::max({promised, error_bits, BatchTransform::lane_bits(design, Arithmetic::kExact)});
}

void Scoreboard::check(const Batch& inputs, const Batch& outputs) {
  promised_.predict(gatherer_ ? gatherer_->gather(inputs) : inputs);
  if (exact_) {
    exact_->predict(inputs);
  }
  check_valid(outputs);
  if (wide_checker_) {
    check_in_order(*wide_checker_, inputs, outputs);
  }
  for (int output = 0; !wide_checker_ && output < design_.outputs(); ++output) {
    const bool is_within_bound = !exact_ || tally_errors(*exact_, outputs, output);
    if (!is_within_bound || kernels_.differ(promised_.words().at(output), outputs.words.at(output),
                                            promised_.is_due().at(0), outputs.cycles)) {
      find_wrong_words(outputs, output);
    }
  }
  verdict_.results += kernels_.total(outputs.flags.at(Batch::kValid), outputs.cycles);
  first_cycle_ += inputs.cycles;
}

void Scoreboard::check_valid(const Batch& outputs) {
  const Stream& is_due = promised_.is_due();
  if (!kernels_.differ(is_due.at(0), outputs.flags.at(Batch::kValid), nullptr, outputs.cycles)) {
    return;
  }
  for (int cycle = 0; cycle < outputs.cycles; ++cycle) {
    const std::int64_t due = is_due.get(0, cycle);
    const std::int64_t found = outputs.flags.get(Batch::kValid, cycle);
    if (due != found && verdict_.count_mismatch(first_cycle_ + cycle)) {
      verdict_.first_mismatch = {first_cycle_ + cycle, "out_valid", std::to_string(due),
                                 std::to_string(found)};
    }
  }
}

/// Returns whether all are within the bound.
bool Scoreboard::tally_errors(const Predictor& exact, const Batch& outputs, int output) {
  const int frac_bits = exact_frac_bits(design_, output);
  const void* const is_due = exact.is_due().at(0);
  const simd::Gaps gaps = kernels_.gaps(outputs.words.at(output), frac_bits,
                                        exact.words().at(output), is_due, outputs.cycles);
  const double unit = std::ldexp(1, -frac_bits);
  verdict_.errors.add({static_cast<std::uint64_t>(kernels_.total(is_due, outputs.cycles)),
                       gaps.sum * unit, gaps.sum_of_squares * unit * unit, gaps.widest * unit});
  return gaps.widest * unit <= design_.contract.error_bound;
}

void Scoreboard::find_wrong_words(const Batch& outputs, int output) {
  const int frac_bits = exact_frac_bits(design_, output);
  for (int cycle = 0; cycle < outputs.cycles; ++cycle) {
    if (promised_.is_due().get(0, cycle) == 0) {
      continue;
    }
    WordCheck check{outputs.words.get(output, cycle), promised_.words().get(output, cycle)};
    if (exact_) {
      const Wide exact = exact_->words().get(output, cycle);
      check.exact = std::ldexp(static_cast<double>(exact), -frac_bits);
      check.error =
          std::ldexp(static_cast<double>(shifted_wide(check.found, frac_bits) - exact), -frac_bits);
    }
    check.judge(design_, output, first_cycle_ + cycle, verdict_);
  }
}

void Scoreboard::check_in_order(ResultChecker& checker, const Batch& inputs, const Batch& outputs) {
  for (int cycle = 0; cycle < inputs.cycles; ++cycle) {
    if (promised_.is_due().get(0, cycle) != 0) {
      checker.check_result(outputs.words.column(cycle), first_cycle_ + cycle);
    }
    if (inputs.is_reset(cycle)) {
      checker.reset();
    } else if (inputs.is_valid(cycle)) {
      checker.accept_vector(inputs.words.column(cycle));
    }
  }
}

}  // namespace dctsim
