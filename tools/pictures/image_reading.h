#pragma once

#include <optional>
#include <string>

#include "models/blocks/jpeg/frame_size.h"

namespace dctsim {

/// What a picture's file does not say itself.
struct ImageReading {
  static constexpr const char* kRawFormats = "grey|yuyv|uyvy|rgb565";

  /// How many low bits of its samples are in use.
  std::optional<int> bit_depth;
  /// Of a Y4M or Motion JPEG file; otherwise only the first is read.
  bool takes_every_frame = false;
  /// If it is one of kRawFormats, the files are a sensor's bytes, frame after frame.
  std::string raw;
  FrameSize raw_frame;

  bool is_raw() const { return !raw.empty(); }
};

}  // namespace dctsim
