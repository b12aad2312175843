#include "models/transform/merit.h"

#include <cmath>

#include "models/support/bits.h"
#include "models/support/lists.h"

namespace dctsim {
namespace {

using Vector = std::vector<double>;

constexpr double kCorrelation = 0.95;

/// The covariance of two outputs, given their rows.
double covariance(const Vector& first, const Vector& second) {
  Vector correlations(first.size());
  for (int distance = 0; distance < size_of(first); ++distance) {
    correlations[distance] = std::pow(kCorrelation, distance);
  }
  double sum = 0;
  for (int i = 0; i < size_of(first); ++i) {
    for (int j = 0; j < size_of(second); ++j) {
      sum += first[i] * correlations[std::abs(i - j)] * second[j];
    }
  }
  return sum;
}

/// The trace of a matrix times its pseudo-inverse is its rank.
bool has_full_rank(const RealMatrix& transform, const RealMatrix& inverse) {
  double rank = 0;
  for (int i = 0; i < size_of(transform); ++i) {
    for (int j = 0; j < size_of(inverse); ++j) {
      rank += transform[i][j] * inverse[j][i];
    }
  }
  return std::lround(rank) == size_of(inverse);
}

double coding_gain_db(const RealMatrix& transform, const RealMatrix& inverse) {
  double sum = 0;
  for (int k = 0; k < size_of(transform); ++k) {
    sum -= 10 *
           std::log10(covariance(transform[k], transform[k]) * dot_product(inverse[k], inverse[k]));
  }
  return sum / size_of(transform);
}

double efficiency(const RealMatrix& transform) {
  double diagonal = 0;
  double all = 0;
  for (const Vector& first : transform) {
    diagonal += covariance(first, first);
    for (const Vector& second : transform) {
      all += std::abs(covariance(first, second));
    }
  }
  return 100 * diagonal / all;
}

}  // namespace

std::optional<Merit> figures_of_merit(const RealMatrix& transform) {
  const int size = size_of(transform.front());
  if (size_of(transform) > size) {
    return std::nullopt;
  }
  Merit merit;
  for (int row = 0; row < size_of(transform); ++row) {
    Vector difference(size);
    for (int column = 0; column < size; ++column) {
      difference[column] = dct_entry(size, row, column) - transform[row][column];
    }
    merit.error_energy += M_PI * dot_product(difference, difference);
    merit.mse += covariance(difference, difference) / size;
  }
  const RealMatrix inverse = pseudo_inverse(transform);
  if (has_full_rank(transform, inverse)) {
    merit.coding_gain_db = coding_gain_db(transform, inverse);
    merit.synthesis_gain_db = coding_gain_db(transform, transposed(inverse));
    merit.efficiency = efficiency(transform);
  }
  return merit;
}

}  // namespace dctsim
