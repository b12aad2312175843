#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "models/blocks/jpeg/sensor.h"

namespace dctsim::bee3 {

/// Blocking transport with annotated delays, or the four-phase protocol.
enum class Style { kLoose, kApproximate };

/// The host fills the FIFO and lets the core run, or it supplies every clock.
enum class Mode { kBurst, kStep };

struct HilOptions {
  std::string link = "usb";
  Mode mode = Mode::kBurst;
  Style style = Style::kLoose;
  int fpgas = 1;
  int fifo_depth = 512;
  /// The chance that a frame is lost or damaged, and the seed that decides which are.
  double error_rate = 0;
  std::uint64_t seed = 1;
  /// If `link` is the path of a user's file, its content.
  std::optional<std::string> link_file;
  /// What the board leaves idle for a sensor's port; by default, the least that the design needs.
  std::optional<Blanking> blanking;
  /// What it gives an encoder's input `quality` for each frame in turn; by default, the contract's.
  std::vector<int> quality_port;
  /// The fast engine stands in for a core with handshakes. The timing is the same, but there are no
  /// toggles and no waveform.
  bool is_trial = false;

  const char* mode_name() const { return mode == Mode::kBurst ? "burst" : "step"; }
  const char* style_name() const { return style == Style::kLoose ? "loose" : "approximate"; }
};

constexpr int kMostFpgas = 4;
constexpr int kDeepestFifo = 1 << 16;

}  // namespace dctsim::bee3
