#include "models/transform/real_matrix.h"

#include <Eigen/QR>
#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/support/bits.h"
#include "models/support/lists.h"

namespace dctsim {
namespace {

constexpr double kRoundingNoise = 1e-9;

}  // namespace

double dot_product(const std::vector<double>& one, const std::vector<double>& other) {
  return std::inner_product(one.begin(), one.end(), other.begin(), 0.0);
}

RealMatrix exact_dct(int size) {
  RealMatrix dct(size);
  for (int row = 0; row < size; ++row) {
    for (int column = 0; column < size; ++column) {
      dct[row].push_back(dct_entry(size, row, column));
    }
  }
  return dct;
}

std::vector<double> row_scales(const Matrix& matrix) {
  return mapped(matrix.values(), [](const std::vector<double>& row) {
    const double energy = dot_product(row, row);
    return energy > 0 ? 1 / std::sqrt(energy) : 0;
  });
}

RealMatrix normalised(const Matrix& matrix) {
  const std::vector<double> scales = row_scales(matrix);
  RealMatrix scaled(matrix.rows());
  for (int row = 0; row < matrix.rows(); ++row) {
    for (int column = 0; column < matrix.columns(); ++column) {
      scaled[row].push_back(scales[row] * matrix.at(row, column));
    }
  }
  return scaled;
}

std::vector<int> signs_like_dct(const RealMatrix& rows) {
  const RealMatrix dct = exact_dct(size_of(rows.front()));
  std::vector<int> signs(rows.size(), 1);
  for (int row = 0; row < std::min(size_of(rows), size_of(dct)); ++row) {
    signs[row] = dot_product(rows[row], dct[row]) < -kRoundingNoise ? -1 : 1;
  }
  return signs;
}

std::vector<int> nearest_dct_rows(const RealMatrix& rows) {
  const RealMatrix dct = exact_dct(size_of(rows.front()));
  std::vector<int> nearest;
  for (int row = 0; row < size_of(rows); ++row) {
    const auto likeness = [&](int other) { return std::abs(dot_product(rows[row], dct[other])); };
    int best = std::min(row, size_of(dct) - 1);
    for (int other = 0; other < size_of(dct); ++other) {
      best = likeness(other) > likeness(best) + kRoundingNoise ? other : best;
    }
    nearest.push_back(best);
  }
  return nearest;
}

RealMatrix pseudo_inverse(const RealMatrix& matrix) {
  const int rows = size_of(matrix);
  const int columns = size_of(matrix.front());
  Eigen::MatrixXd dense(rows, columns);
  for (int row = 0; row < rows; ++row) {
    dense.row(row) = Eigen::RowVectorXd::Map(matrix[row].data(), columns);
  }
  const Eigen::MatrixXd solved = dense.completeOrthogonalDecomposition().pseudoInverse();
  RealMatrix inverse(columns, std::vector<double>(rows));
  for (int row = 0; row < columns; ++row) {
    Eigen::RowVectorXd::Map(inverse[row].data(), rows) = solved.row(row);
  }
  return inverse;
}

}  // namespace dctsim
