#pragma once

#include "testbenches/stimulus/camera.h"
#include "tools/codec/coder.h"

/// What an encoder must give, from matrix products and libjpeg's entropy coder. This knows nothing
/// of the netlist.
namespace dctsim {

/// The file for the top left of a picture, whose edges repeat to fill the plan's frame.
std::string predicted_file(const EncoderPlan& plan, const GreyImage& picture);

/// What an encoder makes of two pixels in RGB565: the luma of each, and their Cb and Cr.
std::array<std::uint8_t, 4> ycbcr_of_pair(int first, int second);

/// The same options, with the least frame that holds the picture.
DesignSpec sized_for(DesignSpec options, const GreyImage& picture);

/// Decodes a picture's file as any viewer would, and measures it, all but the energy kept.
CodedImage measured_file(const EncoderPlan& plan, const GreyImage& picture, std::string file,
                         bool with_ssim = true);

/// The mean bits for each pixel of an encoder's files of these pictures.
double mean_rate(const DesignSpec& options, const Frames& pictures);

/// The quality at which an encoder's files of these pictures come nearest to a mean rate, in bits
/// for each pixel.
double quality_for_rate(const DesignSpec& options, const Frames& pictures, double rate);

/// Marks each of one encoder's results, if their mean misses the rate.
void judge_mean_rate(std::vector<Quality>& qualities, double rate);

}  // namespace dctsim
