#pragma once

#include "models/blocks/fold/folded_core.h"
#include "models/blocks/jpeg/encoder_plan.h"

namespace dctsim {

/// How an encoder's arithmetic is built.
struct EncoderBuild {
  /// The front of an encoder must settle within a fixed time, which limits its depth.
  static constexpr int kMostStages = 8;

  /// For each component, and last for the columns.
  std::vector<FoldPlan> folds;
  int stages = 1;
  Timing timing;
  bool is_fpga = false;
  bool gates_clocks = false;
  /// Of the transforms.
  AdderKind adder = AdderKind::kInferred;
};

struct EncoderHardware {
  Netlist netlist;
  /// What it writes to its large memories and reads from them, with the queue at its most.
  double memory_bits_per_pixel = 0;
};

/// The input that names a table, where there are several. It is the second word.
constexpr const char* kQualityPort = "quality";

/// A whole JPEG encoder. Pixels in raster order come in, from a stream or from a sensor, and a
/// baseline JFIF file for each frame leaves.
EncoderHardware build_encoder(const EncoderPlan& plan, const EncoderBuild& build);

/// From a frame's last pixel to the end of its file, if the coder keeps up.
int encoder_tail_cycles(const EncoderPlan& plan);

/// What a sensor must leave idle, if the coder keeps up.
Blanking least_blanking(const EncoderPlan& plan);

}  // namespace dctsim
