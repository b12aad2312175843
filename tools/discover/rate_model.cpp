#include "tools/discover/rate_model.h"

#include <algorithm>
#include <cmath>

#include "models/support/bits.h"

namespace dctsim {
namespace {

constexpr int kClasses = 5;

/// What rounding to whole steps does to a Laplacian value `c`, which becomes `q`.
struct RoundingLoss {
  /// E[cq] and E[(c - q)^2], over the variance.
  float gain;
  float error;
  float bits;
};

RoundingLoss rounding_at(double variance) {
  const double decay = std::sqrt(2 / variance);
  const double ratio = std::exp(-decay);
  const double nonzero = std::exp(-decay / 2);
  const double mean_level = nonzero / (1 - ratio);
  const double squares = mean_level * (1 + ratio) / (1 - ratio);
  const double centroid = 1 / decay - ratio / (1 - ratio) - 0.5;
  const double product = squares + centroid * mean_level;
  const double nats = -(1 - nonzero) * std::log(1 - nonzero) -
                      nonzero * std::log(nonzero * (1 - ratio) / 2) +
                      decay * (mean_level - nonzero);
  return {static_cast<float>(product / variance),
          static_cast<float>(1 + (squares - 2 * product) / variance),
          static_cast<float>(nats / M_LN2)};
}

/// By a variance in squared steps, whose leading bits are the index.
class RoundingTable {
 public:
  RoundingTable() {
    for (int octave = kFirstOctave; octave < kEndOctave; ++octave) {
      for (int part = 0; part < kParts; ++part) {
        entries_.push_back(rounding_at(std::ldexp(1 + (part + 0.5) / kParts, octave)));
      }
    }
  }

  const RoundingLoss& at(float variance) const {
    const int index = (bits_of_float(variance) >> 17) - (127 + kFirstOctave) * kParts;
    return entries_[std::clamp(index, 0, size_of(entries_) - 1)];
  }

 private:
  static constexpr int kFirstOctave = -10;
  static constexpr int kEndOctave = 18;
  static constexpr int kParts = 64;

  std::vector<RoundingLoss> entries_;
};

}  // namespace

/// What the model needs of a basis.
struct RateModel::Shape {
  explicit Shape(const Basis& basis) : count(basis.count) {
    for (int row = 0; row < count; ++row) {
      likeness[row] = basis.rows[row][row];
      noise_gain[row] = dot(basis.duals[row], basis.duals[row]);
      for (int column = 0; column < kPoints; ++column) {
        squares[row][column] = basis.rows[row][column] * basis.rows[row][column];
        spanned[column] += basis.rows[row][column] * basis.duals[row][column];
      }
    }
    transposed_squares = transposed(squares);
  }

  int count;
  Square squares{};
  Square transposed_squares{};
  /// By row: its likeness to the same row of the DCT, and the decoder's gain on its error, squared.
  Row likeness{};
  Row noise_gain{};
  /// The share of each row of the DCT that a matched decoder can bring back.
  Row spanned{};
};

RateModel::RateModel(const std::vector<TrainingBlock>& blocks, const Square& steps,
                     const Coding& coding)
    : coding_(coding), classes_(kClasses) {
  for (const TrainingBlock& block : blocks) {
    const int octave = bit_length(static_cast<std::int64_t>(block.contrast()));
    BlockClass& alike = classes_[std::clamp((octave - 8) / 2, 0, kClasses - 1)];
    alike.share += block.share;
    alike.weight += block.weight;
    for (int at = 0; at < kPoints * kPoints; ++at) {
      const float value = block.dct[at / kPoints][at % kPoints];
      alike.variances[at / kPoints][at % kPoints] += block.weight * value * value;
    }
  }
  for (int at = 0; at < kPoints * kPoints; ++at) {
    const float step = steps[at / kPoints][at % kPoints];
    inverse_squared_steps_[at / kPoints][at % kPoints] = 1 / (step * step);
    for (BlockClass& alike : classes_) {
      alike.variances[at / kPoints][at % kPoints] /= alike.weight > 0 ? alike.weight : 1;
    }
  }
}

/// For one block of a class.
float RateModel::error_and_bits(const Shape& shape, const BlockClass& blocks, float& bits) const {
  static const RoundingTable table;
  const bool is_matched = coding_.decoder == Decoder::kMatched;
  float error = 0;
  for (int row = 0; row < kPoints; ++row) {
    const float kept = is_matched ? shape.spanned[row] : 0;
    for (int column = 0; column < kPoints; ++column) {
      error += blocks.variances[row][column] * (1 - kept * shape.spanned[column]);
    }
  }
  for (int row = 0; row < shape.count; ++row) {
    const Row variances =
        combined(combined(shape.squares[row], blocks.variances), shape.transposed_squares);
    for (int column = 0; column < shape.count; ++column) {
      const float variance = variances[column];
      const RoundingLoss& rounding = table.at(variance * inverse_squared_steps_[row][column]);
      bits += rounding.bits;
      // A viewer takes it for the DCT's own coefficient, whose variance is counted already.
      const float covariance =
          shape.likeness[row] * shape.likeness[column] * blocks.variances[row][column];
      error += is_matched
                   ? variance * rounding.error * shape.noise_gain[row] * shape.noise_gain[column]
                   : variance * (rounding.error - 1) + 2 * rounding.gain * (variance - covariance);
    }
  }
  return error;
}

float RateModel::score(const Basis& basis) const {
  const Shape shape(basis);
  float error = 0;
  float rate = 0;
  for (const BlockClass& blocks : classes_) {
    float bits = 0;
    error += blocks.weight * error_and_bits(shape, blocks, bits);
    rate += blocks.share * bits / (kPoints * kPoints);
  }
  return decibels_of_error(error) - kDbPerBit * rate / static_cast<float>(coding_.rate.value_or(1));
}

}  // namespace dctsim
