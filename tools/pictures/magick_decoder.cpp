#include <algorithm>
#include <array>

#include "models/support/fail.h"
#include "models/support/text.h"
#include "tools/pictures/decoders.h"
#include "tools/pictures/jpeg_scans.h"
#include "tools/pictures/magick.h"
#include "tools/pictures/orientation.h"

namespace dctsim {
namespace {

[[noreturn]] void refuse(const char* format, const MagickProblem& problem) {
  fail("it cannot be decoded as {}: {}", format, printable(problem.reason()));
}

/// Takes only the size, so that a picture beyond the limit is never decoded.
Raster read_header(std::string_view content, const char* format) {
  MagickProblem problem;
  const Magick<Image> header(DCTSIM_MAGICK(PingBlob)(settings_for(format).get(), content.data(),
                                                     content.size(), &problem.info));
  if (!header) {
    refuse(format, problem);
  }
  return {header->columns, header->rows};
}

bool ends_its_last_scan(std::string_view jpeg) {
  return jpeg.find("\xff\xd9", jpeg.rfind("\xff\xda")) != std::string_view::npos;
}

Magick<Image> read_pixels(std::string_view content, const char* format, Raster& raster) {
  // Append a missing end marker, so that the decoder complains only if pixels are missing too.
  std::string mended;
  if (format == std::string_view("JPEG") && lacks_only_end_marker(content)) {
    mended = std::string(content) + "\xff\xd9";
    raster.warnings.emplace_back("its end marker is missing, but no pixel is lost");
  }
  const std::string_view whole = mended.empty() ? content : mended;
  MagickProblem problem;
  Magick<Image> image(DCTSIM_MAGICK(BlobToImage)(settings_for(format).get(), whole.data(),
                                                 whole.size(), &problem.info));
  if (!image || problem.info.severity >= ErrorException || reports_lost_pixels(problem.reason())) {
    refuse(format, problem);
  }
  if (problem.info.severity == CorruptImageWarning) {
    // Only the first warning is passed on, so a harmless one can hide that the end is missing.
    if (format == std::string_view("JPEG") && !ends_its_last_scan(content)) {
      fail("it cannot be decoded as JPEG: it is cut short");
    }
    raster.warnings.push_back("it may be damaged: " + printable(problem.reason()));
  }
  return image;
}

std::string_view profile_of(const Image& image, const char* name) {
  std::size_t size = 0;
  const unsigned char* bytes = DCTSIM_MAGICK(GetImageProfile)(&image, name, &size);
  return {reinterpret_cast<const char*>(bytes), bytes == nullptr ? 0 : size};
}

void read_colours(const Image& image, Raster& raster) {
  if (image.colorspace == CMYKColorspace) {
    raster.colours = Raster::Colours::kCmyk;
  } else if (IsRGBCompatibleColorspace(image.colorspace)) {
    raster.colours = image.is_grayscale ? Raster::Colours::kGrey : Raster::Colours::kRgb;
    raster.alpha = image.matte ? Raster::Alpha::kStraight : Raster::Alpha::kNone;
  } else {
    fail("its colour space is {}; convert it to grey or RGB",
         DCTSIM_MAGICK(ColorspaceTypeToString)(image.colorspace));
  }
  raster.check_colour_profile(!profile_of(image, "ICM").empty());
  raster.maximum = image.depth > 8 ? 65535 : 255;
}

/// GraphicsMagick's fourth sample is the black ink, or else the transparency.
void attach_rows(const std::shared_ptr<Image>& image, Raster& raster) {
  const auto acquire = DCTSIM_MAGICK(AcquireImagePixels);
  const double step = MaxRGB / raster.maximum;
  const int colours = raster.colour_channels();
  const bool has_alpha = raster.alpha != Raster::Alpha::kNone;
  raster.read_row = [=](int y, double* row) {
    MagickProblem problem;
    const PixelPacket* pixels = acquire(image.get(), 0, y, image->columns, 1, &problem.info);
    if (pixels == nullptr) {
      refuse(image->magick, problem);
    }
    std::for_each_n(pixels, image->columns, [&](const PixelPacket& pixel) {
      const std::array samples = {pixel.red, pixel.green, pixel.blue, pixel.opacity};
      for (int colour = 0; colour < colours; ++colour) {
        *row++ = samples[colour] / step;
      }
      if (has_alpha) {
        *row++ = (MaxRGB - pixel.opacity) / step;
      }
    });
  };
}

std::size_t png_number(std::string_view bytes) {
  std::size_t number = 0;
  for (const unsigned char byte : bytes.substr(0, 4)) {
    number = number << 8 | byte;
  }
  return number;
}

/// What GraphicsMagick passes over in a PNG file.
struct PngExtras {
  std::string_view exif;
  /// Those of an animation, or of a stream of whole files.
  std::size_t frames = 0;
};

PngExtras png_extras(std::string_view content) {
  const std::string_view signature = content.substr(0, 8);
  PngExtras extras;
  bool is_first_file = true;
  bool has_started_frame = false;
  // After the signature, each chunk has a length, a type, its data and a checksum.
  for (std::size_t at = signature.size(); at + 12 <= content.size();) {
    const std::size_t length = png_number(content.substr(at));
    const std::string_view type = content.substr(at + 4, 4);
    if (type == "eXIf" && is_first_file && extras.exif.empty()) {
      extras.exif = content.substr(at + 8, length);
    } else if (type == "fcTL" || (type == "IDAT" && !has_started_frame)) {
      has_started_frame = true;
      ++extras.frames;
    }
    at = std::min(at + 12 + length, content.size());
    if (type == "IEND" && starts_with(content.substr(at), signature)) {
      at += signature.size();
      is_first_file = has_started_frame = false;
    }
  }
  return extras;
}

void read_orientation(std::string_view exif, Raster& raster) {
  const int orientation = exif_orientation(exif);
  if (orientation <= 8) {
    // Cameras write 0 when they do not know.
    raster.orientation = std::max(orientation, 1);
  } else {
    raster.warnings.push_back(
        fmt::format("its orientation is ignored: {} is not one of 1 to 8", orientation));
  }
}

}  // namespace

Raster decode_with_magick(std::string_view content, const char* format, bool trusts_alpha) {
  Raster raster = read_header(content, format);
  const std::shared_ptr<Image> image = read_pixels(content, format, raster);
  read_colours(*image, raster);
  if (!trusts_alpha) {
    raster.alpha = Raster::Alpha::kNone;
  }
  attach_rows(image, raster);
  const PngExtras png = png_extras(format == std::string_view("PNG") ? content : "");
  read_orientation(png.exif.empty() ? profile_of(*image, "EXIF") : png.exif, raster);
  raster.note_frames(format == std::string_view("JPEG") ? split_jpeg(content).count() : png.frames);
  return raster;
}

}  // namespace dctsim
