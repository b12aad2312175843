#include "tools/discover/training_blocks.h"

#include <algorithm>
#include <cmath>

#include "models/support/bits.h"
#include "models/support/dice.h"
#include "models/support/lists.h"
#include "tools/codec/forward_transform.h"

namespace dctsim {
namespace {

constexpr int kBlocksOfAnImage = 1024;

/// Roughly that of a DCT of six rows.
float error_of(const TrainingBlock& block, const Square& steps) {
  constexpr int kUsualRows = 6;
  float error = 0;
  for (int row = 0; row < kPoints; ++row) {
    for (int column = 0; column < kPoints; ++column) {
      const float square = block.dct[row][column] * block.dct[row][column];
      const float noise = steps[row][column] * steps[row][column] / 12;
      error += std::max(row, column) < kUsualRows ? std::min(square, noise) : square;
    }
  }
  return error;
}

std::vector<TrainingBlock> blocks_of(const std::shared_ptr<const GreyImage>& image) {
  const double all = image->block_count(kPoints);
  Dice dice(1);
  std::vector<TrainingBlock> blocks;
  Blocks<double> coefficients{kPoints, {}};
  floating_point_transform("dct").run(image, coefficients.values);
  for (std::size_t index = 0; index < coefficients.count(); ++index) {
    if (blocks.empty() || dice.chance(kBlocksOfAnImage / all)) {
      TrainingBlock& block = blocks.emplace_back();
      for (int at = 0; at < kPoints * kPoints; ++at) {
        block.dct[at / kPoints][at % kPoints] = static_cast<float>(coefficients[index][at]);
      }
    }
  }
  return blocks;
}

}  // namespace

float TrainingBlock::contrast() const {
  Square rest = dct;
  rest[0][0] = 0;
  return total_of(rest, [](const Row& row) { return dot(row, row); });
}

std::vector<TrainingBlock> training_blocks(const Images& images, const Square& steps) {
  // A drawn pattern that is nearly copied must not decide the search.
  constexpr float kLeastError = 10 * kPoints * kPoints;
  std::vector<TrainingBlock> all;
  for (const auto& image : images) {
    const std::vector<TrainingBlock> blocks = blocks_of(image);
    const auto count = static_cast<float>(blocks.size());
    const float error = total_of(blocks, [&](const auto& block) { return error_of(block, steps); });
    for (const TrainingBlock& block : blocks) {
      all.push_back({block.dct, 1 / (count * static_cast<float>(images.size())),
                     1 / std::max(error, kLeastError * count)});
    }
  }
  return all;
}

std::vector<TrainingBlock> sample_of(std::vector<TrainingBlock> blocks, int count) {
  const auto stake_of = [](const TrainingBlock& block) {
    return static_cast<double>(block.weight) * (std::sqrt(block.contrast()) + 10);
  };
  const double total = total_of(blocks, stake_of);
  std::vector<TrainingBlock> sample;
  double reached = 0;
  for (TrainingBlock& block : blocks) {
    const double draws = stake_of(block) / total * count;
    block.share /= static_cast<float>(draws);
    block.weight /= static_cast<float>(draws);
    for (reached += draws; size_of(sample) + 0.5 < reached;) {
      sample.push_back(block);
    }
  }
  sample.resize(count);
  return sample;
}

}  // namespace dctsim
