#include "tools/image/quantiser.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/support/bits.h"

namespace dctsim {
namespace {

/// ITU-T T.81, table K.1.
constexpr std::array<std::array<int, 8>, 8> kLuminance = {{
    {16, 11, 10, 16, 24, 40, 51, 61},
    {12, 12, 14, 19, 26, 58, 60, 55},
    {14, 13, 16, 24, 40, 57, 69, 56},
    {14, 17, 22, 29, 51, 87, 80, 62},
    {18, 22, 37, 56, 68, 109, 103, 77},
    {24, 35, 55, 64, 81, 104, 113, 92},
    {49, 64, 78, 87, 103, 121, 120, 101},
    {72, 92, 95, 98, 112, 100, 103, 99},
}};

/// Halves round away from zero. Exact ties are common, and this keeps rounding noise from deciding.
constexpr double kHalfAndTieBreak = 0.5 + 1e-9;

}  // namespace

Block quantiser_steps(int quality, int block_size, int coefficients) {
  const int percent = quality < 50 ? 5000 / quality : 200 - 2 * quality;
  const auto frequency = [&](int index) { return std::min(7, index * 8 / block_size); };
  Block steps(coefficients, coefficients);
  for (int row = 0; row < coefficients; ++row) {
    for (int column = 0; column < coefficients; ++column) {
      const int step = (kLuminance[frequency(row)][frequency(column)] * percent + 50) / 100;
      steps.at(row, column) = std::clamp(step, 1, 255);
    }
  }
  return steps;
}

Quantiser::Quantiser(Block steps) : steps_(std::move(steps)), histograms_(steps_.values.size()) {}

void Quantiser::quantise(Block& coefficients) {
  for (int position = 0; position < size_of(histograms_); ++position) {
    const double step = steps_.values[position];
    const double steps = coefficients.values[position] / step;
    const auto level = static_cast<std::int64_t>(steps + std::copysign(kHalfAndTieBreak, steps));
    coefficients.values[position] = static_cast<double>(level) * step;
    histograms_[position].add(position == 0 ? level - std::exchange(last_dc_, level) : level);
  }
}

double Quantiser::entropy_bits() const {
  double bits = 0;
  for (const Histogram& histogram : histograms_) {
    bits += histogram.entropy_bits();
  }
  return bits;
}

void Quantiser::Histogram::add(std::int64_t level) {
  ++(std::abs(level) < kCommon ? common[level + kCommon] : rare[level]);
}

double Quantiser::Histogram::entropy_bits() const {
  double total = 0;
  double weighted_logs = 0;
  const auto take = [&](double count) {
    total += count;
    weighted_logs += count > 0 ? count * std::log2(count) : 0;
  };
  std::for_each(common.begin(), common.end(), take);
  for (const auto& [level, count] : rare) {
    take(count);
  }
  return total * std::log2(total) - weighted_logs;
}

}  // namespace dctsim
