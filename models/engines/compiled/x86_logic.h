#pragma once

#include <xbyak/xbyak.h>

#include "models/engines/compiled/packed_nets.h"

namespace dctsim {

/// Writes the x86-64 code of wirings and of logic. The cycle's row of PackedNets is at `rdi`. A
/// cell's result comes in `rax`, and its code may change `rcx`, `rdx`, `r10` and `r11`.
///
/// A *reach* is the bits of a register that can be high, which often spares a mask.
class X86Logic : protected Xbyak::CodeGenerator {
 protected:
  using Reg64 = Xbyak::Reg64;
  enum Cycle { kThisCycle, kNextCycle };
  static constexpr auto kAny = ~std::uint64_t{0};

  X86Logic(const Netlist& netlist, const PackedNets& nets);

  /// Every cell that holds no state.
  void emit_logic();

  Xbyak::Address slot(NetId net, Cycle cycle = kThisCycle) const;
  void test_flag(NetId flag);
  /// Extended as its format says.
  void fetch(const Reg64& to, NetId net);
  /// Returns the reach. The bits above `width` may be anything.
  std::uint64_t load(const Reg64& to, const Wiring& wiring, int width);
  void load_number(const Reg64& to, const Operand& operand, bool is_signed = false);
  /// The low bits of a cell's result that must be right before it is wrapped.
  int exact_bits(NetId net) const;
  /// Wraps `rax` as far as the net's slot needs. Returns whether all of it is then the net's value.
  bool wrap(NetId net, std::uint64_t reach);
  void store(NetId net, Cycle cycle);

  const Netlist& netlist_;
  const PackedNets& nets_;

 private:
  void mask(const Reg64& value, std::uint64_t bits);
  void extend_sign(const Reg64& value, int width);
  std::uint64_t reach_of(const Tap& tap) const;
  std::uint64_t load_piece(const Reg64& to, const Wiring::Piece& piece, int width);
  std::uint64_t load_copies(const Reg64& to, NetId net, int bit, std::uint64_t places);
  std::uint64_t load(const Reg64& to, const Operand& operand);
  void load_shift(const Operation& operation, bool is_signed);
  NetId whole_net(const Operand& operand) const;
  void test_flag(const Operand& flag);
  void compare(const Operation& operation, bool is_signed);

  // Each of these returns the reach of its result.
  std::uint64_t emit_bitwise(const Operation& operation, int width);
  std::uint64_t emit_inversion(const Operand& operand, int width);
  std::uint64_t emit_choice(const std::vector<Operand>& in, int width);
  std::uint64_t emit_selection(const std::vector<Operand>& in);
  std::uint64_t emit_look_up(const Operation& operation, int width);
  std::uint64_t emit(const Operation& operation, int width);
  std::uint64_t emit(const Adder& adder, int width);

  std::vector<bool> always_fits_;
  /// The net whose value the last cell has left in `rax`, which the next need not load.
  NetId net_in_rax_ = kNoNet;
};

}  // namespace dctsim
