#include <algorithm>
#include <array>
#include <map>

#include "models/support/bits.h"
#include "models/support/fail.h"
#include "models/support/text.h"
#include "tools/pictures/decoders.h"
#include "tools/pictures/tiff_samples.h"

namespace dctsim {
namespace {

using Colours = Raster::Colours;
using Number = Raster::Number;

int short_tag(const TiffFile& file, std::uint32_t number) {
  return file.tag<std::uint16_t>(number).value_or(0);
}

std::string colour_space_name(int photometric) {
  const std::map<int, const char*> names = {{PHOTOMETRIC_MASK, "a transparency mask"},
                                            {PHOTOMETRIC_SEPARATED, "inks other than CMYK"},
                                            {PHOTOMETRIC_CIELAB, "CIELab"},
                                            {PHOTOMETRIC_ICCLAB, "ICCLab, a form of CIELab"},
                                            {PHOTOMETRIC_ITULAB, "ITULab, a form of CIELab"},
                                            {PHOTOMETRIC_CFA, "a camera's raw CFA mosaic"},
                                            {PHOTOMETRIC_LOGL, "LogL"},
                                            {PHOTOMETRIC_LOGLUV, "LogLuv"},
                                            {34892, "a camera's LinearRaw"}};
  const auto found = names.find(photometric);
  return found == names.end() ? fmt::format("photometric interpretation {}", photometric)
                              : found->second;
}

int photometric_of(const TiffFile& file, Raster& raster) {
  if (const auto stated = file.tag<std::uint16_t>(TIFFTAG_PHOTOMETRIC)) {
    return *stated;
  }
  const bool is_colour = short_tag(file, TIFFTAG_SAMPLESPERPIXEL) >= 3;
  raster.notes.push_back(fmt::format("it names no colour space, and is taken as {}",
                                     is_colour ? "RGB" : "grey with black at 0"));
  return is_colour ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK;
}

/// A palette's indices count as grey until they are looked up.
Colours colours_of(const TiffFile& file, int photometric) {
  const int extras = size_of(file.list<std::uint16_t, std::uint16_t>(TIFFTAG_EXTRASAMPLES));
  if (photometric == PHOTOMETRIC_SEPARATED && short_tag(file, TIFFTAG_INKSET) == INKSET_CMYK &&
      short_tag(file, TIFFTAG_SAMPLESPERPIXEL) - extras == 4) {
    return Colours::kCmyk;
  }
  switch (photometric) {
    case PHOTOMETRIC_MINISBLACK:
    case PHOTOMETRIC_PALETTE:
      return Colours::kGrey;
    case PHOTOMETRIC_MINISWHITE:
      return Colours::kInvertedGrey;
    case PHOTOMETRIC_RGB:
      return Colours::kRgb;
    default:
      fail("its colour space is {}; convert it to grey or RGB", colour_space_name(photometric));
  }
}

void read_number_format(const TiffFile& file, Raster& raster) {
  const int bits = short_tag(file, TIFFTAG_BITSPERSAMPLE);
  const int format = short_tag(file, TIFFTAG_SAMPLEFORMAT);
  if (format == SAMPLEFORMAT_COMPLEXINT || format == SAMPLEFORMAT_COMPLEXIEEEFP) {
    fail("its samples are complex numbers");
  }
  if (format == SAMPLEFORMAT_IEEEFP) {
    if (bits != 16 && bits != 32 && bits != 64) {
      fail("its samples are {}-bit floating point, and not 16, 32 or 64", bits);
    }
    raster.set_number(Number::kFloat, bits);
    return;
  }
  const bool is_signed = format == SAMPLEFORMAT_INT;
  if (bits < (is_signed ? 2 : 1) || bits > 64) {
    fail("its samples are integers of {}", counted(bits, "bit"));
  }
  raster.set_number(is_signed ? Number::kSigned : Number::kUnsigned, bits);
}

/// Only the first channel after the colours can be alpha.
void read_extra_channels(const TiffFile& file, Raster& raster) {
  const int channels = short_tag(file, TIFFTAG_SAMPLESPERPIXEL);
  if (channels < raster.colour_channels()) {
    fail("its colour space needs {} channels, and it has {}", raster.colour_channels(), channels);
  }
  const auto extras = file.list<std::uint16_t, std::uint16_t>(TIFFTAG_EXTRASAMPLES);
  if (channels > raster.colour_channels() && !extras.empty() &&
      extras[0] != EXTRASAMPLE_UNSPECIFIED) {
    raster.alpha = extras[0] == EXTRASAMPLE_ASSOCALPHA ? Raster::Alpha::kPremultiplied
                                                       : Raster::Alpha::kStraight;
  }
  if (channels > raster.channels()) {
    raster.notes.push_back(fmt::format("it has {} channels, and the picture is in the first {}",
                                       channels, raster.colour_channels()));
  }
}

void read_directly(const TiffFile& file, Raster& raster) {
  const auto samples = std::make_shared<TiffSamples>(file, raster);
  raster.read_row = [samples, channels = raster.channels()](int y, double* row) {
    for (int channel = 0; channel < channels; ++channel) {
      samples->read(y, channel, row + channel, channels);
    }
  };
}

/// Red, green and blue for each index, from 0 to 255.
std::vector<std::array<double, 3>> palette_of(const TiffFile& file, const Raster& raster) {
  std::array<const std::uint16_t*, 3> maps{};
  DCTSIM_TIFF(TIFFGetField)(file.get(), TIFFTAG_COLORMAP, maps.data(), &maps[1], &maps[2]);
  if (maps[2] == nullptr || raster.number != Number::kUnsigned || raster.maximum > 65535) {
    fail("its palette is missing, or its samples cannot be indices");
  }
  std::vector<std::array<double, 3>> palette(static_cast<std::size_t>(raster.maximum) + 1);
  // Some writers put 8-bit levels in the 16-bit entries.
  const bool is_narrow = std::all_of(maps.begin(), maps.end(), [&](const std::uint16_t* map) {
    return *std::max_element(map, map + palette.size()) < 256;
  });
  for (std::size_t index = 0; index < palette.size(); ++index) {
    for (int colour = 0; colour < 3; ++colour) {
      palette[index][colour] = maps[colour][index] / (is_narrow ? 1.0 : 257.0);
    }
  }
  return palette;
}

/// Turns a raster of indices into one of colours.
void apply_palette(const TiffFile& file, Raster& raster) {
  raster.read_row = [indexed = raster, palette = palette_of(file, raster)](int y, double* row) {
    const std::size_t channels = indexed.channels();
    std::vector<double> samples(indexed.width * channels);
    indexed.read_row(y, samples.data());
    for (std::size_t at = 0; at < samples.size(); at += channels) {
      row = std::copy_n(palette[static_cast<std::size_t>(samples[at])].begin(), 3, row);
      if (channels > 1) {
        *row++ = samples[at + 1] * 255 / indexed.maximum;
      }
    }
  };
  raster.colours = Colours::kRgb;
  raster.maximum = 255;
}

/// libtiff undoes the subsampling, and applies the file's coefficients and reference levels.
void read_ycbcr(const TiffFile& file, Raster& raster) {
  if (raster.number != Number::kUnsigned || raster.maximum != 255 ||
      short_tag(file, TIFFTAG_SAMPLESPERPIXEL) != 3) {
    fail("its colour space is YCbCr, which is read only with three channels of 8 bits");
  }
  const std::size_t width = raster.width;
  std::vector<std::uint32_t> pixels(width * raster.height);
  // Asking for the file's own orientation leaves the rows as they are stored.
  const int status = DCTSIM_TIFF(TIFFReadRGBAImageOriented)(file.get(), raster.width, raster.height,
                                                            pixels.data(), raster.orientation, 1);
  try {
    file.check(status == 1);
  } catch (const Error& error) {
    fail("its colour space is YCbCr, and {}", error.what());
  }
  raster.colours = Colours::kRgb;
  raster.read_row = [pixels = std::move(pixels), width](int y, double* row) {
    for (std::size_t at = y * width; at < (y + 1) * width; ++at) {
      *row++ = TIFFGetR(pixels[at]);
      *row++ = TIFFGetG(pixels[at]);
      *row++ = TIFFGetB(pixels[at]);
    }
  };
}

/// ImageJ gives a large stack only one directory, and counts its pictures in the description.
bool is_imagej_stack(const TiffFile& file) {
  const std::string_view text = file.tag<const char*>(TIFFTAG_IMAGEDESCRIPTION).value_or("");
  return starts_with(text, "ImageJ=") && contains(text, "\nimages=") &&
         !contains(text, "\nimages=1\n");
}

void remark_on_pages(const TiffFile& file, Raster& raster) {
  if (file.tag<std::uint32_t>(TIFFTAG_IMAGEDEPTH).value_or(1) > 1) {
    fail("it is a volume, and not a flat picture");
  }
  if (DCTSIM_TIFF(TIFFLastDirectory)(file.get()) == 0 || is_imagej_stack(file)) {
    raster.notes.emplace_back("it has several pages, and only the first is read");
  }
  if ((file.tag<std::uint32_t>(TIFFTAG_SUBFILETYPE).value_or(0) & FILETYPE_REDUCEDIMAGE) != 0) {
    raster.warnings.emplace_back("the page that is read is marked as a preview of a larger one");
  }
}

void read_orientation(const TiffFile& file, Raster& raster) {
  raster.orientation = short_tag(file, TIFFTAG_ORIENTATION);
  for (const std::string& message : file.tag_messages()) {
    if (message.find("Orientation") != std::string::npos) {
      raster.warnings.push_back("its orientation is ignored: " + message);
    }
  }
}

}  // namespace

Raster decode_tiff(std::string_view content) {
  const TiffFile file(content);
  Raster raster(file.tag<std::uint32_t>(TIFFTAG_IMAGEWIDTH).value_or(0),
                file.tag<std::uint32_t>(TIFFTAG_IMAGELENGTH).value_or(0));
  remark_on_pages(file, raster);
  read_orientation(file, raster);
  const int photometric = photometric_of(file, raster);
  if (photometric == PHOTOMETRIC_YCBCR) {
    read_number_format(file, raster);
    read_ycbcr(file, raster);
    return raster;
  }
  raster.colours = colours_of(file, photometric);
  raster.check_colour_profile(!file.list<std::uint32_t, char>(TIFFTAG_ICCPROFILE).empty());
  read_number_format(file, raster);
  read_extra_channels(file, raster);
  read_directly(file, raster);
  if (photometric == PHOTOMETRIC_PALETTE) {
    apply_palette(file, raster);
  }
  return raster;
}

}  // namespace dctsim
