#include "tools/readers/formats/stored_table.h"

#include <cmath>

#include "models/support/fail.h"
#include "models/transform/matrix.h"

namespace dctsim {
namespace {

void check_stack(const std::string& name, const ArrayShape& shape, BlockAxis block_axis,
                 const Inputs& inputs) {
  if (!inputs.takes_blocks) {
    fail(
        "{} has 3 dimensions; give --dims 2 if it is a stack of blocks, or else reshape it to "
        "two, with a vector in each row",
        name);
  }
  const auto side = static_cast<std::size_t>(inputs.count);
  const bool is_first = block_axis == BlockAxis::kFirst;
  if (shape[1] != side || shape[is_first ? 2 : 0] != side) {
    fail("{0} is {1}, but the design takes blocks of {2} x {2}, each as {3}", name,
         shape_text(shape), side, is_first ? "A[i]" : "A(:,:,i)");
  }
}

}  // namespace

void check_stored_shape(const std::string& name, const ArrayShape& shape, BlockAxis block_axis,
                        const TableRequest& request) {
  if (shape.size() == 3 && request.inputs) {
    check_stack(name, shape, block_axis, *request.inputs);
    return;
  }
  if (shape.empty() || shape.size() > 2) {
    fail("{} has {} dimensions; reshape it to two, with a {} in each row", name, shape.size(),
         request.inputs ? "vector" : "row of the matrix");
  }
  const std::size_t rows = shape.size() == 2 ? shape.front() : 1;
  const std::size_t columns = shape.back();
  if (!request.inputs) {
    if (rows > Matrix::kMostLines || columns > Matrix::kMostLines) {
      fail("{0} is {1} x {2}, but a matrix has at most {3} rows and {3} columns", name, rows,
           columns, Matrix::kMostLines);
    }
  } else if (rows > 1 && columns > 1 &&
             columns != static_cast<std::size_t>(request.inputs->count)) {
    fail(
        "{} has {} rows of {} values, but the design takes {}; if the vectors are stored as "
        "columns, transpose it",
        name, rows, columns, request.inputs->count);
  }
}

StoredTable::StoredTable(StoredArray array, BlockAxis block_axis, const TableRequest& request)
    : Table(array.name), array_(std::move(array)), block_axis_(block_axis) {
  ArrayShape& shape = array_.shape;
  check_stored_shape(name(), shape, block_axis, request);
  if (shape.size() == 1) {
    shape.insert(shape.begin(), 1);
  }
  columns_ = shape[1];
  rows_ = shape[0] * array_.length(2);
  is_word_list_ = request.inputs && rows_ == 1;
  if (is_word_list_) {
    std::swap(rows_, columns_);
  }
}

bool StoredTable::next() {
  if (row_ == rows_ || columns_ == 0) {
    return false;
  }
  const std::size_t row = row_++;
  values_.resize(columns_);
  for (std::size_t column = 0; column < columns_; ++column) {
    values_[column] = value_at(row, column);
    if (!std::isfinite(values_[column])) {
      reject(static_cast<int>(column), fmt::format("'{}' is not a finite number", values_[column]));
    }
  }
  return true;
}

double StoredTable::value_at(std::size_t row, std::size_t column) const {
  if (array_.shape.size() < 3) {
    return is_word_list_ ? array_.value(row) : array_.at(row, column, 0);
  }
  const std::size_t block = row / columns_;
  const std::size_t vector = row % columns_;
  return block_axis_ == BlockAxis::kFirst ? array_.at(block, column, vector)
                                          : array_.at(column, vector, block);
}

std::string StoredTable::place(int column) const {
  if (array_.shape.size() == 3) {
    return fmt::format("block {}, row {}, column {}", (row_ - 1) / columns_ + 1, column + 1,
                       (row_ - 1) % columns_ + 1);
  }
  return is_word_list_ ? fmt::format("value {}", row_)
                       : fmt::format("row {}, column {}", row_, column + 1);
}

}  // namespace dctsim
