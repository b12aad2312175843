#include "tools/codec/encoder_levels.h"

#include <algorithm>

#include "models/support/lists.h"
#include "models/support/wide_vectors.h"
#include "testbenches/stimulus/camera.h"

namespace dctsim {
namespace {

using jpeg::kSide;

/// Eight lines of eight words.
template <typename Word>
using Square = std::array<std::array<Word, kSide>, kSide>;

/// One pass of the transform, with its rounding.
template <typename Word>
class Pass {
 public:
  Pass(const Matrix& matrix, int rows, int shift, bool to_nearest)
      : rows_(rows),
        dropped_(matrix.frac_bits() + shift),
        half_(to_nearest ? (Word{1} << dropped_) / 2 : 0) {
    for (int row = 0; row < rows; ++row) {
      std::copy_n(matrix.numerators()[row].begin(), kSide, entries_[row].begin());
    }
  }

  /// Transforms each column of a square, and gives each as a line.
  Square<Word> operator()(const Square<Word>& input) const {
    Square<Word> output{};
    for (int row = 0; row < rows_; ++row) {
      std::array<Word, kSide> sums{};
      for (int line = 0; line < kSide; ++line) {
        for (int column = 0; column < kSide; ++column) {
          sums[column] += entries_[row][line] * input[line][column];
        }
      }
      for (int column = 0; column < kSide; ++column) {
        output[column][row] = (sums[column] + half_) >> dropped_;
      }
    }
    return output;
  }

 private:
  Square<Word> entries_{};
  int rows_;
  int dropped_;
  Word half_;
};

/// Whether no sum of either pass needs over 32 bits. None needs over 64.
bool has_short_sums(const EncoderPlan& plan) {
  double gain = 0;
  for (const Matrix::Row& row : plan.matrix.numerators()) {
    gain =
        std::max<double>(gain, total_of(row, [](std::int64_t entry) { return std::abs(entry); }));
  }
  const int longest_shift =
      plan.matrix.frac_bits() + std::max(plan.shift_middle, plan.shift_output);
  return 2 * kMidGrey * gain * gain < 1 << 30 && longest_shift < 30;
}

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
struct PlaneSource {
  /// With the edges repeated, and each line of the picture as a column.
  template <typename Word>
  Square<Word> block_at(int left, int top) const {
    Square<Word> block{};
    const int last = (plane == 0 ? std::min(width, picture.width) : width / 2) - 1;
    for (int line = 0; line < kSide; ++line) {
      const int y = std::min({top + line, plan.frame.height - 1, picture.height - 1});
      const std::uint8_t* luma = picture.row(y);
      for (int place = 0; place < kSide; ++place) {
        const int x = std::min(left + place, last);
        const int sample = plane == 0 ? luma[x] : picture.chroma_of_pair(plane - 1, x, y);
        block[place][line] = (sample - kMidGrey) >> (8 - plan.pixel_bits);
      }
    }
    return block;
  }

  const EncoderPlan& plan;
  const GreyImage& picture;
  int width;
  int plane;
};

template <typename Word>
void transform_plane(const PlaneSource& source, int rows, std::int64_t* words) {
  const EncoderPlan& plan = source.plan;
  const Pass<Word> lines(plan.matrix, rows, plan.shift_middle, true);
  const Pass<Word> columns(plan.matrix, rows, plan.shift_output, plan.rounds_output);
  const FrameSize padded = plan.padded();
  for (int top = 0; top < padded.height; top += kSide) {
    for (int left = 0; left < padded.width / (source.plane == 0 ? 1 : 2); left += kSide) {
      const Square<Word> by_column = columns(lines(source.block_at<Word>(left, top)));
      for (int row = 0; row < rows; ++row) {
        for (int column = 0; column < rows; ++column) {
          *words++ = by_column[column][row];
        }
      }
    }
  }
}

DCTSIM_WIDE_VECTORS void transform_in_32_bits(const PlaneSource& source, int rows,
                                              std::int64_t* words) {
  transform_plane<std::int32_t>(source, rows, words);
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
    const PlaneSource source{plan, is_rgb ? converted : picture,
                             is_rgb ? converted.width : plan.frame.width, plane};
    auto& [rows, words] = planes[plane];
    rows = plan.components[std::min(plane, 1)].rows;
    const std::size_t blocks = plane == 0 ? plan.padded().pixels() / jpeg::kPlaces : plan.groups();
    words.resize(blocks * rows * rows);
    has_short_sums(plan) ? transform_in_32_bits(source, rows, words.data())
                         : transform_plane<std::int64_t>(source, rows, words.data());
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
