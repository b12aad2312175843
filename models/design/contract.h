#pragma once

#include <optional>
#include <string>

#include "models/blocks/jpeg/frame_size.h"
#include "models/blocks/jpeg/sensor.h"
#include "models/blocks/stream/axi_ports.h"

namespace dctsim {

enum class Protocol {
  /// `in_valid` and `out_valid`. The design takes every beat, and cannot be stalled.
  kValid,
  /// AXI4-Stream: a beat moves at an edge where valid and ready are both high.
  kValidReady,
  /// A sensor's bytes come in, and cannot wait. Results leave as in AXI4-Stream.
  kSensor
};

/// What a design promises at its ports. Benches, the board, estimates and reports go by this.
///
/// Samples come in beats, beats make vectors, and vectors make blocks. In 1-D a block is a vector.
struct Contract {
  Protocol protocol = Protocol::kValid;

  /// The samples of a beat, and of a vector.
  int lanes = 1;
  int vector_samples = 1;
  int vectors_per_block = 1;
  int results_per_block = 1;
  /// It takes a beat in every so many cycles at most.
  int cycles_per_beat = 1;
  /// The cycles that must stay empty after a block.
  int pause_cycles = 0;
  /// From a block's last beat to its first result.
  int response_cycles = 0;
  int latency_cycles = 0;
  /// The results that a wrapper can hold for a receiver that stalls.
  int fifo_depth = 0;
  /// What the latency runs between, if not from a block's first beat to its first result.
  std::string latency_span;

  /// With a frame, that is the unit of work, and not the block. The input is then pictures of that
  /// size in raster order.
  std::optional<FrameSize> frame;
  /// The cycles after each line in which it takes no pixel, and the further ones after each frame.
  int line_pause_cycles = 0;
  int frame_pause_cycles = 0;
  /// Of a sensor, whose words are bytes.
  int words_per_sample = 1;
  Blanking least_blanking;
  /// If a second input word names a table, what a bench gives it for each frame in turn.
  std::vector<int> usual_quality_port;
  /// The results of a unit are the bytes of a file, so only a mark tells which is the last.
  bool gives_files = false;
  /// A few blocks overwrite all its state, so that a run can be joined or split anywhere.
  bool can_start_midway = false;
  /// Its adders are those of the algorithm's graph.
  bool follows_graph = false;
  /// Its outermost scopes are unlike parts, by which reports break its cost down.
  bool has_parts = false;

  /// How far truncation and rounding can take any output from the exact product, after the shifts.
  double error_bound = 0;
  /// The bits that it writes to its large memories, and reads from them.
  double memory_bits_per_sample = 0;

  bool can_stall() const { return protocol != Protocol::kValid; }
  bool has_sensor() const { return protocol == Protocol::kSensor; }
  const char* in_valid() const {
    return has_sensor() ? sensor::kLineValid : (can_stall() ? axi::kInValid : "in_valid");
  }
  const char* out_valid() const { return can_stall() ? axi::kOutValid : "out_valid"; }

  int beats_per_vector() const { return vector_samples / lanes; }
  int beats_per_block() const { return vectors_per_block * beats_per_vector(); }
  int samples_per_block() const { return vectors_per_block * vector_samples; }
  int cycles_per_block() const { return beats_per_block() * cycles_per_beat + pause_cycles; }
  /// From a block's last beat to its last result.
  int drain_cycles() const { return response_cycles + results_per_block - 1; }

  int samples_per_unit() const { return frame ? frame->pixels() : samples_per_block(); }
  int words_per_unit() const { return samples_per_unit() * words_per_sample; }
  /// What a run counts of its input and of its output, and the samples in one of the first.
  const char* input_noun() const { return frame ? "pixel" : "vector"; }
  const char* result_noun() const { return gives_files ? "byte" : "result"; }
  int samples_per_input() const { return frame ? 1 : vector_samples; }
};

}  // namespace dctsim
