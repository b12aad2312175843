#pragma once

#include "tools/readers/formats/stored_array.h"
#include "tools/readers/table/table.h"

namespace dctsim {

/// Where a stack of blocks has the index of the block: `A[i]` in NumPy, and `A(:,:,i)` in MATLAB.
enum class BlockAxis { kFirst, kLast };

/// Refuses an array that cannot be what is asked for. It needs no values, so it can come first.
void check_stored_shape(const std::string& name, const ArrayShape& shape, BlockAxis block_axis,
                        const TableRequest& request);

/// The rows of an array, or the columns of each block in a stack.
class StoredTable : public Table {
 public:
  StoredTable(StoredArray array, BlockAxis block_axis, const TableRequest& request);

  bool next() override;
  bool is_word_list() const override { return is_word_list_; }

 private:
  std::string place(int column) const override;
  double value_at(std::size_t row, std::size_t column) const;

  StoredArray array_;
  BlockAxis block_axis_;
  std::size_t rows_ = 1;
  std::size_t columns_ = 1;
  bool is_word_list_ = false;
  /// The rows that have been handed out.
  std::size_t row_ = 0;
};

}  // namespace dctsim
