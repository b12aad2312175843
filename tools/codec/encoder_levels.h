#pragma once

#include "models/blocks/jpeg/encoder_plan.h"
#include "tools/codec/quantiser.h"

/// The arithmetic that an encoder must do, as plain matrix products.
namespace dctsim {

/// What an encoder makes of two pixels in RGB565: the luma of each, and their Cb and Cr.
std::array<std::uint8_t, 4> ycbcr_of_pair(int first, int second);

/// The words that reach the quantiser: of Y, and in colour of Cb and Cr.
using FrameWords = std::vector<Blocks<std::int64_t>>;

/// For the top left of a picture, whose edges repeat to fill the plan's frame.
FrameWords transformed(const EncoderPlan& plan, const GreyImage& picture);

std::vector<Levels> quantised(const EncoderPlan& plan, const FrameWords& planes, int table);

}  // namespace dctsim
