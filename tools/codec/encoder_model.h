#pragma once

#include "testbenches/stimulus/camera.h"
#include "tools/codec/coder.h"

/// What an encoder must give, from matrix products and libjpeg's entropy coder. This knows nothing
/// of the netlist.
namespace dctsim {

/// The file for a picture, whose edges repeat to fill the plan's frame.
std::string predicted_file(const EncoderPlan& plan, const GreyImage& picture);

/// Throws an Error if a colour encoder would get a picture whose colour was not read.
void require_colour(const EncoderPlan& plan, const GreyImage& picture);

/// The same options, with a frame that is just the picture's whole blocks.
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
