#include "tools/codec/encoder_model.h"

#include <cmath>
#include <map>
#include <numeric>

#include "models/design/encoder_design.h"
#include "models/support/fail.h"
#include "tools/codec/jpeg.h"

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

class BlockCoder {
 public:
  BlockCoder(const EncoderPlan& plan, const EncoderPlan::Component& component)
      : component_(component),
        dropped_bits_(8 - plan.pixel_bits),
        lines_(plan.matrix, plan.shift_middle, true),
        columns_(plan.matrix, plan.shift_output, plan.rounds_output) {}

  /// `sample(x, y)` gives the block's samples, from 0 to 255.
  template <typename Sample>
  void append(Sample sample, Levels& levels) const {
    std::array<Samples, kSide> by_frequency{};
    for (int y = 0; y < kSide; ++y) {
      Samples line{};
      for (int x = 0; x < kSide; ++x) {
        line[x] = (sample(x, y) - kMidGrey) >> dropped_bits_;
      }
      for (int column = 0; column < component_.rows; ++column) {
        by_frequency[column][y] = lines_.word(column, line);
      }
    }
    for (int row = 0; row < component_.rows; ++row) {
      for (int column = 0; column < component_.rows; ++column) {
        const EncoderPlan::Step& step = component_.step(row, column);
        const std::int64_t word = columns_.word(row, by_frequency[column]);
        const std::int64_t half = (std::int64_t{1} << step.shift) / 2;
        levels.values.push_back(
            static_cast<std::int32_t>((word * step.multiplier + half) >> step.shift));
      }
    }
  }

 private:
  const EncoderPlan::Component& component_;
  int dropped_bits_;
  Pass lines_;
  Pass columns_;
};

/// `plane` is 0 for luma, 1 for Cb and 2 for Cr.
Levels levels_of(const EncoderPlan& plan, const GreyImage& picture, int plane) {
  const EncoderPlan::Component& component = plan.components[std::min(plane, 1)];
  const BlockCoder coder(plan, component);
  Levels levels{component.rows, {}};
  for (int top = 0; top < plan.frame.height; top += kSide) {
    for (int left = 0; left < plan.frame.width / (plane == 0 ? 1 : 2); left += kSide) {
      const auto sample = [&](int x, int y) {
        return plane == 0 ? picture.at(left + x, top + y)
                          : picture.chroma_of_pair(plane - 1, left + x, top + y);
      };
      coder.append(sample, levels);
    }
  }
  return levels;
}

/// One plane of a file, without the padding.
Reconstruction decoded_plane(const std::string& file, int plane, int padded_width,
                             const GreyImage& picture) {
  const Reconstruction padded = decode_jpeg(file, plane);
  Reconstruction cropped;
  if (padded.size() < static_cast<std::size_t>(padded_width) * picture.height) {
    throw CheckFailed("the encoder's file has fewer pixels than its frame");
  }
  for (int y = 0; y < picture.height; ++y) {
    const auto line = padded.begin() + static_cast<std::ptrdiff_t>(y) * padded_width;
    cropped.insert(cropped.end(), line, line + picture.width);
  }
  return cropped;
}

std::optional<double> chroma_psnr_db(const std::string& file, int padded_width,
                                     const GreyImage& picture) {
  GreyImage both{"", picture.width, 2 * picture.height};
  Reconstruction copy;
  for (const int plane : {0, 1}) {
    const Reconstruction decoded = decoded_plane(file, plane + 1, padded_width, picture);
    copy.insert(copy.end(), decoded.begin(), decoded.end());
    both.pixels.insert(both.pixels.end(), picture.chroma[plane].begin(),
                       picture.chroma[plane].end());
  }
  return psnr_db(both, copy);
}

double rate_of(const std::string& file, const GreyImage& picture) {
  return 8.0 * static_cast<double>(file.size()) / static_cast<double>(picture.pixels.size());
}

