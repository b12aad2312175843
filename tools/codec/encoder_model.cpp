#include "tools/codec/encoder_model.h"

#include <cmath>
#include <map>
#include <numeric>

#include "models/design/encoder_design.h"
#include "models/support/fail.h"
#include "tools/codec/code_fit.h"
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
  BlockCoder(const EncoderPlan& plan, const EncoderPlan::Component& component, int table)
      : component_(component),
        table_(table),
        has_dead_zone_(plan.has_dead_zone),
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
        const EncoderPlan::Step& step = component_.step(table_, row, column);
        const std::int64_t product = columns_.word(row, by_frequency[column]) * step.multiplier;
        const int bias = has_dead_zone_ && row + column > 0 ? (product < 0 ? 5 : 3) : 4;
        const std::int64_t eighths = 8 * product >> step.shift;
        levels.values.push_back(static_cast<std::int32_t>((eighths + bias) >> 3));
      }
    }
  }

 private:
  const EncoderPlan::Component& component_;
  int table_;
  bool has_dead_zone_;
  int dropped_bits_;
  Pass lines_;
  Pass columns_;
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
Levels levels_of(const EncoderPlan& plan, const GreyImage& picture, int width, int plane,
                 int table) {
  const EncoderPlan::Component& component = plan.components[std::min(plane, 1)];
  const BlockCoder coder(plan, component, table);
  const int thinning = plane == 0 ? 1 : 2;
  Levels levels{component.rows, {}};
  for (int top = 0; top < plan.padded().height; top += kSide) {
    for (int left = 0; left < plan.padded().width / thinning; left += kSide) {
      const auto sample = [&](int x, int y) {
        x = std::min(left + x, width / thinning - 1);
        y = std::min(top + y, plan.frame.height - 1);
        return plane == 0 ? picture.at(x, y) : picture.chroma_of_pair(plane - 1, x, y);
      };
      coder.append(sample, levels);
    }
  }
  return levels;
}

std::vector<Levels> planes_of(const EncoderPlan& plan, const GreyImage& picture, int table) {
  const bool is_rgb = plan.camera == PixelFormat::kRgb565;
  const GreyImage converted = is_rgb ? converted_from_rgb565(plan, picture) : GreyImage();
  std::vector<Levels> planes(plan.is_colour() ? 3 : 1);
  for (int plane = 0; plane < size_of(planes); ++plane) {
    planes[plane] = is_rgb ? levels_of(plan, converted, converted.width, plane, table)
                           : levels_of(plan, picture, plan.frame.width, plane, table);
  }
  return planes;
}

/// libjpeg would make up its own blocks beyond the frame, so it codes whole ones, and the header
/// is corrected afterwards.
void state_size(std::string& file, const FrameSize& frame) {
  constexpr int kStartOfFrame = 0xC0;
  const auto byte_at = [&](std::size_t at) { return static_cast<std::uint8_t>(file.at(at)); };
  std::size_t segment = 2;
  while (byte_at(segment + 1) != kStartOfFrame) {
    segment += 2 + (byte_at(segment + 2) << 8 | byte_at(segment + 3));
  }
  std::size_t at = segment + 5;
  for (const int part : {frame.height >> 8, frame.height, frame.width >> 8, frame.width}) {
    file[at++] = static_cast<char>(part);
  }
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
    for (const EncoderPlan::Step& step : component.tables.front()) {
      numbers.insert(numbers.end(), {step.multiplier, step.shift});
    }
  }
  return numbers;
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

EncoderModel::EncoderModel(const EncoderPlan& plan) : plan_(&plan) {
  if (plan.max_bytes) {
    rate_control_.emplace(plan);
  }
}

PredictedFile EncoderModel::code(const GreyImage& picture, int quality_port) {
  const int named = std::min(quality_port, plan_->tables() - 1);
  PredictedFile file;
  file.table = rate_control_ ? rate_control_->table_within(named) : named;
  std::vector<Levels> planes = planes_of(*plan_, picture, file.table);
  file.cut_blocks = rate_control_ ? rate_control_->cut(planes, named) : 0;
  jpeg::Header header = plan_->header(file.table);
  header.width = plan_->padded().width;
  header.height = plan_->padded().height;
  file.bytes = encode_jpeg(planes, header);
  state_size(file.bytes, plan_->frame);
  if (plan_->max_bytes && size_of(file.bytes) > *plan_->max_bytes) {
    throw CheckFailed(fmt::format("the file of {} has {} bytes, which is over the cap",
                                  picture.name, file.bytes.size()));
  }
  return file;
}

DesignSpec sized_for(DesignSpec options, const GreyImage& picture) {
  options.frame = FrameSize{picture.width, picture.height}.encodable(options.is_colour());
  return options;
}

DesignSpec with_fitted_codes(DesignSpec options, const Frames& pictures) {
  if (options.huffman != HuffmanKind::kFitted || pictures.empty()) {
    return options;
  }
  CodeFit fit;
  EncoderPlan plan;
  for (const auto& picture : pictures) {
    plan = plan_encoder(sized_for(options, *picture));
    for (int table = 0; table < plan.tables(); ++table) {
      fit.add(plan, planes_of(plan, *picture, table));
    }
  }
  options.fitted_codes = fit.codes(plan);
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

double mean_rate(const DesignSpec& options, const Frames& pictures, const Frames& fit_pictures) {
  const DesignSpec fitted =
      with_fitted_codes(options, fit_pictures.empty() ? pictures : fit_pictures);
  double sum = 0;
  for (const auto& picture : pictures) {
    sum += rate_of(predicted_file(plan_encoder(sized_for(fitted, *picture)), *picture), *picture);
  }
  return sum / size_of(pictures);
}

double quality_for_rate(const DesignSpec& options, const Frames& pictures, double rate,
                        const Frames& fit_pictures) {
  // A bisection on the relative error of the rate. It counts quality in hundredths, so that a
  // command can repeat the result exactly.
  std::map<std::vector<int>, double> errors;
  const auto error_at = [&](int hundredths) {
    DesignSpec trial = options;
    trial.quality = hundredths / 100.0;
    const auto [known, is_new] = errors.try_emplace(quantiser_key(plan_encoder(trial)));
    if (is_new) {
      known->second = mean_rate(trial, pictures, fit_pictures) / rate - 1;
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
