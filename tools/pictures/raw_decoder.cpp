#include "models/support/fail.h"
#include "models/support/text.h"
#include "tools/pictures/decoders.h"

namespace dctsim {

Raster decode_raw(std::string_view frame, const ImageReading& reading) {
  Raster raster(reading.raw_frame.width, reading.raw_frame.height);
  const std::size_t pixel_bytes = reading.raw == "grey" ? 1 : 2;
  const auto byte_at = [frame, pixel_bytes, width = raster.width](int x, int y, int byte) {
    return static_cast<std::uint8_t>(frame[pixel_bytes * (y * width + x) + byte]);
  };
  const int luma_byte = reading.raw == "uyvy" ? 1 : 0;
  const bool is_rgb = reading.raw == "rgb565";
  raster.colours = is_rgb ? Raster::Colours::kRgb : Raster::Colours::kGrey;
  raster.read_row = [=, width = raster.width](int y, double* samples) {
    for (int x = 0; x < width; ++x) {
      if (!is_rgb) {
        *samples++ = byte_at(x, y, luma_byte);
        continue;
      }
      const int pixel = byte_at(x, y, 0) << 8 | byte_at(x, y, 1);
      *samples++ = (pixel >> 11) * 255.0 / 31;
      *samples++ = (pixel >> 5 & 63) * 255.0 / 63;
      *samples++ = (pixel & 31) * 255.0 / 31;
    }
  };
  if (pixel_bytes == 2 && !is_rgb) {
    raster.read_chroma = [=](int plane, int x, int y) {
      return byte_at(x - x % 2 + plane, y, 1 - luma_byte);
    };
  }
  return raster;
}

Video split_raw(std::string_view content, const ImageReading& reading) {
  const FrameSize& size = reading.raw_frame;
  const Raster checked(size.width, size.height);
  if (is_one_of(reading.raw, "yuyv uyvy") && size.width % 2 != 0) {
    fail("in {}, two pixels share their chroma, so a frame of {} cannot be read", reading.raw,
         size.text());
  }
  const std::size_t frame_bytes = std::size_t{reading.raw == "grey" ? 1U : 2U} * size.pixels();
  if (content.empty() || content.size() % frame_bytes != 0) {
    fail("its {} are no whole number of frames: one of {} in {} has {}",
         counted(content.size(), "byte"), size.text(), reading.raw, with_commas(frame_bytes));
  }
  Video video;
  for (; !content.empty(); content.remove_prefix(frame_bytes)) {
    video.frames.push_back(content.substr(0, frame_bytes));
  }
  return video;
}

}  // namespace dctsim
