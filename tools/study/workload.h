#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "models/design/architecture.h"
#include "testbenches/stimulus/grey_image.h"
#include "testbenches/stimulus/vector_source.h"
#include "tools/readers/file_source.h"

namespace dctsim {

/// The input of a run: a vector file, images, or else random vectors.
struct Workload {
  VectorFile file;
  std::vector<std::shared_ptr<const GreyImage>> images;
  /// Random vectors, by default 10,000 rounded up to whole blocks; or a sample of each image's.
  /// A design that takes frames stops after so many.
  std::optional<std::uint64_t> vectors;
  std::uint64_t seed = 1;
  /// For a design that takes frames: one is filled with bands of the images, whatever their sizes.
  bool tiles = false;
  /// Instead of a file or images: so many `vectors` in the caller's memory, word after word, which
  /// fit the inputs.
  const std::int64_t* words = nullptr;

  bool is_random() const { return file.path.empty() && images.empty() && words == nullptr; }
  std::unique_ptr<VectorSource> open(const Architecture& design) const;
  /// The same for a design of `inputs` inputs, with the images' samples taken already.
  Workload sampled(int inputs) const;

  /// Such as `random, seed 1` or `from peppers.png`.
  std::string describe() const;
};

/// For a design that takes frames: the vectors of the first lines, which are enough to show its
/// activity where a whole frame is too slow. Nothing for any other.
std::optional<std::uint64_t> vectors_of_first_lines(const Contract& contract);

}  // namespace dctsim
