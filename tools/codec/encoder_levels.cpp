#include "tools/codec/encoder_levels.h"

#include <numeric>

#include "models/support/wide_vectors.h"
#include "testbenches/stimulus/camera.h"

namespace dctsim {
namespace {

using jpeg::kSide;
using Samples = std::array<std::int64_t, kSide>;

/// One pass of the transform, with its rounding. A plan's words all fit in 64 bits.
class Pass {
 public:
  Pass(const Matrix& matrix, int shift, bool to_nearest)
      : dropped_(matrix.frac_bits() + shift),
        half_(to_nearest ? (std::int64_t{1} << dropped_) / 2 : 0) {
    for (int row = 0; row < matrix.rows(); ++row) {
      std::copy_n(matrix.numerators()[row].begin(), kSide, rows_[row].begin());
    }
  }

  std::int64_t word(int row, const Samples& samples) const {
    return std::inner_product(samples.begin(), samples.end(), rows_[row].begin(), half_) >>
           dropped_;
  }

 private:
  std::array<Samples, kSide> rows_{};
  int dropped_;
  std::int64_t half_;
};

/// What the converter makes of a picture's RGB565 pixels. Lines are padded before that.
GreyImage converted_from_rgb565(const EncoderPlan& plan, const GreyImage& picture) {
  GreyImage frame{picture.name, plan.padded().width, plan.frame.height};
  for (int y = 0; y < frame.height; ++y) {
    const auto colour_at = [&](int x) {
      return rgb565_at(picture, std::min(x, plan.frame.width - 1), y);
    };
    for (int x = 0; x < frame.width; x += 2) {
      const auto [first, second, blue, red] = ycbcr_of_pair(colour_at(x), colour_at(x + 1));
      frame.pixels.insert(frame.pixels.end(), {first, second});
      frame.chroma[0].insert(frame.chroma[0].end(), 2, blue);
      frame.chroma[1].insert(frame.chroma[1].end(), 2, red);
    }
  }
  return frame;
}

/// `plane` is 0 for luma, 1 for Cb and 2 for Cr. The encoder sees `width` pixels of each line.
Blocks<std::int64_t> transformed_plane(const EncoderPlan& plan, const GreyImage& picture, int width,
                                       int plane) {
  const int rows = plan.components[std::min(plane, 1)].rows;
  const int thinning = plane == 0 ? 1 : 2;
  const Pass lines(plan.matrix, plan.shift_middle, true);
  const Pass columns(plan.matrix, plan.shift_output, plan.rounds_output);
  const auto line_at = [&](int left, int y) {
    Samples line{};
    for (int place = 0; place < kSide; ++place) {
      const int x = std::min(left + place, width / thinning - 1);
      const int sample = plane == 0 ? picture.at(x, y) : picture.chroma_of_pair(plane - 1, x, y);
      line[place] = (sample - kMidGrey) >> (8 - plan.pixel_bits);
    }
    return line;
  };
  const FrameSize padded = plan.padded();
  Blocks<std::int64_t> blocks{rows, {}};
  blocks.values.reserve(static_cast<std::size_t>(plan.blocks()) * blocks.area());
  for (int top = 0; top < padded.height; top += kSide) {
    for (int left = 0; left < padded.width / thinning; left += kSide) {
      std::array<Samples, kSide> by_frequency{};
      for (int y = 0; y < kSide; ++y) {
        const Samples line = line_at(left, std::min(top + y, plan.frame.height - 1));
        for (int column = 0; column < rows; ++column) {
          by_frequency[column][y] = lines.word(column, line);
        }
      }
      for (int row = 0; row < rows; ++row) {
        for (int column = 0; column < rows; ++column) {
          blocks.values.push_back(columns.word(row, by_frequency[column]));
        }
      }
    }
  }
  return blocks;
}

/// By place in a block. A level is rounded by adding eighths: 4, and for a dead zone 1 less, or
/// below 0, 1 more.
struct Divisors {
  std::array<std::int64_t, jpeg::kPlaces> multipliers{};
  std::array<std::int64_t, jpeg::kPlaces> shifts{};
  std::array<std::int64_t, jpeg::kPlaces> dead_eighths{};
};

DCTSIM_WIDE_VECTORS void divide(const Blocks<std::int64_t>& words, const Divisors& by,
                                std::int32_t* levels) {
  const int area = words.area();
  for (std::size_t first = 0; first < words.values.size(); first += area) {
    for (int place = 0; place < area; ++place) {
      const std::int64_t product = words.values[first + place] * by.multipliers[place];
      const std::int64_t bias =
          4 + (product < 0 ? by.dead_eighths[place] : -by.dead_eighths[place]);
      levels[first + place] =
          static_cast<std::int32_t>(((8 * product >> by.shifts[place]) + bias) >> 3);
    }
  }
}

}  // namespace

std::array<std::uint8_t, 4> ycbcr_of_pair(int first, int second) {
  const auto luma_quarters = [](int pixel) {
    const int red = pixel >> 11;
    return (39 * red + red / 4 + 38 * (pixel >> 5 & 63) + 15 * (pixel & 31) + 8) / 4;
  };
  const auto as_blue = [&](int sum) {
    const int difference =
        33 * sum + (sum < 32 ? 6 : 5) - luma_quarters(first) - luma_quarters(second);
    return difference + (difference >> 3);
  };
  const int blue = as_blue((first & 31) + (second & 31));
  const int red = as_blue((first >> 11) + (second >> 11));
  const auto byte = [](int level) { return static_cast<std::uint8_t>(level); };
  return {byte(luma_quarters(first) / 4), byte(luma_quarters(second) / 4),
          byte(kMidGrey + (blue >> 4)), byte(kMidGrey + ((red + (red >> 2) + (red >> 6)) >> 4))};
}

FrameWords transformed(const EncoderPlan& plan, const GreyImage& picture) {
  const bool is_rgb = plan.camera == PixelFormat::kRgb565;
  const GreyImage converted = is_rgb ? converted_from_rgb565(plan, picture) : GreyImage();
  FrameWords planes(plan.is_colour() ? 3 : 1);
  for (int plane = 0; plane < size_of(planes); ++plane) {
    planes[plane] = is_rgb ? transformed_plane(plan, converted, converted.width, plane)
                           : transformed_plane(plan, picture, plan.frame.width, plane);
  }
  return planes;
}

std::vector<Levels> quantised(const EncoderPlan& plan, const FrameWords& planes, int table) {
  std::vector<Levels> levels;
  for (const Blocks<std::int64_t>& words : planes) {
    const EncoderPlan::Component& component = plan.components[levels.empty() ? 0 : 1];
    Divisors by;
    for (int place = 0; place < words.area(); ++place) {
      const EncoderPlan::Step& step = component.step(table, place / words.side, place % words.side);
      by.multipliers[place] = step.multiplier;
      by.shifts[place] = step.shift;
      by.dead_eighths[place] = plan.has_dead_zone && place > 0 ? 1 : 0;
    }
    levels.push_back({words.side, std::vector<std::int32_t>(words.values.size())});
    divide(words, by, levels.back().values.data());
  }
  return levels;
}

}  // namespace dctsim
