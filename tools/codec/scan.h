#pragma once

#include <cstdlib>
#include <utility>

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

/// For each AC level of a pruned block: its position in the zigzag, and its place in the block.
inline const std::vector<std::pair<int, int>>& kept_zigzag(int side) {
  static const auto by_side = [] {
    std::array<std::vector<std::pair<int, int>>, jpeg::kSide + 1> all;
    for (int position = 1; position < jpeg::kPlaces; ++position) {
      const int row = jpeg::zigzag()[position] / jpeg::kSide;
      const int column = jpeg::zigzag()[position] % jpeg::kSide;
      for (int own = std::max(row, column) + 1; own <= jpeg::kSide; ++own) {
        all[own].emplace_back(position, own * row + column);
      }
    }
    return all;
  }();
  return by_side[side];
}

template <typename Visit>
void for_each_symbol(const ScanBlock& block, Visit visit) {
  const auto size_of_level = [](int level) { return bit_length(std::abs(level)); };
  const int difference = block.levels[0] - block.last_dc;
  visit(ScanSymbol{true, size_of_level(difference), difference});
  std::uint64_t positions = 0;
  for (const auto& [position, place] : kept_zigzag(block.side)) {
    positions |= static_cast<std::uint64_t>(block.levels[place] != 0) << position;
  }
  int last = 0;
  for (; positions != 0; positions &= positions - 1) {
    const int position = trailing_zeros(static_cast<std::int64_t>(positions));
    const int place = jpeg::zigzag()[position];
    const int level = block.levels[place / jpeg::kSide * block.side + place % jpeg::kSide];
    int run = position - std::exchange(last, position) - 1;
    for (; run >= 16; run -= 16) {
      visit(ScanSymbol{false, jpeg::kSixteenZeros});
    }
    visit(ScanSymbol{false, 16 * run + size_of_level(level), level});
  }
  if (last < jpeg::kPlaces - 1) {
    visit(ScanSymbol{false, jpeg::kEndOfBlock});
  }
}

}  // namespace dctsim
