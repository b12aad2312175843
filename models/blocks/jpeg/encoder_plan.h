#pragma once

#include <optional>
#include <string>
#include <vector>

#include "models/blocks/jpeg/frame_size.h"
#include "models/blocks/jpeg/sensor.h"
#include "models/blocks/jpeg/standard.h"
#include "models/graph/linear_form.h"
#include "models/transform/matrix.h"

namespace dctsim {

/// What is asked of an encoder's arithmetic and of its files.
struct EncoderNeeds {
  static constexpr double kUsualQuality = 50;

  /// With every row that luma or chroma keeps.
  Matrix matrix;
  /// The rows kept for luma, and in colour then for chroma.
  std::vector<int> rows;
  FrameSize frame;
  /// A pixel loses the bits below these.
  int pixel_bits = 8;
  /// For luma and for chroma. Each quality scales the steps, as libjpeg does, to make a table.
  std::array<jpeg::Table, 2> steps = {jpeg::usual_steps(0), jpeg::usual_steps(1)};
  std::array<jpeg::Codes, 2> codes = {jpeg::usual_codes(0), jpeg::usual_codes(1)};
  std::vector<double> qualities = {kUsualQuality};
  bool multiplies = false;
  std::optional<int> shift_middle;
  std::optional<int> shift_output;
  PixelFormat camera = PixelFormat::kNone;
  bool has_dead_zone = false;
  /// The rows of blocks between restart markers.
  std::optional<int> restart_rows;
  std::optional<int> max_bytes;
};

/// All the arithmetic of an encoder.
///
/// Each run of 8 pixels in a line is transformed, divided by `2^shift_middle` and rounded to the
/// nearest. Each column of 8 such words is then transformed, and divided by `2^shift_output`. A
/// Step turns that word into a level.
struct EncoderPlan {
  /// The level is `word * multiplier / 2^shift`, with halves rounded up. In a dead zone, an AC
  /// level is rounded away from 0 only from 5/8 on.
  struct Step {
    int multiplier = 1;
    int shift = 0;
    /// The step that this amounts to for rows of unit length, and what the file states.
    double real = 255;
    int stated = 255;
  };

  struct Component {
    /// `row` is the vertical frequency.
    const Step& step(int table, int row, int column) const {
      return tables[table][jpeg::kSide * row + column];
    }

    int rows = 0;
    jpeg::Codes codes;
    /// The steps of each quality.
    std::vector<std::array<Step, jpeg::kPlaces>> tables;
  };

  bool is_colour() const { return components.size() > 1; }
  bool has_camera() const { return camera != PixelFormat::kNone; }
  /// The frame with its edges repeated to whole blocks, and the pixels that this adds to a line.
  FrameSize padded() const { return frame.in_whole_blocks(is_colour()); }
  int line_padding() const { return padded().width - frame.width; }
  /// Whether the hardware must know where a line ends.
  bool counts_lines() const { return has_camera() || line_padding() > 0; }
  /// A colour pixel is two samples.
  int cycles_per_pixel() const { return is_colour() ? 2 : 1; }
  /// The words that the first pass makes of a line.
  int words_per_line() const;
  int tables() const { return size_of(qualities); }
  /// The bits below a level's lowest by which it is rounded.
  int rounding_bits() const { return has_dead_zone ? 3 : 1; }
  /// Blocks come in groups: one in grey, and in colour two of luma, then Cb and Cr.
  std::vector<int> planes_of_group() const;
  int groups() const { return padded().pixels() / jpeg::kPlaces / cycles_per_pixel(); }
  int blocks() const { return groups() * size_of(planes_of_group()); }
  /// From one restart marker to the next, or in the whole frame.
  int groups_in_interval() const;
  /// Whether blocks pass a gate, which can cut them or put a marker between them.
  bool has_gate() const { return restart_interval > 0 || max_bytes; }
  jpeg::Header header(int table = 0) const;

  /// The values that a row gives in the first pass, and in the second for one column of those.
  Range middle_range(int column) const;
  Range word_range(int row, int column) const;

  FrameSize frame;
  PixelFormat camera = PixelFormat::kNone;
  int pixel_bits = 8;
  /// Each row points as the DCT's does, since a decoder assumes that, and all are about as long.
  Matrix matrix;
  /// Luma, and in colour then chroma.
  std::vector<Component> components;
  /// One for each table, the finest first.
  std::vector<double> qualities;
  bool has_dead_zone = false;
  /// In groups of blocks; 0 for none.
  int restart_interval = 0;
  std::optional<int> max_bytes;
  int shift_middle = 0;
  int shift_output = 0;
  /// Otherwise the second pass rounds down.
  bool rounds_output = false;
  /// In magnitude.
  int largest_ac = 0;
  int largest_dc_difference = 0;
  std::vector<std::string> warnings;
};

/// Throws an Error for a matrix or a frame of which no baseline JPEG file can be made.
EncoderPlan plan_encoder(const EncoderNeeds& needs);

}  // namespace dctsim
