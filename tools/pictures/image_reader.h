#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "testbenches/stimulus/grey_image.h"
#include "tools/pictures/image_reading.h"

namespace dctsim {

/// Where no file has this name, it stands for the generated test picture.
constexpr const char* kTestPictureName = "test-picture";

/// Reads the first picture of a PNG, TIFF, JPEG, BMP, PBM/PGM/PPM, Y4M, `.npy` or `.mat` file,
/// upright and in 8-bit grey. `FILE:NAME` picks a variable of a `.mat` file. `bit_depth` says how
/// many low bits of its samples are in use.
GreyImage read_image(const std::string& path, std::optional<int> bit_depth = {});

/// The same for a file's content. `path` only names it.
GreyImage decode_image(std::string_view content, const std::string& path,
                       std::optional<int> bit_depth = {});

/// A picture that is yet to be decoded. Any Error of its file comes from `read`.
struct PictureSource {
  std::string path;
  std::function<GreyImage()> read;
};

/// A file's later frames have names such as `clip.y4m#2`.
std::vector<PictureSource> pictures_in(const std::vector<std::string>& paths,
                                       const ImageReading& reading);

/// One note for all the pictures whose colour was dropped; none if there are no `paths`.
std::vector<std::string> colour_notes(const std::vector<std::string>& paths);

/// Files as they are, and for each folder the files in it that are named like images, sorted.
/// Raw files may have any name.
std::vector<std::string> list_images(const std::vector<std::string>& files_and_folders,
                                     bool are_raw = false);

}  // namespace dctsim
