#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "tools/readers/formats/stored_array.h"

namespace dctsim {

/// A decoded picture with its samples as the file has them: not scaled, mixed or turned.
struct Raster {
  enum class Colours { kGrey, kInvertedGrey, kRgb, kCmyk };
  enum class Alpha { kNone, kStraight, kPremultiplied };
  using Number = StoredArray::Number;

  /// Refuses a picture without pixels, or with too many.
  Raster(std::uint64_t columns, std::uint64_t rows);

  int colour_channels() const;
  int channels() const { return colour_channels() + (alpha == Alpha::kNone ? 0 : 1); }

  /// Also sets `maximum`, to that of so many bits.
  void set_number(Number kind, int bits);

  /// Refuses inks whose colours depend on a profile.
  void check_colour_profile(bool has_profile) const;

  /// Says that frames are dropped, if the file has several.
  void note_frames(std::size_t frames);

  int width;
  int height;
  Colours colours = Colours::kGrey;
  Alpha alpha = Alpha::kNone;
  Number number = Number::kUnsigned;
  /// The greatest sample that the file allows; 1 for floating point.
  double maximum = 255;
  /// As TIFF and EXIF number it, from 1 to 8.
  int orientation = 1;
  /// Writes `width * channels()` samples, pixel by pixel, with any alpha last.
  std::function<void(int y, double* samples)> read_row;
  /// If those are luma: the stored Cb or Cr, as plane 0 or 1, that covers a pixel.
  std::function<int(int plane, int x, int y)> read_chroma;

  /// Each is a sentence about the file, without its name.
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

/// The frames in a file's content. Each is a file of its own, after the `header`.
struct Video {
  std::size_t count() const { return frames.size() + (ends_inside_frame ? 1 : 0); }

  std::string_view header;
  std::vector<std::string_view> frames;
  /// A further frame, which is not the first, is cut short.
  bool ends_inside_frame = false;
};

/// Whether a decoder's warning means that it made up pixels for data that is missing or damaged.
bool reports_lost_pixels(const std::string& warning);

}  // namespace dctsim
