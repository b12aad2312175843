#include "models/blocks/jpeg/byte_budget.h"

#include <algorithm>
#include <cmath>

#include "models/blocks/jpeg/parts.h"
#include "models/support/fail.h"

namespace dctsim::jpeg {
namespace {

/// The share of the spare bytes that a frame may spend at once, where its top is busy.
constexpr double kHeadStart = 0.25;
/// What a photograph's DC adds to an empty block, in bits: on average, and in its busy parts.
constexpr double kUsualDcBits = 6;
constexpr double kBusyDcBits = 10;
/// Bounds the bits that wait in the packer, the padding of the last byte, their stuffing, and how
/// far the bytes around markers can lie from their mean share.
constexpr int kMarginBits = 96;
/// A photograph's bytes go as a power of its steps, between these two.
constexpr double kLeastGrowth = 0.25;
constexpr double kMostGrowth = 1;

/// A file whose blocks have no AC and repeat their DC.
struct EmptyFile {
  explicit EmptyFile(const EncoderPlan& plan) {
    int group_bits = 0;
    for (const int plane : plan.planes_of_group()) {
      const Codes& codes = plan.components[std::min(plane, 1)].codes;
      group_bits += codes.dc.code_of(0).length + codes.ac.code_of(kEndOfBlock).length;
    }
    const bool may_stuff = plan.components.back().codes.ac.code_of(kEndOfBlock).bits % 2 == 1;
    // The last byte of the header, and of each restart marker, goes through the packer.
    fixed_bytes = size_of(plan.header().bytes()) - 2 + size_of(kEndOfImage);
    for (int left = plan.groups(); left > 0; left -= plan.groups_in_interval()) {
      const int groups = std::min(left, plan.groups_in_interval());
      scan_bytes += 1 + ceil_div(groups * group_bits, 8) + (may_stuff ? 1 : 0);
      ++fixed_bytes;
    }
  }

  int scan_bytes = 0;
  int fixed_bytes = 0;
};

/// The most bits of a code and its level, for the sizes of a level up to `largest`.
int longest_field(const HuffmanTable& codes, int run, int least_size, int largest) {
  int longest = 0;
  for (int size = least_size; size <= bit_length(largest); ++size) {
    longest = std::max(longest, codes.code_of(16 * run + size).length + size);
  }
  return longest;
}

int longest_ac(const EncoderPlan& plan, const EncoderPlan::Component& component) {
  const HuffmanTable& codes = component.codes.ac;
  std::vector<int> after_run(kPlaces);
  for (int run = 0; run < kPlaces; ++run) {
    after_run[run] = run / 16 * codes.code_of(kSixteenZeros).length +
                     longest_field(codes, run % 16, 1, plan.largest_ac);
  }
  const std::vector<int> positions = kept_positions(component.rows);
  // For each kept level, the most bits up to it, if it is not zero.
  std::vector<int> up_to(positions.size());
  for (int rank = 1; rank < size_of(positions); ++rank) {
    for (int before = 0; before < rank; ++before) {
      const int run = positions[rank] - positions[before] - 1;
      up_to[rank] = std::max(up_to[rank], up_to[before] + after_run[run]);
    }
  }
  return *std::max_element(up_to.begin(), up_to.end());
}

/// The bits that a block must have in hand for its DC, and the further ones for its AC.
struct Reserve {
  explicit Reserve(const EncoderPlan& plan) {
    for (const EncoderPlan::Component& component : plan.components) {
      const Codes& codes = component.codes;
      const int longest = longest_field(codes.dc, 0, 0, plan.largest_dc_difference) +
                          codes.ac.code_of(kEndOfBlock).length;
      dc = std::max(dc, 2.0 * longest + kMarginBits);
      ac = std::max(ac, 2.0 * longest_ac(plan, component));
    }
  }

