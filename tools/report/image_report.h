#pragma once

#include <string>

#include "models/support/json.h"
#include "tools/study/image_study.h"

namespace dctsim {

std::string image_text(const ImageStudy& study);
Json image_json(const ImageStudy& study);

/// A PSNR that is infinite, or an SSIM that does not exist, is null.
Json quality_json(const Quality& quality);

}  // namespace dctsim
