#include "tools/pictures/image_reader.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <memory>

#include "models/support/fail.h"
#include "models/support/input_file.h"
#include "models/support/text.h"
#include "tools/pictures/decoders.h"
#include "tools/pictures/greyscale.h"
#include "tools/pictures/jpeg_scans.h"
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

bool is_named_like_an_image(const fs::path& path, bool is_raw) {
  return !starts_with(path.filename().string(), ".") &&
         (is_raw || is_one_of(lower_case(path.extension().string()),
                              ".png .tif .tiff .jpg .jpeg .bmp .pgm .ppm .pbm .pnm"));
}

GreyImage image_of(Raster raster, const std::string& path, std::optional<int> bit_depth) {
  GreyImage image = to_grey(raster, full_scale_of(raster, bit_depth));
  turn_upright(image, raster.orientation);
  image.name = printable(fs::path(path).filename().string());
  image.notes = about(printable(path), raster.notes);
  image.warnings = about(printable(path), raster.warnings);
  return image;
}

/// Empty if it is no video.
Video video_in(std::string_view content, const ImageReading& reading) {
  const std::string_view format = format_of(content) == nullptr ? "" : format_of(content);
  if (reading.is_raw()) {
    return split_raw(content, reading);
  }
  return format == "Y4M" ? split_y4m(content) : (format == "JPEG" ? split_jpeg(content) : Video());
}

GreyImage decode_frame(const Video& video, int index, const std::string& path,
                       const ImageReading& reading) {
  const std::string name = index == 0 ? path : fmt::format("{}#{}", path, index + 1);
  const std::string content = std::string(video.header).append(video.frames[index]);
  GreyImage image = naming_errors(printable(name), [&] {
    return image_of(
        reading.is_raw() ? decode_raw(content, reading) : decode(content, format_of(content)), name,
        reading.bit_depth);
  });
  if (index > 0) {
    image.notes.clear();
  } else if (video.ends_inside_frame) {
    image.warnings.push_back(fmt::format("{}: it ends inside frame {}, which is left out",
                                         printable(path), video.count()));
  }
  return image;
}

std::vector<PictureSource> frames_in(const std::string& path, const ImageReading& reading) {
  const auto content = std::make_shared<std::string>(
      read_file(reading.is_raw() ? path : TablePath(path).file, kLargestFileMib));
  const auto video = std::make_shared<Video>(
      naming_errors(printable(path), [&] { return video_in(*content, reading); }));
  if (video->count() < 2 && !reading.is_raw()) {
    return {{path, [=] { return decode_image(*content, path, reading.bit_depth); }}};
  }
  std::vector<PictureSource> frames;
  frames.reserve(video->frames.size());
  for (int index = 0; index < size_of(video->frames); ++index) {
    // The video refers to the content, so each frame holds that too.
    frames.push_back(
        {path, [=, held = content] { return decode_frame(*video, index, path, reading); }});
  }
  return frames;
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
    return image_of(format == nullptr ? decode_array(std::move(array)) : decode(content, format),
                    path, bit_depth);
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

std::vector<PictureSource> pictures_in(const std::vector<std::string>& paths,
                                       const ImageReading& reading) {
  std::vector<PictureSource> pictures;
  for (const std::string& path : paths) {
    if (!reading.is_raw() && (!reading.takes_every_frame || path == kTestPictureName)) {
      pictures.push_back({path, [=] { return read_image(path, reading.bit_depth); }});
      continue;
    }
    try {
      const std::vector<PictureSource> frames = frames_in(path, reading);
      pictures.insert(pictures.end(), frames.begin(), frames.end());
    } catch (const Error& error) {
      pictures.push_back({path, [error]() -> GreyImage { throw error; }});
    }
  }
  return pictures;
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

std::vector<std::string> list_images(const std::vector<std::string>& files_and_folders,
                                     bool are_raw) {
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
      if (is_named_like_an_image(entry.path(), are_raw) && !entry.is_directory(ignored)) {
        found.push_back(entry.path());
      }
    }
    if (found.empty()) {
      fail("the folder {} {}", printable(given),
           error
               ? "cannot be read: " + error.message()
               : (are_raw ? "holds no files" : "holds no PNG, TIFF, JPEG, BMP, PGM or PPM files"));
    }
    std::sort(found.begin(), found.end());
    paths.insert(paths.end(), found.begin(), found.end());
  }
  return paths;
}

}  // namespace dctsim
