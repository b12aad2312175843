#include <algorithm>

#include "models/support/bits.h"
#include "models/support/fail.h"
#include "tools/pictures/decoders.h"

namespace dctsim {
namespace {

/// The places of the header's fields.
constexpr std::size_t kBmpFileSize = 2;
constexpr std::size_t kBmpPixelsStart = 10;
constexpr std::size_t kBmpHeaderSize = 14;
constexpr std::size_t kBmpWidth = 18;
constexpr std::size_t kBmpHeight = 22;
constexpr std::size_t kBmpDepth = 28;
constexpr std::size_t kBmpCompression = 30;
constexpr std::size_t kBmpMasks = 54;

/// The low byte comes first. Bytes past the end are 0.
std::uint32_t bmp_number(std::string_view bmp, std::size_t at, std::size_t bytes = 4) {
  std::uint32_t number = 0;
  for (std::size_t place = std::min(at + bytes, bmp.size()); place > at; --place) {
    number = number << 8 | static_cast<unsigned char>(bmp[place - 1]);
  }
  return number;
}

/// 0 for the short headers of OS/2, which have their fields elsewhere.
std::uint32_t bmp_depth(std::string_view bmp) {
  return bmp_number(bmp, kBmpHeaderSize) >= 40 ? bmp_number(bmp, kBmpDepth, 2) : 0;
}

/// Those of red, green, blue and any alpha; none if the pixels are not bit fields.
std::vector<std::uint32_t> bmp_masks(std::string_view bmp) {
  enum Compression : std::uint8_t { kPlain = 0, kBitFields = 3, kAlphaBitFields = 6 };
  const std::uint32_t compression = bmp_number(bmp, kBmpCompression);
  const std::uint32_t depth = bmp_depth(bmp);
  if (depth == 16 && compression == kPlain) {
    return {0x7c00, 0x3e0, 0x1f};
  }
  if ((depth != 16 && depth != 32) ||
      (compression != kBitFields && compression != kAlphaBitFields)) {
    return {};
  }
  const auto mask = [&](std::size_t channel) { return bmp_number(bmp, kBmpMasks + 4 * channel); };
  std::vector<std::uint32_t> masks = {mask(0), mask(1), mask(2)};
  if ((compression == kAlphaBitFields || bmp_number(bmp, kBmpHeaderSize) >= 56) && mask(3) != 0) {
    masks.push_back(mask(3));
  }
  return masks;
}

void check_masks(const std::vector<std::uint32_t>& masks, std::uint32_t depth) {
  for (const std::uint32_t mask : masks) {
    const bool has_gap = mask != 0 && mask >> trailing_zeros(mask) != low_mask(count_ones(mask));
    if (has_gap || mask >= std::uint64_t{1} << depth) {
      fail("its mask {:#x} is not a run of bits within a pixel of {}", mask, depth);
    }
  }
  if ((masks[0] | masks[1] | masks[2]) == 0) {
    fail("its masks of red, green and blue are all 0");
  }
}

/// GraphicsMagick leaves white short of 255 in these, and refuses those that start at the top.
Raster decode_bit_fields(std::string_view bmp, const std::vector<std::uint32_t>& masks) {
  const std::size_t start = bmp_number(bmp, kBmpPixelsStart);
  const bool has_stated_masks = bmp_number(bmp, kBmpCompression) != 0;
  if (start < kBmpHeaderSize + bmp_number(bmp, kBmpHeaderSize) ||
      (has_stated_masks && start < kBmpMasks + 4 * masks.size())) {
    fail("its pixels start inside its header, at byte {}", start);
  }
  const std::int64_t height = static_cast<std::int32_t>(bmp_number(bmp, kBmpHeight));
  Raster raster(bmp_number(bmp, kBmpWidth), std::abs(height));
  const std::size_t pixel_size = bmp_depth(bmp) / 8;
  const std::size_t row_size = raster.width * pixel_size;
  const std::size_t stride = 4 * ceil_div<std::size_t>(row_size, 4);
  if (bmp.size() < start + (raster.height - 1) * stride + row_size) {
    fail("it cannot be decoded as BMP: it is cut short");
  }
  check_masks(masks, bmp_depth(bmp));
  raster.colours = Raster::Colours::kRgb;
  raster.alpha = masks.size() == 4 ? Raster::Alpha::kStraight : Raster::Alpha::kNone;
  const int bits = std::max({count_ones(masks[0]), count_ones(masks[1]), count_ones(masks[2])});
  raster.maximum = (1 << std::clamp(bits, 8, 16)) - 1;
  raster.read_row = [=, white = raster.maximum](int y, double* row) {
    const std::size_t first = start + stride * (height < 0 ? y : height - 1 - y);
    for (std::size_t at = first; at < first + row_size; at += pixel_size) {
      const std::uint32_t pixel = bmp_number(bmp, at, pixel_size);
      for (const std::uint32_t mask : masks) {
        *row++ = mask == 0 ? 0 : white * (pixel & mask) / mask;
      }
    }
  };
  return raster;
}

/// A stream has whole files, one after another.
std::size_t bmp_frames(std::string_view stream) {
  std::size_t frames = 1;
  for (;; ++frames) {
    const std::size_t size = bmp_number(stream, kBmpFileSize);
    if (size == 0 || size + kBmpWidth > stream.size() || stream.substr(size, 2) != "BM") {
      return frames;
    }
    stream.remove_prefix(size);
  }
}

}  // namespace

Raster decode_bmp(std::string_view content) {
  const std::vector<std::uint32_t> masks = bmp_masks(content);
  // GraphicsMagick believes the alpha mask of smaller pixels too, but leaves their alpha undefined.
  const bool trusts_alpha = bmp_depth(content) == 32;
  Raster raster = masks.empty() ? decode_with_magick(content, "BMP", trusts_alpha)
                                : decode_bit_fields(content, masks);
  raster.note_frames(bmp_frames(content));
  return raster;
}

}  // namespace dctsim
