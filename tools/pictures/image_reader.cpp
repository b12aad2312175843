#include "tools/pictures/image_reader.h"

#include <algorithm>
#include <array>
#include <filesystem>

#include "models/support/fail.h"
#include "models/support/input_file.h"
#include "models/support/text.h"
#include "tools/pictures/decoders.h"
#include "tools/pictures/greyscale.h"
#include "tools/pictures/orientation.h"
#include "tools/pictures/sample_range.h"
#include "tools/pictures/test_picture.h"
#include "tools/readers/formats/mat_file.h"
#include "tools/readers/formats/npy_file.h"
#include "tools/readers/formats/open_table.h"

namespace dctsim {
namespace {

using namespace std::string_view_literals;
namespace fs = std::filesystem;

constexpr std::size_t kLargestFileMib = 1024;

/// The format is taken from the content, so that no other decoder of a library is ever reached.
const char* format_of(std::string_view content) {
  constexpr std::array<std::pair<std::string_view, const char*>, 8> kSignatures = {{
      {"\x89PNG", "PNG"},
      {"\xff\xd8\xff", "JPEG"},
      {"II*\0"sv, "TIFF"},
      {"MM\0*"sv, "TIFF"},
      {"II+\0"sv, "TIFF"},
      {"MM\0+"sv, "TIFF"},
      {"BM", "BMP"},
      {"YUV4MPEG2 ", "Y4M"},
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

Raster decode(std::string_view content, const char* format) {
  if (format == "PNM"sv) {
    return decode_netpbm(content);
  }
  if (format == "BMP"sv) {
    return decode_bmp(content);
  }
  if (format == "Y4M"sv) {
    return decode_y4m(content);
  }
  return format == "TIFF"sv ? decode_tiff(content) : decode_with_magick(content, format);
}

std::vector<std::string> about(const std::string& name, std::vector<std::string> remarks) {
  for (std::string& remark : remarks) {
    remark.insert(0, name + ": ");
  }
  return remarks;
}

/// Puts a file's name before the cause of any Error.
template <typename Work>
auto naming_errors(const std::string& name, const Work& work) {
  try {
    return work();
  } catch (const Error& error) {
    fail("{}: {}", name, error.what());
  }
}

StoredArray saved_array(std::string_view content, const TablePath& path) {
  const std::string name = printable(path.file);
  if (is_npy(content)) {
    return read_npy(std::string(content), name);
  }
  if (!is_mat(content, lower_case(fs::path(path.file).extension().string()))) {
    fail("{} is not a PNG, TIFF, JPEG, BMP, PGM, PPM, Y4M, .npy or binary .mat image", name);
  }
  return read_mat(content, name, path.variable,
                  [](const std::string& array, const ArrayShape& shape) {
                    naming_errors(array, [&] { return raster_of_shape(shape); });
                  });
}

bool is_named_like_an_image(const fs::path& path) {
  return !starts_with(path.filename().string(), ".") &&
         is_one_of(lower_case(path.extension().string()),
                   ".png .tif .tiff .jpg .jpeg .bmp .pgm .ppm .pbm .pnm");
}

}  // namespace

GreyImage decode_image(std::string_view content, const std::string& path,
                       std::optional<int> bit_depth) {
  const std::string name = printable(path);
  const char* format = format_of(content);
  const TablePath parts(path);
  if (!parts.variable.empty() && (format != nullptr || is_npy(content))) {
    fail("{}: only a .mat file has named pictures", name);
  }
  StoredArray array = format == nullptr ? saved_array(content, parts) : StoredArray();
  return naming_errors(name, [&] {
    Raster raster = format == nullptr ? decode_array(std::move(array)) : decode(content, format);
    GreyImage image = to_grey(raster, full_scale_of(raster, bit_depth));
    turn_upright(image, raster.orientation);
    image.name = printable(fs::path(path).filename().string());
    image.notes = about(name, raster.notes);
    image.warnings = about(name, raster.warnings);
    return image;
  });
}

GreyImage read_image(const std::string& path, std::optional<int> bit_depth) {
  std::error_code ignored;
  if (path != kTestPictureName || fs::exists(path, ignored)) {
    return decode_image(read_file(TablePath(path).file, kLargestFileMib), path, bit_depth);
  }
  if (bit_depth) {
    fail("--bit-depth needs an image file, and {} is generated", kTestPictureName);
  }
  return test_picture();
}

std::vector<std::string> colour_notes(const std::vector<std::string>& paths) {
  if (paths.empty()) {
    return {};
  }
  const bool is_one = paths.size() == 1;
  return {fmt::format(
      "{}{} colour is dropped, and only the luma is coded", printable(paths.front()),
      is_one ? ": its" : " and " + counted(paths.size() - 1, "more picture") + ": their")};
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