  double dc = 0;
  double ac = 0;
};

/// Rounded up to three bits, which is all that a comparison then reads.
std::int64_t coarse(double value) {
  const auto whole = static_cast<std::int64_t>(std::ceil(value));
  const std::int64_t unit = std::int64_t{1} << std::max(0, bit_length(whole) - 3);
  return ceil_div(whole, unit) * unit;
}

void plan_credit(const EncoderPlan& plan, double all_bits, double empty_bits, ByteBudget& budget) {
  const double blocks = plan.blocks();
  const double spare = all_bits - empty_bits;
  Reserve reserve(plan);
  // Where DC alone can run ahead, AC must leave something for it.
  reserve.ac += std::clamp((kBusyDcBits * blocks - spare) / 16, 0.0, spare / 4);
  const double to_spread = (1 - kHeadStart) * std::max(spare / 2, spare - reserve.dc - reserve.ac);
  // A unit is a byte or less, and resolves a sixteenth of what each block gets of that.
  const int fraction_bits = std::clamp(4 - std::ilogb(to_spread / blocks + 1e-3), -3, 8);
  const double units_per_bit = std::ldexp(1, fraction_bits);

  const auto pace_with = [&](double spread) {
    const double allowance = std::ceil((empty_bits + spread) / blocks * units_per_bit);
    const double credit = std::floor((all_bits - reserve.dc) * units_per_bit) - allowance * blocks;
    return ByteBudget::Pace{std::llround(credit), std::llround(allowance)};
  };
  budget.paces = {pace_with(to_spread), pace_with(std::min(to_spread, kUsualDcBits * blocks)),
                  pace_with(0)};
  budget.byte_cost = std::llround(8 * units_per_bit);
  budget.ac_credit = coarse(reserve.ac * units_per_bit);
  const double highest = (all_bits + reserve.dc + kMarginBits) * units_per_bit;
  budget.credit_bits = 1 + bit_length(std::max(budget.ac_credit, coarse(highest + blocks)));
}

/// How many times as large a table's steps for luma are as the last table's, on average.
double coarsening(const EncoderPlan& plan, int table) {
  const EncoderPlan::Component& luma = plan.components.front();
  const int kept = luma.rows * luma.rows;
  double sum = 0;
  for (int index = 0; index < kept; ++index) {
    const auto step = [&](int of) { return luma.step(of, index / luma.rows, index % luma.rows); };
    sum += std::log(step(table).real / step(table - 1).real);
  }
  return std::exp(sum / kept);
}

void plan_demand(const EncoderPlan& plan, std::int64_t scan_bytes, ByteBudget& budget) {
  const std::int64_t fitting = ByteBudget::kByteDemand * scan_bytes;
  budget.fitting_bits = std::max(ByteBudget::kLoadBits, bit_length(fitting));
  budget.first_demand = (std::int64_t{1} << budget.fitting_bits) - 1 - fitting;
  const std::int64_t symbols =
      std::int64_t{1} * plan.blocks() * plan.matrix.rows() * plan.matrix.rows();
  budget.demand_bits =
      bit_length(budget.first_demand + fitting + ByteBudget::kSymbolDemand * symbols);
  budget.finer_may_fit = budget.finer_fits = {0};
  for (int table = 1; table < plan.tables(); ++table) {
    const auto load_at = [&](double growth) {
      const double share = std::min(1.0, std::pow(coarsening(plan, table), -growth));
      const auto demand = budget.first_demand + std::llround(share * static_cast<double>(fitting));
      return static_cast<int>(demand >> (budget.fitting_bits - ByteBudget::kLoadBits));
    };
    budget.finer_may_fit.push_back(load_at(kLeastGrowth));
    budget.finer_fits.push_back(load_at(kMostGrowth));
  }
}

}  // namespace

ByteBudget plan_budget(const EncoderPlan& plan) {
  const EmptyFile empty(plan);
  const int cap = plan.max_bytes.value();
  if (const int least = empty.fixed_bytes + empty.scan_bytes; cap < least) {
    fail("--max-bytes {} is too few: the least for a frame of {} is {}, which shows nothing", cap,
         plan.frame.text(), least);
  }
  ByteBudget budget;
  plan_credit(plan, 8.0 * (cap - empty.fixed_bytes), 8.0 * empty.scan_bytes, budget);
  plan_demand(plan, cap - empty.fixed_bytes, budget);
  return budget;
}

}  // namespace dctsim::jpeg
