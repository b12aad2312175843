#pragma once

#include "testbenches/stimulus/camera.h"
#include "tools/codec/coder.h"
#include "tools/codec/encoder_levels.h"
#include "tools/codec/rate_control_model.h"

/// What an encoder must give, from matrix products and libjpeg's entropy coder. This knows nothing
/// of the netlist.
namespace dctsim {

struct PredictedFile {
  std::string bytes;
  int table = 0;
  /// Those that lost coefficients to the cap.
  int cut_blocks = 0;
};

/// An encoder from its reset on. Under a cap, a frame's table depends on the frames before it.
class EncoderModel {
 public:
  explicit EncoderModel(const EncoderPlan& plan);

  /// For the top left of a picture, whose edges repeat to fill the plan's frame.
  PredictedFile code(const GreyImage& picture, int quality_port = 0) {
    return code(transformed(*plan_, picture), quality_port);
  }
  PredictedFile code(const FrameWords& frame, int quality_port = 0);

 private:
  const EncoderPlan* plan_;
  std::optional<RateControlModel> rate_control_;
};

/// The first after a reset.
inline std::string predicted_file(const EncoderPlan& plan, const GreyImage& picture) {
  return EncoderModel(plan).code(picture).bytes;
}

/// A file that agrees with that of an encoder with no cap, as far as so many lines decide it.
std::string predicted_start(const EncoderPlan& plan, const GreyImage& picture, int lines,
                            int quality_port);

/// The same options, with the least frame that holds the picture.
DesignSpec sized_for(DesignSpec options, const GreyImage& picture);

/// The same options, and if they ask for fitted codes, with those for these pictures.
DesignSpec with_fitted_codes(DesignSpec options, const Frames& pictures);

/// Decodes a picture's file as any viewer would, and measures it, all but the energy kept.
CodedImage measured_file(const EncoderPlan& plan, const GreyImage& picture, std::string file,
                         bool with_ssim = true);

/// The mean bits for each pixel of an encoder's files of these pictures.
double mean_rate(const DesignSpec& options, const Frames& pictures);

/// The quality at which an encoder's files of these pictures come nearest to a mean rate, in bits
/// for each pixel. Any codes are fitted to `fit_pictures`, or if there are none, to the same ones.
double quality_for_rate(const DesignSpec& options, const Frames& pictures, double rate,
                        const Frames& fit_pictures = {});

/// The least whole quality that builds the same hardware as the options do, or else their own.
double least_alike_quality(DesignSpec options);

/// Marks each of one encoder's results, if their mean misses the rate.
void judge_mean_rate(std::vector<Quality>& qualities, double rate);

}  // namespace dctsim
