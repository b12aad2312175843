#include "tools/image/image_reader.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>

#include "models/support/fail.h"
#include "models/support/input_file.h"
#include "models/support/text.h"
#include "tools/image/magick.h"
#include "tools/image/test_picture.h"

namespace dctsim {
namespace {

using namespace std::string_view_literals;
namespace fs = std::filesystem;

constexpr unsigned long kMostPixels = 1UL << 27;
constexpr std::size_t kLargestFileMib = 1024;

/// The format is taken from the content, so that no other decoder of the library is ever reached.
const char* format_of(std::string_view content) {
  constexpr std::array<std::pair<std::string_view, const char*>, 7> kSignatures = {{
      {"\x89PNG", "PNG"},
      {"\xff\xd8\xff", "JPEG"},
      {"II*\0"sv, "TIFF"},
      {"MM\0*"sv, "TIFF"},
      {"II+\0"sv, "TIFF"},
      {"MM\0+"sv, "TIFF"},
      {"BM", "BMP"},
  }};
  for (const auto& [signature, format] : kSignatures) {
    if (starts_with(content, signature)) {
      return format;
    }
  }
  const bool is_netpbm =
      content.size() > 2 && content[0] == 'P' && content[1] >= '1' && content[1] <= '6';
  return is_netpbm ? "PNM" : nullptr;
}

Magick<Image> decode(const std::string& content, const std::string& name) {
  const char* format = format_of(content);
  if (format == nullptr) {
    fail("{} is not a PNG, TIFF, JPEG, BMP, PGM or PPM image", name);
  }
  MagickProblem problem;
  const Magick<Image> header(DCTSIM_MAGICK(PingBlob)(settings_for(format).get(), content.data(),
                                                     content.size(), &problem.info));
  if (header && header->columns * header->rows > kMostPixels) {
    fail("{} has {} x {} pixels, and the limit is {}", name, header->columns, header->rows,
         with_commas(kMostPixels));
  }
  Magick<Image> image(DCTSIM_MAGICK(BlobToImage)(settings_for(format).get(), content.data(),
                                                 content.size(), &problem.info));
  // A JPEG file that is cut short gets only a warning, and grey for what is missing.
  const bool is_cut_short = format == "JPEG"sv && problem.info.severity == CorruptImageWarning &&
                            lower_case(problem.reason()).find("premature end") != std::string::npos;
  if (!image || problem.info.severity >= ErrorException || is_cut_short) {
    fail("{} cannot be decoded as {}: {}", name, format, printable(problem.reason()));
  }
  if (!IsRGBCompatibleColorspace(image->colorspace)) {
    DCTSIM_MAGICK(TransformColorspace)(image.get(), RGBColorspace);
  }
  return image;
}

std::uint8_t grey_of(const PixelPacket& pixel) {
  const double grey = 0.298936021293776 * pixel.red + 0.587043074451121 * pixel.green +
                      0.114020904255103 * pixel.blue;
  return static_cast<std::uint8_t>(std::lround(grey * 255 / MaxRGB));
}

bool is_named_like_an_image(const fs::path& path) {
  constexpr std::array kExtensions = {".png", ".tif", ".tiff", ".jpg", ".jpeg",
                                      ".bmp", ".pgm", ".ppm",  ".pbm", ".pnm"};
  const std::string extension = lower_case(path.extension().string());
  return !starts_with(path.filename().string(), ".") &&
         std::find(kExtensions.begin(), kExtensions.end(), extension) != kExtensions.end();
}

}  // namespace

GreyImage read_image(const std::string& path) {
  std::error_code ignored;
  if (path == kTestPictureName && !fs::exists(path, ignored)) {
    return test_picture();
  }
  const std::string content = read_file(path, kLargestFileMib);
  const Magick<Image> image = decode(content, printable(path));
  GreyImage grey{printable(fs::path(path).filename().string()),
                 static_cast<int>(image->columns),
                 static_cast<int>(image->rows),
                 {}};
  grey.pixels.reserve(image->columns * image->rows);
  const auto acquire_pixels = DCTSIM_MAGICK(AcquireImagePixels);
  MagickProblem problem;
  for (int y = 0; y < grey.height; ++y) {
    const PixelPacket* row = acquire_pixels(image.get(), 0, y, image->columns, 1, &problem.info);
    if (row == nullptr) {
      fail("cannot read the pixels of {}: {}", printable(path), problem.reason());
    }
    std::transform(row, row + grey.width, std::back_inserter(grey.pixels), grey_of);
  }
  return grey;
}

std::vector<std::string> list_images(const std::vector<std::string>& files_and_folders) {
  std::vector<std::string> paths;
  for (const std::string& given : files_and_folders) {
    std::error_code error;
    if (!fs::is_directory(given, error)) {
      paths.push_back(given);
      continue;
    }
    std::vector<std::string> found;
    for (const fs::directory_entry& entry : fs::directory_iterator(given, error)) {
      std::error_code ignored;
      if (is_named_like_an_image(entry.path()) && !entry.is_directory(ignored)) {
        found.push_back(entry.path());
      }
    }
    if (found.empty()) {
      fail("the folder {} {}", printable(given),
           error ? "cannot be read: " + error.message()
                 : "holds no PNG, TIFF, JPEG, BMP, PGM or PPM files");
    }
    std::sort(found.begin(), found.end());
    paths.insert(paths.end(), found.begin(), found.end());
  }
  return paths;
}

}  // namespace dctsim
