#pragma once

#include "models/blocks/pipeline/pipeline.h"

/// What both transposition buffers are made of.
namespace dctsim::buffer {

/// High while `enable` is high and `count` equals `value`.
NetId add_match(Builder& builder, const std::string& name, NetId enable, const Signal& count,
                int value);

/// High while any of the flags is.
NetId add_any(Builder& builder, const std::string& name, const std::vector<NetId>& flags);

/// An AND-OR multiplexer that gets its ways one by one.
struct Multiplexer {
  void add_way(NetId flag, const Wiring& input) { ways.emplace_back(flag, input); }
  NetId build(Builder& builder, const std::string& name, const Format& format) const;

  std::vector<std::pair<NetId, Wiring>> ways;
};

/// The narrowest register that holds any of some words.
struct Slot {
  explicit Slot(const std::vector<Signal>& words);

  /// Words that are always zero need none.
  bool is_needed() const { return format.width > 0; }
  Wiring input(const Builder& builder, const Signal& word) const {
    return builder.wiring(word.slice(word.format.frac_bits - format.frac_bits, format.width));
  }
  /// A register of this format, as a word of another.
  Wiring output(NetId net, const Format& word) const {
    return {net, word.frac_bits - format.frac_bits};
  }

  Format format;
};

/// The multiplexers that give each row in turn.
Bus add_read_out(Builder& builder, const std::vector<NetId>& row_flags,
                 const std::vector<Multiplexer>& by_column, const Format& word);

}  // namespace dctsim::buffer
