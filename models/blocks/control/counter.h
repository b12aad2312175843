#pragma once

#include "models/netlist/builder.h"

namespace dctsim {

/// The format that holds 0 to `modulus - 1`.
Format count_format(int modulus);

/// The count that follows `count`: one more, or 0 after `modulus - 1`.
Signal successor(const Signal& count, int modulus);

/// Counts the clock edges at which `enable` is high, from 0 to `modulus - 1` and round again. The
/// reset clears it.
Signal add_counter(Builder& builder, const std::string& name, const Signal& enable, int modulus);

/// High while `enable` is high and `count` equals `value`.
Signal is_at(const Signal& enable, const Signal& count, int value);

/// For a count that only rises: it first has all the ones of `value` when it equals `value`.
Signal has_reached(const Signal& count, int value);

/// A flag that `set` raises, and `clear` or the reset lowers. `set` wins over `clear`.
Signal add_flag(Builder& builder, const std::string& name, const Signal& set, const Signal& clear);

/// `input` a cycle later, for each of `words` words. A copy serves only a few of them, since one
/// line for all would set the clock. With `word_bits` 0, there is just one copy.
std::vector<NetId> add_spread_flag(Builder& builder, const std::string& name, NetId input,
                                   int words, int word_bits);

/// The valid bit of a pipeline's last stage, a cycle early.
NetId early_valid(const Builder& builder, NetId valid);

/// A register that takes `value` while `enable` is high.
Signal add_held(Builder& builder, const std::string& name, const Signal& enable,
                const Signal& value);

}  // namespace dctsim
