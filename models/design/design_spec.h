#pragma once

#include <optional>
#include <string>
#include <vector>

#include "dctsim/design.h"
#include "models/blocks/jpeg/frame_size.h"
#include "models/blocks/jpeg/sensor.h"
#include "models/estimator/mapping.h"
#include "models/netlist/adder_kind.h"

namespace dctsim {

// Each has the order of its row's choices in the table of options.
/// Only a report has kDrawn: the graph came with the design, and from no search.
enum class GraphKind { kShallow, kFewest, kDrawn };
enum class Rounding { kFloor, kNearest };
enum class BufferKind { kShift, kAddressed };
enum class EncoderKind { kNone, kGrey, kColour };
enum class QuantiserKind { kShift, kMultiply };
enum class HuffmanKind { kStandard, kFitted };

/// DesignOptions with its words parsed. All code below the public headers takes this.
struct DesignSpec {
  std::string design = "pruned-lodct";
  std::vector<std::vector<double>> matrix;
  std::optional<int> keep;
  int width = 8;
  bool unsigned_input = false;
  std::optional<int> stages;
  std::optional<double> fmax_mhz;
  GraphKind graph = GraphKind::kShallow;
  std::optional<int> max_depth;
  int dims = 1;
  bool inverse = false;
  bool truncate = false;
  std::string target = "virtex5";
  std::optional<int> shift_middle;
  std::optional<int> shift_output;
  Rounding rounding = Rounding::kFloor;
  BufferKind buffer = BufferKind::kShift;
  bool clock_gating = false;
  std::string flow_graph;
  Mapping mapping = Mapping::kArea;
  std::optional<int> lanes;
  EncoderKind encoder = EncoderKind::kNone;
  QuantiserKind quantiser = QuantiserKind::kShift;
  std::optional<int> keep_chroma;
  std::optional<FrameSize> frame;
  std::optional<double> quality;
  AdderKind adder = AdderKind::kInferred;
  PixelFormat camera = PixelFormat::kNone;
  std::string qualities;
  std::optional<int> max_bytes;
  std::optional<int> restart;
  std::string steps = "standard";
  bool dead_zone = false;
  HuffmanKind huffman = HuffmanKind::kStandard;
  /// No option: what a fit to pictures has found, for luma and in colour for chroma.
  std::vector<jpeg::Codes> fitted_codes;

  bool has_encoder() const { return encoder != EncoderKind::kNone; }
  bool is_colour() const { return encoder == EncoderKind::kColour; }
  bool has_shifts() const { return shift_middle || shift_output; }
  bool is_exact() const { return !truncate && !has_shifts(); }
  bool rounds_to_nearest() const { return rounding == Rounding::kNearest; }
  /// The outputs are the product divided by 2 to this power.
  int total_shift() const { return shift_middle.value_or(0) + shift_output.value_or(0); }
};

/// Takes each word in any spelling that the command line does. Throws an Error for any other.
DesignSpec parse_options(const DesignOptions& given);

}  // namespace dctsim
