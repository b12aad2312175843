#pragma once

#include "models/blocks/jpeg/encoder_plan.h"
#include "tools/codec/quantiser.h"

namespace dctsim {

/// Counts the symbols of frames, and finds the Huffman codes that make them shortest.
class CodeFit {
 public:
  void add(const EncoderPlan& plan, std::vector<Levels> planes);

  /// For each of the plan's components. Every symbol of a baseline file has a code. Under a cap, an
  /// empty block's two codes are kept so short that no row of them has 8 ones, and needs stuffing.
  std::vector<jpeg::Codes> codes(const EncoderPlan& plan) const;

 private:
  using Counts = std::array<std::int64_t, 256>;

  /// By component.
  std::array<Counts, 2> dc_{};
  std::array<Counts, 2> ac_{};
};

}  // namespace dctsim
