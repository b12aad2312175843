#include "tools/study/workload.h"

#include "models/support/fail.h"
#include "models/support/text.h"
#include "testbenches/stimulus/chained_source.h"
#include "testbenches/stimulus/image_source.h"
#include "testbenches/stimulus/memory_source.h"
#include "testbenches/stimulus/random_source.h"

namespace dctsim {

std::unique_ptr<VectorSource> Workload::open(const Architecture& design) const {
  if (words != nullptr) {
    return std::make_unique<MemorySource>(words, design.inputs(), vectors.value_or(0));
  }
  if (!file.path.empty()) {
    return std::make_unique<FileSource>(file, design);
  }
  if (!images.empty()) {
    auto all = std::make_unique<ChainedSource>();
    for (const auto& image : sampled(design.inputs()).images) {
      all->append(std::make_unique<ImageSource>(image, design.inputs(), design.input_format()));
    }
    return all;
  }
  const std::uint64_t block = design.contract.vectors_per_block;
  const std::uint64_t count = vectors.value_or(block * ceil_div<std::uint64_t>(10'000, block));
  if (count % block != 0) {
    fail("--vectors {} ends inside a block: in 2-D it must be a multiple of {}", count, block);
  }
  return std::make_unique<RandomSource>(design.input_format(), seed, count);
}

Workload Workload::sampled(int inputs) const {
  Workload part = *this;
  for (auto& image : part.images) {
    if (vectors) {
      image = sample_blocks(image, inputs, ceil_div<std::uint64_t>(*vectors, inputs));
    }
  }
  return part;
}

std::string Workload::describe() const {
  if (is_random()) {
    return fmt::format("random, seed {}", seed);
  }
  if (!images.empty()) {
    const std::string source =
        images.size() == 1 ? images.front()->name : counted(images.size(), "image");
    return (vectors ? "sampled from " : "from ") + source;
  }
  if (words != nullptr) {
    return "from an array";
  }
  return "from " + (file.path == "-" ? "standard input" : printable(file.path));
}

std::optional<std::uint64_t> vectors_of_first_lines(const Contract& contract) {
  constexpr int kLines = 64;
  if (!contract.frame) {
    return std::nullopt;
  }
  return ceil_div(contract.frame->width * std::min(kLines, contract.frame->height),
                  contract.vector_samples);
}

}  // namespace dctsim