/// The numbers in a plan that depend on its quality. Close qualities often give the same numbers.
std::vector<int> quantiser_key(const EncoderPlan& plan) {
  std::vector<int> numbers = {plan.shift_middle, plan.shift_output, plan.rounds_output ? 1 : 0};
  for (const EncoderPlan::Component& component : plan.components) {
    for (const EncoderPlan::Step& step : component.steps) {
      numbers.insert(numbers.end(), {step.multiplier, step.shift});
    }
  }
  return numbers;
}

}  // namespace

std::string predicted_file(const EncoderPlan& plan, const GreyImage& picture) {
  std::vector<Levels> planes(plan.is_colour() ? 3 : 1);
  for (int plane = 0; plane < size_of(planes); ++plane) {
    planes[plane] = levels_of(plan, picture, plane);
  }
  std::vector<Block> steps;
  for (const jpeg::Table& table : plan.stated_steps()) {
    steps.emplace_back(kSide, kSide).values.assign(table.begin(), table.end());
  }
  return encode_plain_jpeg(planes, steps, plan.frame.width, plan.frame.height);
}

void require_colour(const EncoderPlan& plan, const GreyImage& picture) {
  if (plan.is_colour() && picture.had_colour && picture.chroma.front().empty()) {
    fail("only the luma of {} can be read, so a colour encoder cannot take it; convert it to PNG",
         picture.name);
  }
}

DesignSpec sized_for(DesignSpec options, const GreyImage& picture) {
  options.frame = FrameSize{picture.width, picture.height}.in_whole_blocks(options.is_colour());
  return options;
}

CodedImage measured_file(const EncoderPlan& plan, const GreyImage& picture, std::string file,
                         bool with_ssim) {
  CodedImage coded{{}, decoded_plane(file, 0, plan.frame.width, picture), std::move(file)};
  measure_likeness(picture, coded, with_ssim);
  coded.quality.bits_per_pixel = rate_of(coded.jpeg, picture);
  if (plan.is_colour() && !picture.chroma.front().empty()) {
    coded.quality.chroma_psnr_db = chroma_psnr_db(coded.jpeg, plan.frame.width, picture);
  }
  return coded;
}

double mean_rate(const DesignSpec& options, const Frames& pictures) {
  double sum = 0;
  for (const auto& picture : pictures) {
    sum += rate_of(predicted_file(plan_encoder(sized_for(options, *picture)), *picture), *picture);
  }
  return sum / size_of(pictures);
}

double quality_for_rate(const DesignSpec& options, const Frames& pictures, double rate) {
  // A bisection on the relative error of the rate. It counts quality in hundredths, so that a
  // command can repeat the result exactly.
  std::map<std::vector<int>, double> errors;
  const auto error_at = [&](int hundredths) {
    DesignSpec trial = options;
    trial.quality = hundredths / 100.0;
    const auto [known, is_new] = errors.try_emplace(quantiser_key(plan_encoder(trial)));
    if (is_new) {
      known->second = mean_rate(trial, pictures) / rate - 1;
    }
    return known->second;
  };
  // Each bound is a quality and its error. Both start just outside the range, with infinite errors.
  std::pair<int, double> low{99, -HUGE_VAL};
  std::pair<int, double> high{10'001, HUGE_VAL};
  while (high.first - low.first > 1 &&
         std::min(-low.second, high.second) > Coding::kRateTolerance / 4) {
    const int middle = (low.first + high.first) / 2;
    const double error = error_at(middle);
    (error < 0 ? low : high) = {middle, error};
  }
  // A rate below the target is preferred to one that exceeds it by more than the tolerance.
  const bool takes_high =
      high.second < -low.second && (high.second <= Coding::kRateTolerance || low.first < 100);
  return (takes_high ? high.first : low.first) / 100.0;
}

void judge_mean_rate(std::vector<Quality>& qualities, double rate) {
  const double excess = mean_of(qualities).bits_per_pixel.value_or(0) / rate - 1;
  for (Quality& quality : qualities) {
    quality.over_rate = excess > Coding::kRateTolerance ? 1 : 0;
    quality.under_rate = excess < -Coding::kRateTolerance ? 1 : 0;
  }
}

}  // namespace dctsim
