#pragma once

#include "tools/pictures/image_reader.h"
#include "tools/study/image_study.h"

namespace dctsim {

/// One design's way from a picture to a file.
struct PictureCoder {
  /// A picture that has been through the hardware, and can be coded in several ways.
  struct Loaded {
    std::function<CodedImage(const Coding&)> code;
    /// Why there is no JPEG file; empty if there is one.
    std::string no_jpeg;
    std::optional<Mismatch> mismatch;
  };

  ForwardTransform transform;
  /// What gives the coding that the plan asks for.
  Coding planned;
  /// A whole encoder has its table built in, so it takes only the quality of a Coding, and only if
  /// that is not 0.
  std::optional<DesignSpec> encoder;
  /// The encoder at another quality, with any codes fitted to that.
  std::function<DesignSpec(int quality)> encoder_at;
  EngineKind engine = EngineKind::kFast;

  /// The result refers to this coder. An encoder throws CheckFailed for a wrong byte.
  Loaded load(const std::shared_ptr<const GreyImage>& picture) const;
  bool keeps_colour() const { return encoder && encoder->is_colour(); }
  /// A sentence, if the picture's file will have another size.
  std::optional<std::string> note_on_size(const GreyImage& picture) const;
};

std::vector<PictureSource> pictures_of(const ImagePlan& plan);

/// Gives the study the design's notes and warnings.
PictureCoder coder_for(DesignSpec options, const ImagePlan& plan, ImageStudy& study);

}  // namespace dctsim
