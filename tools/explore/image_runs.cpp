#include "tools/explore/image_runs.h"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "models/design/encoder_design.h"
#include "models/design/option_rules.h"
#include "models/graph/graph_file.h"
#include "models/support/fail.h"
#include "models/support/text.h"
#include "tools/codec/encoder_model.h"

namespace dctsim {
namespace {

constexpr int kCropSide = 48;

/// Two hexadecimal digits for each pixel, by rows.
std::string crop_text(const GreyImage& image, const Box& box) {
  std::string text;
  for (int row = box.top; row < box.top + box.height; ++row) {
    const auto* first = &image.pixels[static_cast<std::size_t>(row) * image.width + box.left];
    text += fmt::format("{:02x}", fmt::join(first, first + box.width, ""));
  }
  return text;
}

Json rate_point(const Quality& quality) {
  return {quality.bits_per_pixel.value_or(NAN), quality.psnr_db.value_or(NAN)};
}

std::function<CodedImage(int)> at_any_quality(const ImageCoder& coder, Decoder decoder) {
  return [&coder, decoder](int quality) {
    return coder.code({quality, std::nullopt, std::nullopt, decoder}, ImageCoder::kWithoutSsim);
  };
}

DesignSpec at_quality(DesignSpec options, std::optional<double> quality, const Frames& pictures) {
  options.quality = quality;
  return with_fitted_codes(options, pictures);
}

CodedImage modelled(const DesignSpec& options, const GreyImage& image, bool with_ssim) {
  const EncoderPlan plan = plan_encoder(sized_for(options, image));
  return measured_file(plan, image, predicted_file(plan, image), with_ssim);
}

/// The options of the simplest core that gives an image's coefficients as these do.
DesignSpec coding_options(DesignSpec options, const Algorithm& algorithm) {
  options.dims = 2;
  options.width = std::min(options.width, 8);
  options.truncate = options.truncate && algorithm.graph.shifts_right();
  options.stages = 1;
  options.fmax_mhz.reset();
  options.buffer = BufferKind::kShift;
  options.clock_gating = false;
  options.mapping = Mapping::kArea;
  options.adder = AdderKind::kInferred;
  options.lanes.reset();
  return options;
}

SweepAxes axes_named(const SweepPlan& plan, const std::string& name) {
  return filtered(plan.axes, [&](const SweepAxis& axis) { return axis.option->name == name; });
}

bool has_encoder_of(const SweepPlan& plan, EncoderKind kind) {
  const SweepAxes kinds = axes_named(plan, "encoder");
  const auto is_of_kind = [&](const SweepDesign& design) { return design.options.encoder == kind; };
  return std::any_of(plan.designs.begin(), plan.designs.end(), [&](const SweepDesign& design) {
    return !filtered(combinations_of(design, kinds), is_of_kind).empty();
  });
}

/// The pictures' size, which without a camera is rounded up to whole blocks; or nothing, if no one
/// encoder could take them.
std::optional<FrameSize> frame_for_pictures(const SweepPlan& plan, const Notify& note) {
  const GreyImage& first = *plan.images.front();
  const FrameSize size{first.width, first.height};
  const auto is_as_first = [&](const auto& image) {
    return image->width == size.width && image->height == size.height;
  };
  const auto give_up = [&](const std::string& cause) {
    note(fmt::format("{}, so encoders are built for {}; --frame names another size", cause,
                     FrameSize().text()));
    return std::nullopt;
  };
  if (!std::all_of(plan.images.begin(), plan.images.end(), is_as_first)) {
    return give_up("the pictures differ in size");
  }
  if (std::max(size.width, size.height) > FrameSize::kLongestSide) {
    return give_up(fmt::format("no frame is as large as {}", size.text()));
  }
  const bool has_camera = plan.designs.front().options.camera != PixelFormat::kNone ||
                          !axes_named(plan, "camera").empty();
  const FrameSize frame =
      has_camera ? size.encodable(has_colour(plan)) : size.in_whole_blocks(has_colour(plan));
  if (frame.pixels() != size.pixels()) {
    note(fmt::format("{} is not whole blocks, so encoders are built for {}", size.text(),
                     frame.text()));
  }
  return frame;
}

}  // namespace

bool has_colour(const SweepPlan& plan) {
  return has_encoder_of(plan, EncoderKind::kColour);
}

void fit_frames_to_pictures(SweepPlan& plan, const Notify& note) {
  const bool has_encoders = has_encoder_of(plan, EncoderKind::kGrey) || has_colour(plan);
  if (has_encoders && plan.has_own_images && !plan.designs.front().options.frame) {
    const std::optional<FrameSize> frame = frame_for_pictures(plan, note);
    for (SweepDesign& design : plan.designs) {
      design.options.frame = frame;
    }
  }
}

/// Every graph gives the same words, unless it drops bits.
std::string arithmetic_of(const DesignSpec& options, const Algorithm& algorithm) {
  const DesignSpec simplest = coding_options(options, algorithm);
  // Chroma may keep rows that the algorithm's matrix lacks.
  return fingerprint(Json(algorithm.matrix.values()).dump() +
                     (options.keep_chroma ? options.design : "") +
                     option_words(simplest, DesignOption::kWords) +
                     (simplest.truncate ? graph_text(algorithm.graph) : ""));
}

ImageRuns::ImageRuns(const SweepPlan& plan, TakePreview take)
    : plan_(plan), take_(std::move(take)), crop_(busiest_part(*previewed(), kCropSide)) {}

ImageRuns::ImageRuns(const SweepPlan& plan)
    : plan_(plan),
      needs_ssim_(plan.goal.decides_by(objective_named("ssim"))),
      needs_exact_(plan.goal.decides_by(objective_named("loss"))) {}

ImageRuns::Result ImageRuns::of(const DesignSpec& options, const Algorithm& algorithm,
                                const Target& target) {
  if (options.has_encoder()) {
    DesignSpec exact = options;
    exact.width = 8;
    exact.shift_middle = 0;
    exact.shift_output.reset();
    Result result = encoded(options, algorithm);
    result.exact_quality = needs_exact_ ? encoded(exact, algorithm).quality : Quality();
    return result;
  }
  const DesignSpec simplest = coding_options(options, algorithm);
  DesignSpec unrounded = exact_coder_options();
  unrounded.quality = options.quality;
  const Qualities& exact = qualities_of(needs_exact_ ? unrounded : simplest, algorithm, target, {});
  return {mean_of(qualities_of(simplest, algorithm, target, exact)), mean_of(exact),
          arithmetic_of(simplest, algorithm)};
}

const ImageRuns::Qualities& ImageRuns::qualities_of(const DesignSpec& options,
                                                    const Algorithm& algorithm,
                                                    const Target& target, const Qualities& exact) {
  const std::string key = arithmetic_of(options, algorithm);
  return qualities_.of(key, [&] {
    DesignSpec built = hardware_options(options);
    built.mapping = target.mapping;
    built.adder = target.adder;
    Algorithm unpinned = algorithm;
    unpinned.pins = {};
    const Design core = build_design(built, unpinned, target);
    Coding coding = plan_.coding;
    const double quality = options.quality.value_or(coding.jpeg_quality);
    if (quality != std::floor(quality)) {
      fail("only an encoder takes a --quality with a fraction, such as {}", quality);
    }
    coding.jpeg_quality = static_cast<int>(quality);
    return code_images(hardware_transform(core, coding_engine(core)), coding, key, exact);
  });
}

const ImageRuns::Result& ImageRuns::encoded(const DesignSpec& options, const Algorithm& algorithm) {
  const std::string key = arithmetic_of(options, algorithm);
  return encoders_.of(key, [&] {
    const std::optional<double> rate = plan_.coding.rate;
    Result result{{}, {}, key};
    if (rate) {
      DesignSpec at_rate = options;
      at_rate.quality = quality_for_rate(options, plan_.images, *rate);
      result.encoder_quality = least_alike_quality(at_rate);
    }
    const DesignSpec fitted =
        at_quality(options, rate ? result.encoder_quality : options.quality, plan_.images);
    result.fitted_codes = fitted.fitted_codes;
    const ForwardTransform transform = transform_of(algorithm.name, algorithm.matrix);
    Qualities qualities;
    for (const auto& image : plan_.images) {
      const CodedImage coded = modelled(fitted, *image, needs_ssim_);
      qualities.emplace_back(coded.quality).energy_kept =
          take_ ? energy_kept(*image, transform) : 0;
      if (take_ && image == previewed()) {
        const auto code_at = [&](int quality) {
          return modelled(at_quality(options, quality, plan_.images), *image, false);
        };
        take_preview({{"key", key}}, coded, code_at);
      }
    }
    if (rate) {
      judge_mean_rate(qualities, *rate);
    }
    result.quality = mean_of(qualities);
    return result;
  });
}

void ImageRuns::preview_reference() const {
  const GreyImage& image = *previewed();
  const ForwardTransform dct = floating_point_transform("dct");
  const ImageCoder coder(previewed(), dct);
  const CodedImage coded = coder.code(plan_.coding, ImageCoder::kWithoutSsim);
  take_preview({{"key", "dct"}, {"image", image.name}, {"original", crop_text(image, crop_)}},
               coded, at_any_quality(coder, plan_.coding.decoder));
}

ImageRuns::Qualities ImageRuns::code_images(const ForwardTransform& transform, const Coding& coding,
                                            const std::string& key, const Qualities& exact) const {
  Qualities qualities;
  for (const auto& image : plan_.images) {
    // The energy kept is slow to find, depends on the matrix alone, and is of no use to a search.
    std::optional<double> energy_kept;
    if (!exact.empty() || !take_) {
      energy_kept = exact.empty() ? 0 : exact[qualities.size()].energy_kept;
    }
    const ImageCoder coder = checked_coder(image, transform, energy_kept);
    const CodedImage coded =
        coder.code(coding, needs_ssim_ ? ImageCoder::kAllFigures : ImageCoder::kWithoutSsim);
    qualities.push_back(coded.quality);
    if (take_ && image == previewed()) {
      take_preview({{"key", key}}, coded, at_any_quality(coder, coding.decoder));
    }
  }
  return qualities;
}

void ImageRuns::take_preview(Json head, const CodedImage& coded,
                             const std::function<CodedImage(int)>& code_at) const {
  for (const int quality : {10, 25, 50, 75, 90}) {
    head["curve"].push_back(rate_point(code_at(quality).quality));
  }
  head.update({{"point", rate_point(coded.quality)},
               {"crop_width", crop_.width},
               {"crop", crop_text(rounded(*previewed(), coded.reconstruction), crop_)}});
  take_(head["key"].get<std::string>(), std::string(trimmed(json_text(head, -1))));
}

const std::shared_ptr<const GreyImage>& ImageRuns::previewed() const {
  return plan_.images[plan_.images.size() / 2];
}

}  // namespace dctsim
