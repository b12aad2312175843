#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "models/blocks/control/counter.h"
#include "models/blocks/transpose/buffer_parts.h"
#include "models/blocks/transpose/transposition.h"
#include "models/support/lists.h"

namespace dctsim {
namespace {

/// Hands out a flag's copies, one for each word that it serves.
class FlagSupply {
 public:
  explicit FlagSupply(std::vector<NetId> by_word) : by_word_(std::move(by_word)) {}

  NetId any() const { return by_word_.back(); }
  NetId take() { return by_word_.at(taken_++); }

 private:
  std::vector<NetId> by_word_;
  int taken_ = 0;
};

/// With more rows than columns, the first rows leave during the pause between blocks. Words change
/// places only in the square corner that the other rows make with the first columns.
class AddressedBuffer {
 public:
  AddressedBuffer(Builder& builder, const Bus& input, int columns, const Format& word)
      : builder_(builder),
        input_(input),
        word_(word),
        rows_(size_of(input.words)),
        side_(std::min(rows_, columns)),
        top_(rows_ - side_),
        read_out_(columns) {
    add_write_flags();
    add_read_flags();
  }

  Bus build() {
    for (int row = 0; row < rows_; ++row) {
      for (int column = 0; column < size_of(read_out_); ++column) {
        if (!changes_places(row, column)) {
          add_word(row, column);
        } else if (column > row - top_) {
          add_pair(row - top_, column);
        }
      }
    }
    return buffer::add_read_out(builder_, mapped(reads_, &FlagSupply::any), read_out_, word_);
  }

 private:
  bool changes_places(int row, int column) const {
    return row >= top_ && column < side_ && column != row - top_;
  }

  FlagSupply add_flags(const std::string& name, NetId input, int words) {
    return FlagSupply(add_spread_flag(builder_, name, input, words, word_.width));
  }

  /// A column's flag selects at each of its pairs, and enables its other words. The enable of a
  /// shared register is worked out a cycle early, unless all that it drives is a clock gate.
  void add_write_flags() {
    const int columns = size_of(read_out_);
    const NetId valid = early_valid(builder_, input_.valid);
    const Signal count = add_counter(builder_, "column", builder_.signal(valid), columns);
    std::vector<NetId> cues;
    for (int column = 0; column < columns; ++column) {
      const NetId is_next =
          buffer::add_match(builder_, fmt::format("next{}", column), valid, count, column);
      const int pairs = column < side_ ? side_ - 1 : 0;
      writes_.push_back(add_flags(fmt::format("write{}", column), is_next,
                                  builder_.gates_clocks() ? pairs : rows_));
      cues.push_back(builder_.gates_clocks() ? writes_.back().any() : is_next);
    }
    if (side_ == 1) {
      return;
    }
    parity_ = add_counter(builder_, "parity", builder_.signal(cues.back()), 2);
    for (int column = 0; column < side_; ++column) {
      const auto cue_in = [&](int parity) {
        const std::string name = fmt::format("cue{}_{}", column, kParities[parity]);
        return buffer::add_match(builder_, name, cues[column], parity_, parity);
      };
      cues_by_parity_.push_back({cue_in(0), cue_in(1)});
    }
  }

  /// Chains that start from a block's last column: for all blocks, and for those of each parity.
  void add_read_flags() {
    const NetId last_column = writes_.back().any();
    for (int row = 0; row < rows_; ++row) {
      const int words = size_of(read_out_) - (row >= top_ ? side_ - 1 : 0);
      const NetId before = row == 0 ? last_column : reads_.back().any();
      reads_.push_back(add_flags(fmt::format("read{}", row), before, words));
    }
    for (int parity = 0; parity < 2 && side_ > 1; ++parity) {
      const bool has_stepped = top_ > 0 || !builder_.gates_clocks();
      NetId before = buffer::add_match(builder_, fmt::format("end_{}", kParities[parity]),
                                       top_ == 0 ? last_column : reads_[top_ - 1].any(), parity_,
                                       has_stepped ? 1 - parity : parity);
      for (int row = top_; row < rows_; ++row) {
        const std::string name = fmt::format("read{}_{}", row, kParities[parity]);
        before = reads_by_parity_[parity].emplace_back(add_flags(name, before, side_ - 1)).any();
      }
    }
  }

  NetId add_register(int row, int column, const buffer::Slot& slot, const Register& reg) {
    return builder_.add(fmt::format("word{}_{}", row, column), slot.format, reg);
  }

  void add_word(int row, int column) {
    const buffer::Slot slot({input_.words[row]});
    if (!slot.is_needed()) {
      return;
    }
    const NetId enable = builder_.gates_clocks() ? writes_[column].any() : writes_[column].take();
    const Register reg = builder_.holding(slot.input(builder_, input_.words[row]), enable,
                                          fmt::format("gclk{}", column));
    const NetId net = add_register(row, column, slot, reg);
    read_out_[column].add_way(reads_[row].take(), slot.output(net, word_));
  }

  /// The words at (`one`, `other`) and (`other`, `one`) of the corner. They arrive in different
  /// cycles, so one multiplexer feeds both registers.
  void add_pair(int one, int other) {
    const buffer::Slot slot({input_.words[top_ + one], input_.words[top_ + other]});
    if (!slot.is_needed()) {
      return;
    }
    const std::array places = {std::pair(one, other), std::pair(other, one)};
    buffer::Multiplexer arriving;
    for (const auto& [row, column] : places) {
      if (const Wiring input = slot.input(builder_, input_.words[top_ + row]); !input.is_zero()) {
        arriving.add_way(writes_[column].take(), input);
      }
    }
    const NetId input =
        arriving.build(builder_, fmt::format("pair{}_{}", top_ + one, other), slot.format);
    for (const auto& [row, column] : places) {
      add_shared_register(row, column, slot, input);
    }
  }

  /// It holds its own word of an even block, and the mirrored word of an odd one.
  void add_shared_register(int row, int column, const buffer::Slot& slot, NetId input) {
    const std::string place = fmt::format("{}_{}", top_ + row, column);
    const NetId cue = buffer::add_any(builder_, "cue" + place,
                                      {cues_by_parity_[column][0], cues_by_parity_[row][1]});
    const NetId enable = builder_.gates_clocks() ? cue : add_flags("store" + place, cue, 1).any();
    const Register reg = builder_.holding(input, enable, "gclk" + place);
    const Wiring stored = slot.output(add_register(top_ + row, column, slot, reg), word_);
    read_out_[column].add_way(reads_by_parity_[0][row].take(), stored);
    read_out_[row].add_way(reads_by_parity_[1][column].take(), stored);
  }

  static constexpr std::array<const char*, 2> kParities = {"even", "odd"};

  Builder& builder_;
  const Bus& input_;
  Format word_;
  int rows_;
  /// The corner's size, and its first row.
  int side_;
  int top_;
  /// Of the block that is arriving.
  Signal parity_;
  /// By column, and by row.
  std::vector<FlagSupply> writes_;
  std::vector<FlagSupply> reads_;
  /// Within the corner.
  std::vector<std::array<NetId, 2>> cues_by_parity_;
  std::array<std::vector<FlagSupply>, 2> reads_by_parity_;
  std::vector<buffer::Multiplexer> read_out_;
};

}  // namespace

Bus add_addressed_buffer(Builder& builder, const Bus& input, int columns, const Format& word) {
  return AddressedBuffer(builder, input, columns, word).build();
}

}  // namespace dctsim
