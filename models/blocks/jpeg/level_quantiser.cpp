#include <fmt/core.h>

#include <algorithm>

#include "models/blocks/control/counter.h"
#include "models/blocks/control/tables.h"
#include "models/blocks/fold/folded_rows.h"
#include "models/blocks/jpeg/parts.h"

namespace dctsim::jpeg {
namespace {

/// One coefficient in the stream from the column transform. Luma and chroma share that transform.
/// It computes the larger number of rows, and the other component drops the extra ones.
struct Slot {
  /// 0 for luma, 1 for Cb and 2 for Cr.
  int component;
  bool is_kept;
  bool is_dc;
  bool ends_block;
  /// Its index among the kept positions of the zigzag.
  int rank;
  EncoderPlan::Step step;
};

/// One period of the stream: a block in grey, and in colour two luma blocks, Cb and Cr.
std::vector<Slot> slots_of(const EncoderPlan& plan) {
  const int computed_rows = plan.matrix.rows();
  std::vector<Slot> slots;
  for (const int component : plan.is_colour() ? std::vector{0, 0, 1, 2} : std::vector{0}) {
    const EncoderPlan::Component& table = plan.components[std::min(component, 1)];
    const std::vector<int> positions = kept_positions(table.rows);
    for (int index = 0; index < table.rows * computed_rows; ++index) {
      const int row = std::min(index % computed_rows, table.rows - 1);
      const int column = index / computed_rows;
      const auto is_here = [&](int position) { return zigzag()[position] == kSide * row + column; };
      const auto rank =
          std::find_if(positions.begin(), positions.end(), is_here) - positions.begin();
      slots.push_back({component, index % computed_rows < table.rows, index == 0,
                       index + 1 == table.rows * computed_rows, static_cast<int>(rank),
                       table.step(row, column)});
    }
  }
  return slots;
}

/// Counts the coefficients at one pipeline stage, and looks up properties of their slots.
class SlotCounter {
 public:
  using Property = std::function<std::int64_t(const Slot&)>;

  SlotCounter(Builder& builder, const std::string& name, const Signal& valid,
              std::vector<Slot> slots)
      : slots_(std::move(slots)),
        count_(slots_.size() > 1 ? add_counter(builder, name, valid, size_of(slots_)) : 0) {}

  /// `now` is for the coefficient at this stage, and `last` for the one before it.
  Signal now(const Property& property) const { return earlier(0, property); }
  Signal last(const Property& property) const { return earlier(1, property); }

 private:
  Signal earlier(int steps, const Property& property) const {
    const int size = size_of(slots_);
    return tabulate(count_, size,
                    [&](int at) { return property(slots_[(at + size - steps) % size]); });
  }

