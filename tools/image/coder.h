#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "tools/image/forward_transform.h"
#include "tools/image/quality.h"

namespace dctsim {

struct Quality {
  std::optional<double> psnr_db;
  std::optional<double> ssim;
  /// The mean share of a block's energy, before the shift by 128, that the kept rows span.
  double energy_kept = 0;
  /// An estimate from the entropy of the levels, not the size of a file.
  double bits_per_pixel = 0;
};

/// PSNR and SSIM are averaged over the images that have them.
Quality mean_of(const std::vector<Quality>& qualities);

struct CodedImage {
  Quality quality;
  Reconstruction reconstruction;
  RunResult run;
};

/// Transforms, quantises and reconstructs an image, as JPEG would. `jpeg_quality` is 1 to 100.
CodedImage code_image(const std::shared_ptr<const GreyImage>& image,
                      const ForwardTransform& transform, int jpeg_quality);

}  // namespace dctsim
