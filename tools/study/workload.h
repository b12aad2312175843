#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "models/design/architecture.h"
#include "testbenches/stimulus/grey_image.h"
#include "testbenches/stimulus/vector_source.h"

namespace dctsim {

/// The input of a run: a vector file, an image, or else random vectors.
struct Workload {
  std::string input_path;
  std::shared_ptr<const GreyImage> image;
  /// Random vectors, by default 10,000 rounded up to whole blocks; or a sample of the image's.
  std::optional<std::uint64_t> vectors;
  std::uint64_t seed = 1;

  bool is_random() const { return input_path.empty() && !image; }
  std::unique_ptr<VectorSource> open(const Architecture& design) const;

  /// Such as `random, seed 1` or `from peppers.png`.
  std::string describe() const;
};

}  // namespace dctsim
