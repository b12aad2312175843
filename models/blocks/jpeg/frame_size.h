#pragma once

#include <algorithm>
#include <string>

#include "models/blocks/jpeg/standard.h"
#include "models/support/bits.h"

namespace dctsim {

struct FrameSize {
  static constexpr int kLongestSide = 4096;

  int width = 640;
  int height = 480;

  int pixels() const { return width * height; }
  /// The least frame that covers this one, and that an encoder can take.
  FrameSize encodable(bool is_colour) const {
    return {std::max(jpeg::kSide, is_colour ? width + width % 2 : width),
            std::max(jpeg::kSide, height)};
  }
  /// The same in whole blocks. In colour, a block of chroma spans two of luma.
  FrameSize in_whole_blocks(bool is_colour) const {
    const int block_width = (is_colour ? 2 : 1) * jpeg::kSide;
    return {block_width * ceil_div(width, block_width),
            jpeg::kSide * ceil_div(height, jpeg::kSide)};
  }
  /// Such as `640x480`.
  std::string text() const { return std::to_string(width) + "x" + std::to_string(height); }
};

}  // namespace dctsim
