#pragma once

#include <cstdlib>

#include "models/blocks/jpeg/encoder_plan.h"
#include "models/support/bits.h"
#include "tools/codec/quantiser.h"

/// A frame's levels in the order of its file, as blocks and as symbols.
namespace dctsim {

struct ScanBlock {
  /// 0 for luma, and 1 for chroma.
  int component = 0;
  /// `side` rows of `side`.
  std::int32_t* levels = nullptr;
  int side = 0;
  /// What its DC is predicted from.
  int last_dc = 0;
  /// The header or a restart marker comes just before it.
  bool starts_interval = false;
};

/// `planes` are Y, and in colour Cb and Cr. `visit` may change the levels.
template <typename Visit>
void for_each_block(const EncoderPlan& plan, std::vector<Levels>& planes, Visit visit) {
  const std::vector<int> group = plan.planes_of_group();
  const int interval = plan.groups_in_interval() * size_of(group);
  std::array<std::size_t, 3> next{};
  std::array<int, 3> last_dc{};
  for (int block = 0, blocks = plan.blocks(); block < blocks; ++block) {
    const int plane = group[block % group.size()];
    const bool starts_interval = block % interval == 0;
    last_dc = starts_interval ? std::array<int, 3>{} : last_dc;
    std::int32_t* levels = &planes[plane].values[next[plane]];
    visit(
        ScanBlock{std::min(plane, 1), levels, planes[plane].side, last_dc[plane], starts_interval});
    last_dc[plane] = levels[0];
    next[plane] += planes[plane].area();
  }
}

/// A symbol's number in its Huffman table, and the value whose bits follow its code.
struct ScanSymbol {
  bool is_dc = false;
  int number = 0;
  int value = 0;
};

template <typename Visit>
void for_each_symbol(const ScanBlock& block, Visit visit) {
  const auto size_of_level = [](int level) { return bit_length(std::abs(level)); };
  const int difference = block.levels[0] - block.last_dc;
  visit(ScanSymbol{true, size_of_level(difference), difference});
  const jpeg::Table& zigzag = jpeg::zigzag();
  int run = 0;
  for (int position = 1; position < jpeg::kPlaces; ++position, ++run) {
    const int row = zigzag[position] / jpeg::kSide;
    const int column = zigzag[position] % jpeg::kSide;
    if (std::max(row, column) >= block.side || block.levels[block.side * row + column] == 0) {
      continue;
    }
    for (; run >= 16; run -= 16) {
      visit(ScanSymbol{false, jpeg::kSixteenZeros});
    }
    const int level = block.levels[block.side * row + column];
    visit(ScanSymbol{false, 16 * run + size_of_level(level), level});
    run = -1;
  }
  if (run > 0) {
    visit(ScanSymbol{false, jpeg::kEndOfBlock});
  }
}

}  // namespace dctsim
