#include "tools/pictures/tiff_samples.h"

#include <algorithm>

#include "models/support/bits.h"
#include "models/support/fail.h"

namespace dctsim {
namespace {

/// libtiff puts words of whole bytes in the host's order. The rest are packed, high bit first.
std::uint64_t word_at(const std::uint8_t* row, std::size_t index, int bits) {
  const std::uint8_t* bytes = row + index * bits / 8;
  switch (bits) {
    case 8:
      return *bytes;
    case 16:
      return load_unaligned<std::uint16_t>(bytes);
    case 24:
      return __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
                 ? bytes[2] << 16 | load_unaligned<std::uint16_t>(bytes)
                 : load_unaligned<std::uint16_t>(bytes) << 8 | bytes[2];
    case 32:
      return load_unaligned<std::uint32_t>(bytes);
    case 64:
      return load_unaligned<std::uint64_t>(bytes);
    default:
      std::uint64_t word = 0;
      for (std::size_t bit = index * bits; bit < (index + 1) * bits; ++bit) {
        word = word << 1 | (row[bit / 8] >> (7 - bit % 8) & 1);
      }
      return word;
  }
}

}  // namespace

TiffSamples::TiffSamples(const TiffFile& file, const Raster& raster)
    : width_(raster.width),
      number_(raster.number),
      bits_(file.tag<std::uint16_t>(TIFFTAG_BITSPERSAMPLE).value_or(1)) {
  const bool is_planar = file.tag<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
  interleaved_ = is_planar ? 1 : file.tag<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL).value_or(1);
  const std::size_t height = raster.height;
  const bool is_tiled = DCTSIM_TIFF(TIFFIsTiled)(file.get()) != 0;
  if (is_tiled) {
    chunk_width_ = file.tag<std::uint32_t>(TIFFTAG_TILEWIDTH).value_or(0);
    chunk_height_ = file.tag<std::uint32_t>(TIFFTAG_TILELENGTH).value_or(0);
  } else {
    const std::size_t rows = file.tag<std::uint32_t>(TIFFTAG_ROWSPERSTRIP).value_or(height);
    chunk_width_ = width_;
    chunk_height_ = std::min(rows, height);
  }
  if (chunk_width_ == 0 || chunk_height_ == 0) {
    fail("its strips or tiles have no pixels");
  }
  chunks_across_ = ceil_div(width_, chunk_width_);
  chunks_down_ = ceil_div(height, chunk_height_);
  row_bytes_ = ceil_div<std::size_t>(chunk_width_ * interleaved_ * bits_, 8);
  chunk_bytes_ = row_bytes_ * chunk_height_;
  decompress(file, is_tiled);
}

void TiffSamples::decompress(const TiffFile& file, bool is_tiled) {
  constexpr std::size_t kMostBytes = (1UL << 31) - 1;
  const int planes = file.tag<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL).value_or(1) / interleaved_;
  const std::size_t chunks = chunks_across_ * chunks_down_ * planes;
  if (row_bytes_ > kMostBytes / chunk_height_ / chunks) {
    fail("its samples take more than the limit of 2 GiB");
  }
  // calloc touches no page, so a file that only claims to be large costs nothing.
  bytes_.reset(static_cast<std::uint8_t*>(std::calloc(chunks, chunk_bytes_)));
  if (!bytes_) {
    throw std::bad_alloc();
  }
  const auto decode =
      is_tiled ? DCTSIM_TIFF(TIFFReadEncodedTile) : DCTSIM_TIFF(TIFFReadEncodedStrip);
  for (std::size_t chunk = 0; chunk < chunks; ++chunk) {
    file.check(decode(file.get(), chunk, bytes_.get() + chunk * chunk_bytes_, chunk_bytes_) > 0);
  }
}

double TiffSamples::value_of(std::uint64_t word) const {
  if (number_ == Raster::Number::kUnsigned) {
    return static_cast<double>(word);
  }
  if (number_ == Raster::Number::kSigned) {
    return static_cast<double>(static_cast<std::int64_t>(word << (64 - bits_)) >> (64 - bits_));
  }
  if (bits_ == 16) {
    return half_precision(word);
  }
  const auto low = static_cast<std::uint32_t>(word);
  return bits_ == 32 ? load_unaligned<float>(&low) : load_unaligned<double>(&word);
}

void TiffSamples::read(int y, int channel, double* out, int stride) const {
  const std::size_t plane = channel / interleaved_;
  const std::size_t place = channel % interleaved_;
  std::size_t chunk = (plane * chunks_down_ + y / chunk_height_) * chunks_across_;
  for (std::size_t left = 0; left < width_; left += chunk_width_, ++chunk) {
    const std::uint8_t* row = bytes_.get() + chunk * chunk_bytes_ + y % chunk_height_ * row_bytes_;
    const std::size_t count = std::min(chunk_width_, width_ - left);
    for (std::size_t x = 0; x < count; ++x) {
      out[(left + x) * stride] = value_of(word_at(row, x * interleaved_ + place, bits_));
    }
  }
}

}  // namespace dctsim
