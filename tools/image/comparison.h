#pragma once

#include <string>
#include <vector>

#include "tools/image/coder.h"

namespace dctsim {

/// A reconstruction as a file holds it: rounded and clipped.
GreyImage rounded(const GreyImage& original, const Reconstruction& reconstruction);

struct Contender {
  GreyImage picture;
  Quality quality;
};

/// Writes the original and its reconstructions side by side. Under each are a magnified crop of the
/// busiest part, and the error.
void write_comparison(const std::string& path, const GreyImage& original,
                      const std::vector<Contender>& contenders);

}  // namespace dctsim
