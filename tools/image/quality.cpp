#include "tools/image/quality.h"

#include <array>
#include <cmath>
#include <numeric>

namespace dctsim {
namespace {

constexpr double kPeak = 255;
constexpr int kRadius = 5;
constexpr int kWindow = 2 * kRadius + 1;

using Row = std::vector<double>;
/// By distance from the centre.
using Weights = std::array<double, kRadius + 1>;

/// SSIM needs the local means of these four: x, y, x^2 + y^2, and xy.
using Moments = std::array<Row, 4>;

Weights gaussian() {
  Weights weights{};
  double total = 0;
  for (int offset = -kRadius; offset <= kRadius; ++offset) {
    total += weights[std::abs(offset)] = std::exp(-offset * offset / (2 * 1.5 * 1.5));
  }
  for (double& weight : weights) {
    weight /= total;
  }
  return weights;
}

void blur(const std::array<const double*, kWindow> taps, const Weights weights,
          double* __restrict blurred, int count) {
  for (int at = 0; at < count; ++at) {
    double sum = weights[0] * taps[kRadius][at];
    for (int offset = 1; offset <= kRadius; ++offset) {
      sum += weights[offset] * (taps[kRadius - offset][at] + taps[kRadius + offset][at]);
    }
    blurred[at] = sum;
  }
}

void load_moments(const std::uint8_t* original, const double* copy, Moments& moments) {
  const std::size_t width = moments[0].size();
  std::copy_n(original, width, moments[0].begin());
  std::copy_n(copy, width, moments[1].begin());
  for (std::size_t at = 0; at < width; ++at) {
    moments[2][at] = moments[0][at] * moments[0][at] + copy[at] * copy[at];
    moments[3][at] = moments[0][at] * copy[at];
  }
}

/// Overwrites the first of the means.
double similarity_sum(Moments& means) {
  constexpr double kC1 = 0.01 * kPeak * 0.01 * kPeak;
  constexpr double kC2 = 0.03 * kPeak * 0.03 * kPeak;
  Row& similarity = means[0];
  for (std::size_t at = 0; at < similarity.size(); ++at) {
    const double product = means[0][at] * means[1][at];
    const double squares = means[0][at] * means[0][at] + means[1][at] * means[1][at];
    const double covariance = means[3][at] - product;
    const double variances = means[2][at] - squares;
    similarity[at] =
        (2 * product + kC1) * (2 * covariance + kC2) / ((squares + kC1) * (variances + kC2));
  }
  return std::reduce(similarity.begin(), similarity.end());
}

Moments moments_of_width(int width) {
  return {Row(width), Row(width), Row(width), Row(width)};
}

}  // namespace

std::optional<double> psnr_db(const GreyImage& original, const Reconstruction& copy) {
  constexpr double kRoundingNoise = 1e-18;
  const auto squared_error = [](double one, double other) { return (one - other) * (one - other); };
  const double mean = std::transform_reduce(copy.begin(), copy.end(), original.pixels.begin(), 0.0,
                                            std::plus(), squared_error) /
                      static_cast<double>(copy.size());
  return mean < kRoundingNoise ? std::nullopt
                               : std::optional(10 * std::log10(kPeak * kPeak / mean));
}

/// Blurs each row as it comes, and keeps only the last kWindow of them for the vertical blur.
std::optional<double> ssim(const GreyImage& original, const Reconstruction& copy) {
  const int width = original.width - kWindow + 1;
  const int height = original.height - kWindow + 1;
  if (width < 1 || height < 1) {
    return std::nullopt;
  }
  const Weights weights = gaussian();
  Moments raw = moments_of_width(original.width);
  Moments means = moments_of_width(width);
  std::vector<Moments> recent(kWindow, means);
  double sum = 0;
  for (int y = 0; y < original.height; ++y) {
    const std::size_t start = static_cast<std::size_t>(y) * original.width;
    load_moments(&original.pixels[start], &copy[start], raw);
    for (std::size_t moment = 0; moment < raw.size(); ++moment) {
      std::array<const double*, kWindow> across{};
      std::array<const double*, kWindow> down{};
      for (int tap = 0; tap < kWindow; ++tap) {
        across[tap] = raw[moment].data() + tap;
        down[tap] = recent[(y + 1 + tap) % kWindow][moment].data();
      }
      blur(across, weights, recent[y % kWindow][moment].data(), width);
      blur(down, weights, means[moment].data(), width);
    }
    sum += y >= kWindow - 1 ? similarity_sum(means) : 0;
  }
  return sum / (static_cast<double>(width) * height);
}

}  // namespace dctsim
