#include <fmt/core.h>

#include <algorithm>

#include "models/blocks/control/counter.h"
#include "models/blocks/control/tables.h"
#include "models/blocks/fold/folded_rows.h"
#include "models/blocks/jpeg/parts.h"
#include "models/support/lists.h"

namespace dctsim::jpeg {
namespace {

using Step = EncoderPlan::Step;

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
  /// By table.
  std::vector<Step> steps;
};

/// One period of the stream: a block in grey, and in colour two luma blocks, Cb and Cr.
std::vector<Slot> slots_of(const EncoderPlan& plan) {
  const int computed_rows = plan.matrix.rows();
  std::vector<Slot> slots;
  for (const int component : plan.planes_of_group()) {
    const EncoderPlan::Component& table = plan.components[std::min(component, 1)];
    const std::vector<int> positions = kept_positions(table.rows);
    for (int index = 0; index < table.rows * computed_rows; ++index) {
      const int row = std::min(index % computed_rows, table.rows - 1);
      const int column = index / computed_rows;
      const auto is_here = [&](int position) { return zigzag()[position] == kSide * row + column; };
      const auto rank =
          std::find_if(positions.begin(), positions.end(), is_here) - positions.begin();
      slots.push_back(
          {component, index % computed_rows < table.rows, index == 0,
           index + 1 == table.rows * computed_rows, static_cast<int>(rank),
           mapped(
               table.tables, [&](const auto& steps) { return steps[kSide * row + column]; })});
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

  /// A property of the step that the coefficient at this stage has in a table.
  Signal of_step(const Signal& table, const std::function<int(const Step&)>& property) const {
    const int tables = size_of(slots_.front().steps);
    std::vector<Way> ways(tables);
    for (int number = 0; number < tables; ++number) {
      const auto in_table = [&](const Slot& slot) { return property(slot.steps[number]); };
      ways[number] = {table == number, now(in_table)};
    }
    return tables == 1 ? ways.front().value : select(ways);
  }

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
Bus multiplied(Builder& builder, const Bus& input, const std::vector<Slot>& slots,
               const Signal& table) {
  const auto scope = builder.enter("multiplier");
  const Signal valid = builder.signal(input.valid);
  const SlotCounter counter(builder, "slot", valid, slots);
  const Signal multiplier =
      counter.of_step(table, [](const Step& step) { return step.multiplier; });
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

/// The words of a column, one at a time.
Bus one_by_one(Builder& builder, const Bus& columns) {
  Format widest{1, true};
  for (const Signal& word : columns.words) {
    widest.width = std::max(widest.width, word.width());
  }
  const auto aligned = [&](const Signal& word) { return aligned_to(widest, word); };
  return add_serialiser(builder, builder.signal(columns.valid), mapped(columns.words, aligned)).bus;
}

/// Whether a level of so many eighths is rounded up: from 5/8 away from 0, or for DC from a half.
Signal rounds_up_in_dead_zone(const Signal& eighths, const Signal& is_dc) {
  const Signal is_negative = eighths[eighths.width() - 1];
  return tabulate(concat({is_dc.resized(1), is_negative, eighths.slice(0, 3)}), 32, [](int index) {
    const int least = index >= 16 ? 4 : (index >= 8 ? 3 : 5);
    return index % 8 >= least;
  });
}

}  // namespace

Signal add_dc_difference(Builder& builder, const EncoderPlan& plan, const Signal& level,
                         const DcControl& control) {
  std::vector<Way> earlier;
  for (int plane = 0; plane < (plan.is_colour() ? 3 : 1); ++plane) {
    const Signal is_its_dc = control.is_dc_of(plane);
    earlier.push_back({is_its_dc, add_held(builder, fmt::format("last_dc{}", plane),
                                           (control.replaces & is_its_dc) | ~control.keeps,
                                           choose(control.keeps, level, 0))});
  }
  return builder.named("difference", level - select(earlier));
}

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
                     const Signal& is_open, const Signal& table) {
  const auto scope = builder.enter("quantiser");
  const std::vector<Slot> all = slots_of(plan);
  bool multiplies = false;
  int least_shift = Format::kWidest;
  for (const Slot& slot : all) {
    for (const Step& step : slot.steps) {
      multiplies = multiplies || step.multiplier > 1;
      least_shift = std::min(least_shift, step.shift);
    }
  }
  Bus serial = one_by_one(builder, columns);
  serial = multiplies ? multiplied(builder, serial, all, table) : serial;

  // The shift keeps the fractional bits that then round the level.
  const int fraction = plan.rounding_bits();
  const int bits = bit_length(std::max({1, plan.largest_ac, plan.largest_dc_difference})) + 1;
  const Signal has_word = builder.signal(serial.valid);
  const SlotCounter slots(builder, "slot", has_word, all);
  const Signal places =
      slots.of_step(table, [&](const Step& step) { return step.shift - least_shift; });
  const Signal unrounded = add_stage_register(
      builder, plan.has_dead_zone ? "eighths_q" : "halves_q", has_word,
      window(serial.words.front() >> (least_shift - fraction), places, bits + fraction));
  const Signal valid = builder.delayed("valid_q", has_word, 0);
  const auto is_dc = [](const Slot& slot) { return slot.is_dc; };
  const Signal rounds_up =
      plan.has_dead_zone ? rounds_up_in_dead_zone(unrounded, slots.last(is_dc)) : unrounded[0];
  Signal level = builder.named("level", (unrounded >> fraction) + rounds_up);

  const auto is_dc_of = [&](int plane) {
    return slots.last([&](const Slot& slot) { return slot.is_dc && slot.component == plane; });
  };
  if (!plan.has_gate()) {
    level = add_dc_difference(builder, plan, level, {is_dc_of, valid, is_open});
  }
  return {valid & slots.last([](const Slot& slot) { return slot.is_kept; }),
          plan.has_gate() ? level : builder.named("coded", level - level[bits - 1]),
          slots.last([](const Slot& slot) { return slot.rank; }),
          valid & slots.last([](const Slot& slot) { return slot.ends_block; })};
}

}  // namespace dctsim::jpeg
