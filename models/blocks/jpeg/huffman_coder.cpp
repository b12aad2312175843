#include <algorithm>

#include "models/blocks/control/counter.h"
#include "models/blocks/control/tables.h"
#include "models/blocks/jpeg/parts.h"

namespace dctsim::jpeg {
namespace {

/// A table has under 256 codes, which leave no gap. So all their bits above the lowest 8 are ones.
constexpr int kTellingBits = 8;

/// The ROM's address is a run and a size, as an AC symbol is. No level has a size over 10, so other
/// sizes mark the other symbols. A DC symbol has its own size in the place of the run.
constexpr int kDcMark = 11;
constexpr int kSixteenZerosMark = 12;

/// The codes that an encoder can need. Each word is a length, above the low bits of a field.
class CodeRom {
 public:
  CodeRom(const EncoderPlan& plan, int value_bits, bool joins_fields)
      : plan_(plan),
        joins_fields_(joins_fields),
        field_bits_(kTellingBits + (joins_fields ? value_bits : 0)) {
    for (int table = 0; table < size_of(plan.components); ++table) {
      for (int address = 0; address < 256; ++address) {
        words_.push_back(word_at(table, address / 16, address % 16));
      }
    }
  }

  const RomWords& words() const { return words_; }
  int field_bits() const { return field_bits_; }
  int longest() const {
    return static_cast<int>(std::max_element(words_.begin(), words_.end())->value_or(0) >>
                            field_bits_);
  }

 private:
  std::optional<std::int64_t> word_at(int table, int run, int size) const {
    const Codes& codes = plan_.components[table].codes;
    if (size == kDcMark) {
      return run <= bit_length(plan_.largest_dc_difference) ? word_of(codes.dc.code_of(run), run)
                                                            : std::nullopt;
    }
    if (size == 0 || size >= kSixteenZerosMark) {
      return word_of(codes.ac.code_of(size == 0 ? kEndOfBlock : kSixteenZeros), 0);
    }
    const bool occurs = size <= bit_length(plan_.largest_ac) &&
                        run < kept_positions(plan_.components[table].rows).back();
    return occurs ? word_of(codes.ac.code_of(16 * run + size), size) : std::nullopt;
  }

  /// A joined field has zeros where the level goes.
  std::optional<std::int64_t> word_of(HuffmanTable::Code code, int size) const {
    const int room = joins_fields_ ? size : 0;
    const std::uint64_t field =
        (code.bits | ~low_mask(code.length)) << room & low_mask(field_bits_);
    return static_cast<std::int64_t>(field) | std::int64_t{code.length + room} << field_bits_;
  }

  const EncoderPlan& plan_;
  bool joins_fields_;
  int field_bits_;
  RomWords words_;
};

/// Whether a symbol must wait for a code of sixteen zeros. `steps` says that one code has gone.
Signal needs_sixteen_zeros(Builder& builder, const Symbols& symbols, const Signal& steps) {
  if (symbols.run.width() <= 4) {
    return 0;
  }
  const Signal sixteens = symbols.run >> 4;
  const Signal sent = builder.reg("sixteens_sent", sixteens.format, 0);
  Signal is_needed = builder.named("needs_zeros", (sent != sixteens) & (symbols.level != 0));
  builder.drive_if(steps, sent, choose(is_needed, successor(sent, 1 << sent.width()), 0));
  return is_needed;
}

}  // namespace

Fields add_huffman_coder(Builder& builder, const EncoderPlan& plan, CoderStyle style,
                         const Symbols& symbols) {
  const auto scope = builder.enter("huffman");
  const int value_bits = symbols.level.width() - 1;
  const Signal value = symbols.level.slice(0, value_bits);
  const Signal magnitude =
      value ^ symbols.level[value_bits].as_signed().resized(value_bits).as_unsigned();
  const Signal size = builder.named(
      "size", tabulate(magnitude, 1 << value_bits, [](int number) { return bit_length(number); }));

  const Signal takes = builder.wire("takes");
  const Signal gives_last = builder.wire("gives_last");
  const Signal is_valid = add_flag(builder, "valid_q", takes, gives_last);
  const Signal has_room = gives_last | ~is_valid;
  const Signal sends_zeros = needs_sixteen_zeros(builder, symbols, takes);
  builder.drive(takes, symbols.is_valid & has_room);
  builder.drive(symbols.is_ready, has_room & ~sends_zeros);

  const Signal ac_symbol = concat(
      {symbols.run.slice(0, 4), size.resized(4) | choose(sends_zeros, kSixteenZerosMark, 0)});
  Signal address = choose(symbols.is_dc, concat({size.resized(4), kDcMark}), ac_symbol);
  address =
      builder.named("symbol", plan.is_colour() ? concat({symbols.is_chroma, address}) : address);
  const CodeRom rom(plan, value_bits, style.joins_fields);
  const Signal word = add_rom(builder, "code_q", rom.words(), takes, address, style.has_block_rams);
  const Signal code = word.slice(0, rom.field_bits());
  const Signal code_length = word >> rom.field_bits();
  const Signal value_length = choose(sends_zeros, 0, size);

  Fields fields{is_valid,
                builder.wire("ready"),
                code,
                code_length,
                std::max(rom.longest(), value_bits),
                symbols.is_empty & ~is_valid};
  if (style.joins_fields) {
    const Signal mask =
        tabulate(value_length, value_bits + 1, [](int bits) { return low_mask(bits); });
    fields.bits = code | add_held(builder, "value_q", takes, value & mask);
    builder.drive(gives_last, is_valid & fields.is_ready);
    return fields;
  }
  const Signal gives = is_valid & fields.is_ready;
  const Signal gives_value = add_counter(builder, "gives_value", gives, 2);
  const auto with_ones = [&](const Signal& bits) {
    return concat({1, bits}).as_signed().slice(0, std::max(value_bits, kTellingBits));
  };
  fields.bits =
      choose(gives_value, with_ones(add_held(builder, "value_q", takes, value)), with_ones(code));
  fields.length =
      choose(gives_value, add_held(builder, "size_q", takes, value_length), code_length);
  builder.drive(gives_last, gives & gives_value);
  return fields;
}

}  // namespace dctsim::jpeg
