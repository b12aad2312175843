#pragma once

#include <optional>
#include <vector>

#include "testbenches/stimulus/grey_image.h"

namespace dctsim {

/// A reconstruction of an image, row by row, neither rounded nor clipped.
using Reconstruction = std::vector<double>;

/// Nothing for a perfect reconstruction, whose PSNR is infinite.
std::optional<double> psnr_db(const GreyImage& original, const Reconstruction& copy);

/// The mean SSIM, with an 11 x 11 Gaussian window of deviation 1.5, wherever the window fits.
/// Nothing for an image that is smaller than the window.
std::optional<double> ssim(const GreyImage& original, const Reconstruction& copy);

}  // namespace dctsim
