#include "tools/pictures/greyscale.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "models/support/text.h"

namespace dctsim {
namespace {

/// Colours are mixed at 16 bits.
constexpr double kFull = 65535;
using Channels = std::array<double, 4>;

double nearest_level(double level) {
  return std::round(std::clamp(level, 0.0, kFull));
}

double luma(double red, double green, double blue) {
  return 0.298936021293776 * red + 0.587043074451121 * green + 0.114020904255103 * blue;
}

/// Red, green and blue.
std::array<double, 3> light_of(const Channels& levels, Raster::Colours colours) {
  const auto light = [&](int ink) {
    return nearest_level((kFull - levels[ink]) * (kFull - levels[3]) / kFull);
  };
  return colours == Raster::Colours::kRgb ? std::array{levels[0], levels[1], levels[2]}
                                          : std::array{light(0), light(1), light(2)};
}

std::uint8_t as_byte(double level) {
  return static_cast<std::uint8_t>(std::min(255.0, nearest_level(level)));
}

bool is_byte(double sample) {
  return sample >= 0 && sample <= 255 && sample == static_cast<int>(sample);
}

void append_pixel(GreyImage& image, const Channels& levels, Raster::Colours colours) {
  const double to_bytes = 255 / kFull;
  if (colours == Raster::Colours::kGrey || colours == Raster::Colours::kInvertedGrey) {
    image.pixels.push_back(
        as_byte((colours == Raster::Colours::kGrey ? levels[0] : kFull - levels[0]) * 255 / kFull));
    return;
  }
  const auto [red, green, blue] = light_of(levels, colours);
  const double grey = luma(red, green, blue);
  image.pixels.push_back(as_byte(grey * 255 / kFull));
  image.chroma[0].push_back(as_byte(kMidGrey + (blue - grey) / 1.772 * to_bytes));
  image.chroma[1].push_back(as_byte(kMidGrey + (red - grey) / 1.402 * to_bytes));
}

/// Whether red, green and blue, or their inks, differ by enough to show at 8 bits.
bool is_coloured(const Channels& levels) {
  const auto [least, most] = std::minmax({levels[0], levels[1], levels[2]});
  return most - least > kFull / 255 / 2;
}

void add_stored_chroma(const Raster& raster, GreyImage& image) {
  const double to_bytes = 256 / (raster.maximum + 1);
  for (const int plane : {0, 1}) {
    for (int y = 0; y < raster.height; ++y) {
      for (int x = 0; x < raster.width; ++x) {
        const double level = raster.read_chroma(plane, x, y) * to_bytes;
        image.had_colour = image.had_colour || level != kMidGrey;
        image.chroma[plane].push_back(as_byte(level));
      }
    }
  }
}

}  // namespace

GreyImage to_grey(Raster& raster, double full_scale) {
  GreyImage image{"", raster.width, raster.height, {}};
  image.pixels.reserve(static_cast<std::size_t>(raster.width) * raster.height);
  const std::size_t channels = raster.channels();
  const int colours = raster.colour_channels();
  const bool is_plain =
      channels == 1 && raster.colours == Raster::Colours::kGrey && full_scale == 255;
  std::uint64_t see_through = 0;
  std::vector<double> row(raster.width * channels);
  for (int y = 0; y < raster.height; ++y) {
    raster.read_row(y, row.data());
    if (is_plain && std::all_of(row.begin(), row.end(), is_byte)) {
      image.pixels.insert(image.pixels.end(), row.begin(), row.end());
      continue;
    }
    for (std::size_t at = 0; at < row.size(); at += channels) {
      const double opacity =
          raster.alpha == Raster::Alpha::kNone ? 1 : row[at + colours] / full_scale;
      see_through += opacity < 1 ? 1 : 0;
      const bool is_dimmed =
          raster.alpha == Raster::Alpha::kPremultiplied && opacity > 0 && opacity < 1;
      const double full_sample = is_dimmed ? row[at + colours] : full_scale;
      Channels levels{};
      for (int colour = 0; colour < colours; ++colour) {
        levels[colour] = nearest_level(row[at + colour] * kFull / full_sample);
      }
      image.had_colour = image.had_colour || (colours > 1 && is_coloured(levels));
      append_pixel(image, levels, raster.colours);
    }
  }
  if (raster.read_chroma) {
    add_stored_chroma(raster, image);
  }
  if (!image.had_colour) {
    image.chroma = {};
  }
  if (see_through > 0) {
    raster.notes.push_back(fmt::format("its alpha is ignored, which makes {} opaque",
                                       counted(see_through, "transparent pixel")));
  }
  if (raster.colours == Raster::Colours::kCmyk) {
    raster.notes.emplace_back("its colour space is CMYK, and its inks are taken as ideal");
  }
  return image;
}

}  // namespace dctsim
