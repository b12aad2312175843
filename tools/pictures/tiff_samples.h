#pragma once

#include <cstdint>
#include <cstdlib>
#include <memory>

#include "tools/pictures/raster.h"
#include "tools/pictures/tiff_file.h"

namespace dctsim {

/// The decompressed samples of a page, in strips or tiles, interleaved or in planes.
class TiffSamples {
 public:
  TiffSamples(const TiffFile& file, const Raster& raster);

  /// Writes one channel of a row to `out[0]`, `out[stride]` and so on.
  void read(int y, int channel, double* out, int stride) const;

 private:
  void decompress(const TiffFile& file, bool is_tiled);
  double value_of(std::uint64_t word) const;

  std::size_t width_;
  Raster::Number number_;
  int bits_;
  /// The channels that share a plane: all of them, or one.
  int interleaved_;
  /// A chunk is a strip or a tile.
  std::size_t chunk_width_;
  std::size_t chunk_height_;
  std::size_t chunks_across_;
  std::size_t chunks_down_;
  std::size_t row_bytes_;
  std::size_t chunk_bytes_;
  std::unique_ptr<std::uint8_t, void (*)(void*)> bytes_{nullptr, std::free};
};

}  // namespace dctsim
