#pragma once

#include <string>
#include <vector>

#include "testbenches/stimulus/grey_image.h"

namespace dctsim {

/// Where no file has this name, it stands for the generated test picture.
constexpr const char* kTestPictureName = "test-picture";

/// Reads the first picture of a PNG, TIFF, JPEG, BMP or PBM/PGM/PPM file. Colour becomes grey by
/// the weights of MATLAB's rgb2gray, 16 bits are rounded to 8, and alpha is ignored.
GreyImage read_image(const std::string& path);

/// Files as they are, and for each folder the files in it that are named like images, sorted.
std::vector<std::string> list_images(const std::vector<std::string>& files_and_folders);

}  // namespace dctsim
