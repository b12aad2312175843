#pragma once

#include <string_view>

#include "tools/pictures/raster.h"

namespace dctsim {

/// Whether a JPEG file has no end marker, though its scans cover every bit of every coefficient.
/// Only the decoder can tell whether the last scan is complete. An arithmetic decoder cannot, so
/// this is false for arithmetic-coded files.
bool lacks_only_end_marker(std::string_view jpeg);

/// The frames of a Motion JPEG stream, or of a stereo pair. A picture of another size is none if it
/// is an attachment of the first, or lies among other trailing bytes.
Video split_jpeg(std::string_view stream);

}  // namespace dctsim
