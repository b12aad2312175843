#include "tools/codec/encoder_model.h"

#include <cmath>
#include <map>

#include "models/design/encoder_design.h"
#include "models/support/fail.h"
#include "tools/codec/code_fit.h"
#include "tools/codec/jpeg.h"

namespace dctsim {
namespace {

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

/// The numbers in a plan by which its quality changes the words before the quantiser.
std::vector<int> transform_key(const EncoderPlan& plan) {
  return {plan.shift_middle, plan.shift_output, plan.rounds_output ? 1 : 0};
}

/// All that depend on its quality. Close qualities often give the same numbers.
std::vector<int> quantiser_key(const EncoderPlan& plan) {
  std::vector<int> numbers = transform_key(plan);
  for (const EncoderPlan::Component& component : plan.components) {
    for (const EncoderPlan::Step& step : component.tables.front()) {
      numbers.insert(numbers.end(), {step.multiplier, step.shift});
    }
  }
  return numbers;
}

/// Pictures that one encoder codes at several qualities. It keeps the last coefficients of the
/// first so many pixels.
class PictureSet {
 public:
  PictureSet(const Frames& pictures, std::size_t kept_pixels)
      : pictures_(pictures), kept_pixels_(kept_pixels), kept_(pictures.size()) {}

  DesignSpec with_codes(DesignSpec options) {
    if (options.huffman != HuffmanKind::kFitted || pictures_.empty()) {
      return options;
    }
    CodeFit fit;
    for_each(options, [&](const EncoderPlan& plan, const FrameWords& frame, int /*picture*/) {
      for (int table = 0; table < plan.tables(); ++table) {
        fit.add(plan, quantised(plan, frame, table));
      }
    });
    options.fitted_codes = fit.codes(plan_encoder(options));
    return options;
  }

  double mean_rate(const DesignSpec& options) {
    double sum = 0;
    for_each(options, [&](const EncoderPlan& plan, const FrameWords& frame, int picture) {
      sum += rate_of(EncoderModel(plan).code(frame).bytes, *pictures_[picture]);
    });
    return sum / size_of(pictures_);
  }

 private:
  template <typename Visit>
  void for_each(const DesignSpec& options, Visit visit) {
    std::optional<EncoderPlan> plan;
    std::size_t pixels = 0;
    for (int index = 0; index < size_of(pictures_); ++index) {
      const GreyImage& picture = *pictures_[index];
      const DesignSpec sized = sized_for(options, picture);
      if (!plan || plan->frame.text() != sized.frame.value().text()) {
        plan = plan_encoder(sized);
      }
      auto& [key, coefficients] = kept_[index];
      if (key != transform_key(*plan)) {
        kept_[index] = {transform_key(*plan), transformed(*plan, picture)};
      }
      visit(*plan, coefficients, index);
      if ((pixels += picture.pixels.size()) > kept_pixels_) {
        kept_[index] = {};
      }
    }
  }

  const Frames& pictures_;
  std::size_t kept_pixels_;
  std::vector<std::pair<std::vector<int>, FrameWords>> kept_;
};

}  // namespace

EncoderModel::EncoderModel(const EncoderPlan& plan) : plan_(&plan) {
  if (plan.max_bytes) {
    rate_control_.emplace(plan);
  }
}

PredictedFile EncoderModel::code(const FrameWords& frame, int quality_port) {
  const int named = std::min(quality_port, plan_->tables() - 1);
  PredictedFile file;
  file.table = rate_control_ ? rate_control_->table_within(named) : named;
  std::vector<Levels> planes = quantised(*plan_, frame, file.table);
  file.cut_blocks = rate_control_ ? rate_control_->cut(planes, named) : 0;
  jpeg::Header header = plan_->header(file.table);
  header.width = plan_->padded().width;
  header.height = plan_->padded().height;
  file.bytes = encode_jpeg(planes, header);
  state_size(file.bytes, plan_->frame);
  if (plan_->max_bytes && size_of(file.bytes) > *plan_->max_bytes) {
    throw CheckFailed(fmt::format("a file of {} bytes is over the cap", file.bytes.size()));
  }
  return file;
}

std::string predicted_start(const EncoderPlan& plan, const GreyImage& picture, int lines,
                            int quality_port) {
  EncoderPlan top = plan;
  top.frame.height = std::min(plan.frame.height, jpeg::kSide * (lines / jpeg::kSide + 1));
  std::string file = EncoderModel(top).code(picture, quality_port).bytes;
  state_size(file, plan.frame);
  return file;
}

DesignSpec sized_for(DesignSpec options, const GreyImage& picture) {
  options.frame = FrameSize{picture.width, picture.height}.encodable(options.is_colour());
  return options;
}

DesignSpec with_fitted_codes(DesignSpec options, const Frames& pictures) {
  return PictureSet(pictures, 0).with_codes(std::move(options));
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
  PictureSet set(pictures, 0);
  return set.mean_rate(set.with_codes(options));
}

double quality_for_rate(const DesignSpec& options, const Frames& pictures, double rate,
                        const Frames& fit_pictures) {
  // A bisection on the relative error of the rate. It counts quality in hundredths, so that a
  // command can repeat the result exactly.
  constexpr std::size_t kMostKeptPixels = 1 << 24;
  PictureSet coded(pictures, kMostKeptPixels);
  PictureSet others(fit_pictures, kMostKeptPixels);
  PictureSet& fitted = fit_pictures.empty() ? coded : others;
  std::map<std::vector<int>, double> errors;
  const auto error_at = [&](int hundredths) {
    DesignSpec trial = options;
    trial.quality = hundredths / 100.0;
    const auto [known, is_new] = errors.try_emplace(quantiser_key(plan_encoder(trial)));
    if (is_new) {
      known->second = coded.mean_rate(fitted.with_codes(trial)) / rate - 1;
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

double least_alike_quality(DesignSpec options) {
  const double own = options.quality.value_or(EncoderNeeds::kUsualQuality);
  const std::vector<int> key = quantiser_key(plan_encoder(options));
  const auto is_alike = [&](double quality) {
    options.quality = quality;
    return quantiser_key(plan_encoder(options)) == key;
  };
  int unlike = 0;
  auto alike = static_cast<int>(own);
  if (!is_alike(alike)) {
    return own;
  }
  while (alike - unlike > 1) {
    const int middle = (unlike + alike) / 2;
    (is_alike(middle) ? alike : unlike) = middle;
  }
  return alike;
}

void judge_mean_rate(std::vector<Quality>& qualities, double rate) {
  const double excess = mean_of(qualities).bits_per_pixel.value_or(0) / rate - 1;
  for (Quality& quality : qualities) {
    quality.over_rate = excess > Coding::kRateTolerance ? 1 : 0;
    quality.under_rate = excess < -Coding::kRateTolerance ? 1 : 0;
  }
}

}  // namespace dctsim
