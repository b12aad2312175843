#include "models/blocks/control/counter.h"

namespace dctsim {

Format count_format(int modulus) {
  return {std::max(1, ceil_log2(modulus))};
}

Signal successor(const Signal& count, int modulus) {
  // A short count steps through a table, which takes less logic than a carry chain does.
  constexpr int kWidestTable = 6;
  if (count.width() > kWidestTable) {
    const bool wraps_by_itself = modulus == 1 << count.width();
    // Made first, since its name would otherwise follow the compiler's order of arguments.
    const Signal next = count + 1;
    return wraps_by_itself ? next : choose(count == modulus - 1, 0, next);
  }
  std::vector<std::int64_t> next(modulus);
  for (int value = 0; value + 1 < modulus; ++value) {
    next[value] = value + 1;
  }
  return look_up(next, count);
}

Signal add_counter(Builder& builder, const std::string& name, const Signal& enable, int modulus) {
  Signal count = builder.reg(name, count_format(modulus), 0);
  builder.drive_if(enable, count, successor(count, modulus));
  return count;
}

Signal is_at(const Signal& enable, const Signal& count, int value) {
  // As one comparison, it is a single cell, and one that the SIMD engine can run.
  return concat({count, enable}) == 2 * value + 1;
}

Signal has_reached(const Signal& count, int value) {
  std::vector<Signal> ones;
  for (int bit = 0; bit < count.width(); ++bit) {
    if ((value >> bit & 1) != 0) {
      ones.push_back(count[bit]);
    }
  }
  return ones.empty() ? 1 : concat(ones) == static_cast<std::int64_t>(low_mask(size_of(ones)));
}

Signal add_flag(Builder& builder, const std::string& name, const Signal& set, const Signal& clear) {
  Signal flag = builder.reg(name, {}, 0);
  builder.drive(flag, set | (flag & ~clear));
  return flag;
}

std::vector<NetId> add_spread_flag(Builder& builder, const std::string& name, NetId input,
                                   int words, int word_bits) {
  // No enable or select line drives more bits than this, unless one word has more.
  constexpr int kMostLoads = 24;
  words = std::max(words, 1);
  const int words_per_copy = word_bits == 0 ? words : std::max(1, kMostLoads / word_bits);
  Register copy{input, kNoNet, builder.flag(builder.reset())};
  copy.is_copy = true;
  std::vector<NetId> by_word;
  for (int word = 0; word < words; word += words_per_copy) {
    const NetId flag = builder.add(name + "_" + std::to_string(word), {}, copy, true);
    by_word.resize(std::min(words, word + words_per_copy), flag);
  }
  return by_word;
}

NetId early_valid(const Builder& builder, NetId valid) {
  return nets_read_by(builder.netlist()[valid]).front();
}

Signal add_held(Builder& builder, const std::string& name, const Signal& enable,
                const Signal& value) {
  if (value.constant()) {
    return value;
  }
  Signal held = builder.reg(name, value.format);
  builder.drive_if(enable, held, value);
  return held;
}

}  // namespace dctsim
