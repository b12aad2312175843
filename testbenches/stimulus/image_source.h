#pragma once

#include <memory>

#include "models/graph/format.h"
#include "testbenches/stimulus/grey_image.h"
#include "testbenches/stimulus/vector_source.h"

namespace dctsim {

/// How a grey level becomes an input word: less 128 if words are signed, and without its low bits
/// if they are narrower than a pixel.
struct PixelCoding {
  explicit PixelCoding(const Format& input)
      : offset(input.is_signed ? kMidGrey : 0), dropped_bits(std::max(0, 8 - input.width)) {}

  int word(int grey) const { return (grey - offset) >> dropped_bits; }

  int offset;
  int dropped_bits;
};

/// At most `count` of an image's blocks, as one band: short runs from all over the picture.
std::shared_ptr<const GreyImage> sample_blocks(std::shared_ptr<const GreyImage> image,
                                               int block_size, std::uint64_t count);

/// The columns of each square block in turn, with the blocks in reading order.
class ImageSource : public VectorSource {
 public:
  ImageSource(std::shared_ptr<const GreyImage> image, int block_size, const Format& input);

  int read(Stream& words, int from, int most) override;
  std::optional<std::uint64_t> size() const override { return vectors_; }

 private:
  std::shared_ptr<const GreyImage> image_;
  int block_size_;
  PixelCoding coding_;
  int padded_width_;
  std::uint64_t vectors_;
  std::uint64_t next_ = 0;
};

}  // namespace dctsim
