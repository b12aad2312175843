#include <memory>

#include "models/support/fail.h"
#include "tools/pictures/decoders.h"

namespace dctsim {

Raster raster_of_shape(const ArrayShape& shape) {
  const std::size_t channels = shape.size() == 3 ? shape[2] : 1;
  if (shape.size() < 2 || shape.size() > 3 || (channels != 1 && channels != 3 && channels != 4)) {
    fail("its shape is ({}), but a picture is rows x columns, or rows x columns x 3 for RGB",
         shape_text(shape));
  }
  Raster raster(shape[1], shape[0]);
  if (channels > 1) {
    raster.colours = Raster::Colours::kRgb;
    raster.alpha = channels == 4 ? Raster::Alpha::kStraight : Raster::Alpha::kNone;
    raster.notes.push_back(
        fmt::format("its channels are taken as {}", channels == 4 ? "RGBA" : "RGB"));
  }
  return raster;
}

Raster decode_array(StoredArray array) {
  Raster raster = raster_of_shape(array.shape);
  raster.set_number(array.number, array.bits);
  raster.read_row = [stored = std::make_shared<StoredArray>(std::move(array))](int y, double* row) {
    for (std::size_t x = 0; x < stored->length(1); ++x) {
      for (std::size_t channel = 0; channel < stored->length(2); ++channel) {
        *row++ = stored->at(y, x, channel);
      }
    }
  };
  return raster;
}

}  // namespace dctsim
