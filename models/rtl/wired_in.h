#pragma once

#include <memory>
#include <systemc>
#include <vector>

#include "models/netlist/netlist.h"
#include "models/rtl/signals.h"

namespace dctsim::rtl {

/// An input port for any number of signals.
template <typename Value>
using ManyIn = sc_core::sc_port<sc_core::sc_signal_in_if<Value>, 0, sc_core::SC_ZERO_OR_MORE_BOUND>;

/// An operand, which may be shifts, slices and joins of several signals, as in a Verilog port list.
/// It is bound to each of `words()` in turn, and its `flag_port()` to each of `flags()`.
class WiredIn : public ManyIn<Word> {
 public:
  WiredIn(const char* name, const Netlist& netlist, const Wiring& wiring);

  const std::vector<NetId>& words() const { return words_; }
  const std::vector<NetId>& flags() const { return flags_; }
  /// Only if it has `flags()`.
  ManyIn<bool>& flag_port() const { return *flag_port_; }

  std::uint64_t read() const {
    std::uint64_t bits = ones_;
    for (const auto& [wiring, is_flag, signal] : pieces_) {
      bits |= wiring.of(is_flag ? Word{(*flag_port_)[signal]->read()} : (*this)[signal]->read());
    }
    return bits;
  }

 private:
  struct Piece {
    Wiring::Piece wiring;
    bool is_flag;
    /// Its place among the words, or among the flags.
    int signal;
  };

  std::uint64_t ones_;
  std::vector<Piece> pieces_;
  std::vector<NetId> words_;
  std::vector<NetId> flags_;
  std::unique_ptr<ManyIn<bool>> flag_port_;
};

/// Makes a process sensitive to every signal of an operand.
sc_core::sc_sensitive& operator<<(sc_core::sc_sensitive& sensitive, const WiredIn& port);

}  // namespace dctsim::rtl
