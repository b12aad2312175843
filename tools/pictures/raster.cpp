#include "tools/pictures/raster.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "models/support/fail.h"
#include "models/support/text.h"

namespace dctsim {

Raster::Raster(std::uint64_t columns, std::uint64_t rows)
    : width(static_cast<int>(columns)), height(static_cast<int>(rows)) {
  constexpr std::uint64_t kMostPixels = 1 << 27;
  if (columns == 0 || rows == 0) {
    fail("it has no pixels");
  }
  if (columns > kMostPixels / rows) {
    fail("it has {} x {} pixels, and the limit is {}", columns, rows, with_commas(kMostPixels));
  }
}

int Raster::colour_channels() const {
  if (colours == Colours::kCmyk) {
    return 4;
  }
  return colours == Colours::kRgb ? 3 : 1;
}

void Raster::set_number(Number kind, int bits) {
  number = kind;
  maximum =
      kind == Number::kFloat ? 1 : std::ldexp(1, kind == Number::kSigned ? bits - 1 : bits) - 1;
}

void Raster::check_colour_profile(bool has_profile) const {
  if (colours == Colours::kCmyk && has_profile) {
    fail("its colour space is CMYK with an ICC profile; convert it to grey or RGB");
  }
}

void Raster::note_frames(std::size_t frames) {
  if (frames > 1) {
    notes.push_back(fmt::format("it has {} frames, and only the first is read", frames));
  }
}

bool reports_lost_pixels(const std::string& warning) {
  constexpr std::array kSigns = {"premature",       "bad huffman code",    "bad arithmetic code",
                                 "instead of rst",  "improper jpeg strip", "line length mismatch",
                                 "not enough data", "bad code word",       "buffer overrun"};
  const std::string text = lower_case(warning);
  return std::any_of(kSigns.begin(), kSigns.end(),
                     [&](const char* sign) { return contains(text, sign); });
}

}  // namespace dctsim
