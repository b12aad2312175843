#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "models/support/bits.h"

namespace dctsim {

constexpr int kMidGrey = 128;

/// Grey levels from 0 to 255, row by row.
struct GreyImage {
  std::string name;
  int width = 0;
  int height = 0;
  std::vector<std::uint8_t> pixels;
  /// What its reader assumed or left out, and what it doubts.
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
  bool had_colour = false;
  /// Cb and Cr in JFIF's range, like `pixels`, which only a colour encoder reads. Empty if the
  /// picture is grey.
  std::array<std::vector<std::uint8_t>, 2> chroma{};

  /// `plane` is 0 for Cb, and 1 for Cr.
  int chroma_at(int plane, int x, int y) const {
    return chroma[plane].empty() ? kMidGrey
                                 : chroma[plane][row(y) - pixels.data() + std::min(x, width - 1)];
  }
  /// What a camera gives in 4:2:2, where pixels `2 * pair` and `2 * pair + 1` share their colour.
  int chroma_of_pair(int plane, int pair, int y) const {
    return (chroma_at(plane, 2 * pair, y) + chroma_at(plane, 2 * pair + 1, y) + pair % 2) / 2;
  }

  /// Past the right and bottom edges, the edge repeats.
  int at(int x, int y) const { return row(y)[std::min(x, width - 1)]; }
  const std::uint8_t* row(int y) const {
    return &pixels[static_cast<std::size_t>(std::min(y, height - 1)) * width];
  }

  /// The square blocks that cover it.
  int block_count(int side) const { return ceil_div(width, side) * ceil_div(height, side); }
};

}  // namespace dctsim