  std::vector<Slot> slots_;
  Signal count_;
};

/// With clock gating, the register loads only valid words. Otherwise it needs no enable.
Signal add_stage_register(Builder& builder, const std::string& name, const Signal& valid,
                          const Signal& word) {
  return add_held(builder, name, builder.gates_clocks() ? valid : 1, word);
}

/// Adds the terms in pairs. The second of each pair has `2^places` times the weight of the first.
std::vector<Signal> added_in_pairs(const std::vector<Signal>& terms, int places) {
  std::vector<Signal> sums;
  for (std::size_t low = 0; low + 1 < terms.size(); low += 2) {
    sums.push_back(terms[low].resized(terms[low].width() + places + (places == 1 ? 1 : 0)) +
                   (terms[low + 1] << places));
  }
  return sums;
}

/// A tree of adders for a multiplier of 8 bits, with registers before it and before its last adder.
Bus multiplied(Builder& builder, const Bus& input, const std::vector<Slot>& slots) {
  const auto scope = builder.enter("multiplier");
  const Signal valid = builder.signal(input.valid);
  const Signal multiplier = SlotCounter(builder, "slot", valid, slots).now([](const Slot& slot) {
    return slot.step.multiplier;
  });
  const Signal gain = add_stage_register(builder, "gain_q", valid, multiplier);
  const Signal word = add_stage_register(builder, "word_q", valid, input.words.front());
  const Signal has_word = builder.delayed("valid_q", valid, 0);
  std::vector<Signal> terms(8);
  for (int bit = 0; bit < size_of(terms); ++bit) {
    terms[bit] = choose(gain[bit], word, 0);
  }
  terms = added_in_pairs(added_in_pairs(terms, 1), 2);
  terms = {add_stage_register(builder, "low_q", has_word, terms[0]),
           add_stage_register(builder, "high_q", has_word, terms[1])};
  return {builder.flag(builder.delayed("product_valid_q", has_word, 0)),
          {builder.named("product", added_in_pairs(terms, 4).front())}};
}

/// Subtracts from each DC level the previous DC level of its component, which is 0 at the start of
/// a frame. AC levels pass unchanged.
Signal dc_difference(Builder& builder, const EncoderPlan& plan, const SlotCounter& slots,
                     const Signal& valid, const Signal& level, const Signal& is_open) {
  std::vector<Way> earlier;
  for (int component = 0; component < (plan.is_colour() ? 3 : 1); ++component) {
    const Signal is_its_dc =
        slots.last([&](const Slot& slot) { return slot.is_dc && slot.component == component; });
    earlier.push_back(
        {is_its_dc, add_held(builder, fmt::format("last_dc{}", component),
                             (valid & is_its_dc) | ~is_open, choose(is_open, level, 0))});
  }
  return builder.named("difference", level - select(earlier));
}

}  // namespace

std::vector<int> kept_positions(int rows) {
  std::vector<int> positions;
  for (int position = 0; position < kPlaces; ++position) {
    if (std::max(zigzag()[position] / kSide, zigzag()[position] % kSide) < rows) {
      positions.push_back(position);
    }
  }
  return positions;
}

Levels add_quantiser(Builder& builder, const EncoderPlan& plan, const Bus& columns,
                     const Signal& is_open) {
  const auto scope = builder.enter("quantiser");
  const std::vector<Slot> all = slots_of(plan);
  Format widest{1, true};
  for (const Signal& word : columns.words) {
    widest.width = std::max(widest.width, word.width());
  }
  std::vector<Signal> words;
  words.reserve(columns.words.size());
  for (const Signal& word : columns.words) {
    words.push_back(aligned_to(widest, word));
  }
  Bus serial = add_serialiser(builder, builder.signal(columns.valid), words).bus;
  if (std::any_of(all.begin(), all.end(),
                  [](const Slot& slot) { return slot.step.multiplier > 1; })) {
    serial = multiplied(builder, serial, all);
  }

  // The shift keeps one fractional bit, which then rounds the level.
  const int bits = bit_length(std::max({1, plan.largest_ac, plan.largest_dc_difference})) + 1;
  const Signal has_word = builder.signal(serial.valid);
  const SlotCounter slots(builder, "slot", has_word, all);
  const int least_shift =
      std::min_element(all.begin(), all.end(), [](const Slot& one, const Slot& other) {
        return one.step.shift < other.step.shift;
      })->step.shift;
  const Signal places = slots.now([&](const Slot& slot) { return slot.step.shift - least_shift; });
  const Signal half_levels =
      add_stage_register(builder, "halves_q", has_word,
                         window(serial.words.front() >> (least_shift - 1), places, bits + 1));
  const Signal valid = builder.delayed("valid_q", has_word, 0);
  const Signal level = builder.named("level", (half_levels >> 1) + half_levels[0]);
  const Signal difference = dc_difference(builder, plan, slots, valid, level, is_open);
  return {valid & slots.last([](const Slot& slot) { return slot.is_kept; }),
          builder.named("coded", difference - difference[bits - 1]),
          slots.last([](const Slot& slot) { return slot.rank; }),
          valid & slots.last([](const Slot& slot) { return slot.ends_block; })};
}

}  // namespace dctsim::jpeg
