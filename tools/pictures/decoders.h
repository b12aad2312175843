#pragma once

#include <string_view>

#include "tools/pictures/image_reading.h"
#include "tools/pictures/raster.h"
#include "tools/readers/formats/stored_array.h"

/// Each decodes the first picture of a file's content, or throws an Error that gives the cause.
namespace dctsim {

/// PBM, PGM and PPM, plain or binary, through libnetpbm.
Raster decode_netpbm(std::string_view content);

/// TIFF and BigTIFF, through libtiff.
Raster decode_tiff(std::string_view content);

/// `format` is `PNG`, `JPEG` or `BMP`.
Raster decode_with_magick(std::string_view content, const char* format, bool trusts_alpha = true);

/// Bit fields are read here, and other pixels by GraphicsMagick. The raster refers to `content`.
Raster decode_bmp(std::string_view content);

/// A YUV4MPEG2 video, as it is stored. The raster refers to `content`.
Raster decode_y4m(std::string_view content);
Video split_y4m(std::string_view content);

/// One frame of a sensor's bytes. The raster refers to `frame`.
Raster decode_raw(std::string_view frame, const ImageReading& reading);
Video split_raw(std::string_view content, const ImageReading& reading);

/// A saved array of rows and columns, with any channels last.
Raster decode_array(StoredArray array);

/// The raster for an array of this shape, with no samples yet. Refuses a shape that cannot be a
/// picture.
Raster raster_of_shape(const ArrayShape& shape);

}  // namespace dctsim
