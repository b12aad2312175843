#pragma once

/// An image sensor's parallel port.
namespace dctsim {

/// The bytes of a pixel. RGB565 has its high byte first.
enum class PixelFormat { kNone, kGrey, kYuyv, kUyvy, kRgb565 };

constexpr int bytes_per_pixel(PixelFormat format) {
  return format == PixelFormat::kNone || format == PixelFormat::kGrey ? 1 : 2;
}

/// A sensor's idle cycles after each line, and its idle lines after each frame.
struct Blanking {
  int cycles = 0;
  int lines = 0;
};

namespace sensor {
constexpr const char* kData = "cam_data";
constexpr const char* kLineValid = "cam_href";
constexpr const char* kFrameSync = "cam_vsync";
constexpr const char* kOverrun = "overrun";
}  // namespace sensor

}  // namespace dctsim
