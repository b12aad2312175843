#pragma once

#include "models/support/memo.h"
#include "tools/codec/comparison.h"
#include "tools/explore/sweep.h"

namespace dctsim {

bool has_colour(const SweepPlan& plan);

/// Gives encoders that have no frame the size of the user's pictures.
void fit_frames_to_pictures(SweepPlan& plan, const Notify& note);

/// A fingerprint that two designs share if they give an image the same coefficients.
std::string arithmetic_of(const DesignSpec& options, const Algorithm& algorithm);

/// Codes a sweep's images, once for each arithmetic, from any number of threads.
class ImageRuns {
 public:
  /// Hears of each new preview: a line of JSON with a curve and a crop of one image, for the page.
  using TakePreview = std::function<void(const std::string& key, const std::string& preview)>;

  struct Result {
    Quality quality;
    /// With 8-bit inputs and exact arithmetic.
    Quality exact_quality;
    /// The key of its preview.
    std::string preview;
    /// For an encoder at a rate: the quality of its table.
    std::optional<double> encoder_quality;
    std::vector<jpeg::Codes> fitted_codes;
  };

  ImageRuns(const SweepPlan& plan, TakePreview take);
  /// For a search: no previews, and the slow figures only if the goal limits them or ranks by them.
  explicit ImageRuns(const SweepPlan& plan);

  /// The means over the images, through the 2-D core of a design's arithmetic. For an encoder they
  /// come from the scoreboard's model, to which each point's run is then held.
  Result of(const DesignSpec& options, const Algorithm& algorithm, const Target& target);

  /// Makes the preview of the exact DCT, whose key is `dct`, with the crop of the original.
  void preview_reference() const;

 private:
  /// For each image.
  using Qualities = std::vector<Quality>;

  /// `exact` is what the same matrix gave in exact arithmetic, or is empty.
  const Qualities& qualities_of(const DesignSpec& options, const Algorithm& algorithm,
                                const Target& target, const Qualities& exact);
  Qualities code_images(const ForwardTransform& transform, const Coding& coding,
                        const std::string& key, const Qualities& exact) const;
  /// Without `exact_quality`.
  const Result& encoded(const DesignSpec& options, const Algorithm& algorithm);
  /// `code_at` codes the previewed image at a JPEG quality. `head` has the preview's first keys.
  void take_preview(Json head, const CodedImage& coded,
                    const std::function<CodedImage(int)>& code_at) const;
  const std::shared_ptr<const GreyImage>& previewed() const;

  const SweepPlan& plan_;
  TakePreview take_;
  bool needs_ssim_ = true;
  bool needs_exact_ = true;
  /// The part of the previewed image that is shown.
  Box crop_;
  Memo<std::string, Qualities> qualities_;
  Memo<std::string, Result> encoders_;
};

}  // namespace dctsim
