#include "tools/codec/quantiser.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>

#include "models/blocks/jpeg/standard.h"
#include "models/support/bits.h"
#include "models/support/wide_vectors.h"

namespace dctsim {
namespace {

/// Halves round away from zero. Ties are common, and the excess keeps float error from deciding.
constexpr double kHalfAndTieBreak = 0.5 + 1e-9;

/// `step_for(entry, place)` makes a step from an entry of JPEG's luminance table and its index.
template <typename StepFor>
Block table_of(int block_size, int coefficients, StepFor step_for) {
  const auto frequency = [&](int index) { return std::min(7, index * 8 / block_size); };
  Block steps(coefficients, coefficients);
  for (int row = 0; row < coefficients; ++row) {
    for (int column = 0; column < coefficients; ++column) {
      const int place = 8 * frequency(row) + frequency(column);
      steps.at(row, column) = std::clamp(step_for(jpeg::usual_steps(0)[place], place), 1, 255);
    }
  }
  return steps;
}

DCTSIM_WIDE_VECTORS void round_to_levels(const Coefficients& coefficients,
                                         const std::vector<double>& gains, Levels& levels) {
  for (std::size_t start = 0; start < levels.values.size(); start += gains.size()) {
    for (std::size_t place = 0; place < gains.size(); ++place) {
      const double level = coefficients.values[start + place] * gains[place];
      levels.values[start + place] =
          static_cast<std::int32_t>(level + std::copysign(kHalfAndTieBreak, level));
    }
  }
}

class Histogram {
 public:
  void add(int level) { ++(std::abs(level) < kCommon ? common_[level + kCommon] : rare_[level]); }

  double entropy_bits() const {
    double total = 0;
    double weighted_logs = 0;
    const auto take = [&](double count) {
      total += count;
      weighted_logs += count > 0 ? count * std::log2(count) : 0;
    };
    std::for_each(common_.begin(), common_.end(), take);
    for (const auto& [level, count] : rare_) {
      take(count);
    }
    return total * std::log2(total) - weighted_logs;
  }

 private:
  static constexpr int kCommon = 128;

  std::array<std::uint32_t, 2 * kCommon> common_{};
  std::map<int, std::uint32_t> rare_;
};

}  // namespace

Block quantiser_steps(int quality, int block_size, int coefficients) {
  const int percent = quality < 50 ? 5000 / quality : 200 - 2 * quality;
  return table_of(block_size, coefficients,
                  [&](int entry, int /*place*/) { return (entry * percent + 50) / 100; });
}

Block scaled_steps(double scale, int block_size, int coefficients) {
  // Each place has a slightly different scale, so that equal entries round up one at a time.
  constexpr double kStagger = 1e-4;
  return table_of(block_size, coefficients, [&](int entry, int place) {
    return static_cast<int>(std::lround(entry * scale * (1 + kStagger * place)));
  });
}

Levels quantise(const Coefficients& coefficients, const Block& steps) {
  std::vector<double> gains;
  for (const double step : steps.values) {
    gains.push_back(1 / step);
  }
  Levels levels{coefficients.side, std::vector<std::int32_t>(coefficients.values.size())};
  round_to_levels(coefficients, gains, levels);
  return levels;
}

double entropy_bits(const Levels& levels) {
  std::vector<Histogram> histograms(levels.area());
  int last_dc = 0;
  for (std::size_t start = 0; start < levels.values.size(); start += histograms.size()) {
    const std::int32_t* const block = &levels.values[start];
    histograms[0].add(block[0] - std::exchange(last_dc, block[0]));
    for (std::size_t place = 1; place < histograms.size(); ++place) {
      histograms[place].add(block[place]);
    }
  }
  double bits = 0;
  for (const Histogram& histogram : histograms) {
    bits += histogram.entropy_bits();
  }
  return bits;
}

Block zigzag_mask(int count, int block_size, int coefficients) {
  Block mask(coefficients, coefficients);
  for (int diagonal = 0; diagonal < 2 * block_size - 1; ++diagonal) {
    for (int along = 0; along <= diagonal; ++along) {
      const int row = diagonal % 2 == 1 ? along : diagonal - along;
      const int column = diagonal - row;
      const int furthest = std::max(row, column);
      if (furthest < block_size && count-- > 0 && furthest < coefficients) {
        mask.at(row, column) = 1;
      }
    }
  }
  return mask;
}

}  // namespace dctsim
