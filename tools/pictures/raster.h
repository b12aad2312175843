#pragma once

#include <cstdint>
#include <functional>
#include <string>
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
  /// The samples are luma, and the file's chroma is not all grey.
  bool has_unread_colour = false;
  /// Writes `width * channels()` samples, pixel by pixel, with any alpha last.
  std::function<void(int y, double* samples)> read_row;

  /// Each is a sentence about the file, without its name.
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

/// Whether a decoder's warning means that it made up pixels for data that is missing or damaged.
bool reports_lost_pixels(const std::string& warning);

}  // namespace dctsim
