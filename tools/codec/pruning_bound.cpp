#include "tools/codec/pruning_bound.h"

#include <cmath>

#include "models/support/bits.h"
#include "tools/codec/block.h"

namespace dctsim {
namespace {

constexpr int kPixels = PruningBound::kSide * PruningBound::kSide;

}  // namespace

PruningBound::PruningBound(const GreyImage& image) : products_(std::size_t{kPixels} * kPixels) {
  const double blocks = image.block_count(kSide);
  Block block(kSide, kSide);
  for (int top = 0; top < image.height; top += kSide) {
    for (int left = 0; left < image.width; left += kSide) {
      block.load(image, left, top, kMidGrey);
      for (int one = 0; one < kPixels; ++one) {
        const double weight = block.values[one] / blocks;
        for (int other = 0; other < kPixels; ++other) {
          products_[one * kPixels + other] += weight * block.values[other];
        }
      }
    }
  }
}

double PruningBound::psnr_db(const RealMatrix& rows) const {
  const Block projector = Block(pseudo_inverse(rows)) * Block(rows);
  double lost = 0;
  for (int one = 0; one < kPixels; ++one) {
    for (int other = 0; other < kPixels; ++other) {
      const double kept =
          projector.at(one / kSide, other / kSide) * projector.at(one % kSide, other % kSide);
      lost += ((one == other ? 1 : 0) - kept) * products_[one * kPixels + other];
    }
  }
  constexpr double kNoLoss = 1e-6;
  return lost < kNoLoss ? HUGE_VAL : 10 * std::log10(255.0 * 255 * kPixels / lost);
}

}  // namespace dctsim
