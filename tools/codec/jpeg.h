#pragma once

#include <string>

#include "models/blocks/jpeg/standard.h"
#include "tools/codec/quality.h"
#include "tools/codec/quantiser.h"

/// Baseline JPEG files of our own levels, through libjpeg.
namespace dctsim {

/// Why these blocks of this image make no JPEG file; empty if they make one.
std::string why_no_jpeg(const GreyImage& image, int block_size, int coefficients);

/// Brings each level into the range of a baseline file, and returns how many were outside.
std::uint64_t clip_to_baseline(Levels& levels);

/// A file with optimised Huffman tables. The levels past a pruned block's are 0.
std::string encode_jpeg(const Levels& levels, const Block& steps, int width, int height);

/// A file with a given header: of one component, or of Y, Cb and Cr in 4:2:2. Where the codes are
/// Annex K's, it takes libjpeg's own copy of them.
std::string encode_jpeg(const std::vector<Levels>& components, const jpeg::Header& header);

/// What `djpeg` makes of such a file: its luma, or as `plane` 1 and 2, its Cb and Cr.
Reconstruction decode_jpeg(const std::string& file, int plane = 0);

}  // namespace dctsim
