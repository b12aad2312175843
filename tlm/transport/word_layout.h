#pragma once

#include <algorithm>

#include "models/design/architecture.h"

namespace dctsim::bee3 {

/// How a design's words are packed in the FIFOs: each in as many bytes as the widest needs.
///
/// A block is here the contract's unit of work, which may be a whole frame, with its last vector
/// filled up. A byte of a file comes with a flag that is 1 with the last.
struct WordLayout {
  explicit WordLayout(const Architecture& design)
      : input_bytes(ceil_div(design.input_format().width, 8)),
        results(design.output_formats()),
        vectors_per_block(ceil_div(design.contract.words_per_unit(), design.inputs())),
        results_per_block(design.contract.gives_files ? 0 : design.contract.results_per_block) {
    if (results_per_block == 0) {
      results.push_back({1});
    }
    for (const Format& format : results) {
      output_bytes = std::max(output_bytes, ceil_div(format.width, 8));
    }
    vector_bytes = input_bytes * design.inputs();
    result_bytes = output_bytes * size_of(results);
  }

  /// Whether a result is the last of its block, given how many of that have come, itself included.
  bool ends_block(const std::int64_t* result, int count) const {
    return results_per_block == 0 ? result[1] != 0 : count == results_per_block;
  }

  int input_bytes;
  std::vector<Format> results;
  int vectors_per_block;
  /// 0 if a block's last result says so itself.
  int results_per_block;
  int output_bytes = 0;
  int vector_bytes = 0;
  int result_bytes = 0;
};

/// A format as a register shows it.
inline std::uint32_t packed(const Format& format) {
  return format.width | format.frac_bits << 8 | (format.is_signed ? 1 << 16 : 0);
}

}  // namespace dctsim::bee3
