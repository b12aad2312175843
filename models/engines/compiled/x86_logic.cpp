#if defined(__x86_64__)

#include "models/engines/compiled/x86_logic.h"

#include <map>
#include <utility>

#include "models/netlist/value_ranges.h"

namespace dctsim {
namespace {

/// By net and bit: the places of a wiring that each show just that bit.
using BitCopies = std::map<std::pair<NetId, int>, std::uint64_t>;

/// Takes out the pieces that repeat one bit, as the extension of a flag or a sign does.
BitCopies take_repeated_bits(std::vector<Wiring::Piece>& pieces) {
  const auto bit_in = [](const Wiring::Piece& piece) {
    const int bit = trailing_zeros(static_cast<std::int64_t>(piece.mask)) - piece.tap.shift;
    return std::pair(piece.tap.source, count_ones(piece.mask) == 1 ? std::min(bit, 63) : -1);
  };
  BitCopies all;
  for (const Wiring::Piece& piece : pieces) {
    all[bit_in(piece)] |= piece.mask;
  }
  BitCopies repeated;
  for (const auto& [bit, places] : all) {
    if (bit.second >= 0 && count_ones(places) > 1) {
      repeated.emplace(bit, places);
    }
  }
  const auto is_taken = [&](const Wiring::Piece& piece) {
    return repeated.count(bit_in(piece)) > 0;
  };
  pieces.erase(std::remove_if(pieces.begin(), pieces.end(), is_taken), pieces.end());
  return repeated;
}

}  // namespace

X86Logic::X86Logic(const Netlist& netlist, const PackedNets& nets)
    : CodeGenerator(Xbyak::DEFAULT_MAX_CODE_SIZE, Xbyak::AutoGrow),
      netlist_(netlist),
      nets_(nets),
      always_fits_(nets_that_always_fit(netlist)) {}

Xbyak::Address X86Logic::slot(NetId net, Cycle cycle) const {
  const auto [offset, bytes] = nets_.slot(net);
  const std::size_t place = offset + (cycle == kNextCycle ? nets_.row_bytes() : 0);
  return Xbyak::AddressFrame(8 * bytes)[rdi + place];
}

void X86Logic::test_flag(NetId flag) {
  test(dword[slot(flag).getRegExp()], 1);
}

int X86Logic::exact_bits(NetId net) const {
  return always_fits_[net] ? 64 : netlist_[net].format.width;
}

bool X86Logic::wrap(NetId net, std::uint64_t reach) {
  const Format& format = netlist_[net].format;
  if (always_fits_[net] || reach <= static_cast<std::uint64_t>(format.highest())) {
    return true;
  }
  if (format.width == 8 * nets_.slot(net).bytes) {
    return false;
  }
  format.is_signed ? extend_sign(rax, format.width) : mask(rax, low_mask(format.width));
  return true;
}

void X86Logic::store(NetId net, Cycle cycle) {
  mov(slot(net, cycle), rax.changeBit(8 * nets_.slot(net).bytes));
}

void X86Logic::fetch(const Reg64& to, NetId net) {
  if (to.getIdx() == rax.getIdx() && std::exchange(net_in_rax_, kNoNet) == net) {
    return;
  }
  if (nets_.slot(net).bytes == 8) {
    mov(to, slot(net));
  } else {
    netlist_[net].format.is_signed ? movsxd(to, slot(net)) : mov(to.cvt32(), slot(net));
  }
}

void X86Logic::mask(const Reg64& value, std::uint64_t bits) {
  if (bits <= INT32_MAX) {
    and_(value.cvt32(), static_cast<std::uint32_t>(bits));
  } else {
    mov(r10, bits);
    and_(value, r10);
  }
}

void X86Logic::extend_sign(const Reg64& value, int width) {
  shl(value, 64 - width);
  sar(value, 64 - width);
}

/// The bits that a piece can have high, before its mask.
std::uint64_t X86Logic::reach_of(const Tap& tap) const {
  const Format& source = netlist_[tap.source].format;
  const std::int64_t own =
      source.is_signed ? -1 : static_cast<std::int64_t>(low_mask(source.width));
  return shifted(own, std::clamp(tap.shift, -63, 63));
}

std::uint64_t X86Logic::load_piece(const Reg64& to, const Wiring::Piece& piece, int width) {
  const auto& [tap, bits] = piece;
  fetch(to, tap.source);
  if (tap.shift != 0) {
    tap.shift < 0 ? sar(to, std::min(-tap.shift, 63)) : shl(to, std::min(tap.shift, 63));
  }
  if ((reach_of(tap) & ~bits & low_mask(width)) == 0) {
    return reach_of(tap);
  }
  mask(to, bits & low_mask(width));
  return reach_of(tap) & bits & low_mask(width);
}

std::uint64_t X86Logic::load_copies(const Reg64& to, NetId net, int bit, std::uint64_t places) {
  load_piece(to, {{net, -bit}, 1}, 64);
  neg(to);
  mask(to, places);
  return places;
}

std::uint64_t X86Logic::load(const Reg64& to, const Wiring& wiring, int width) {
  std::uint64_t reach = wiring.ones;
  bool has_begun = wiring.pieces.empty() || wiring.ones != 0;
  if (has_begun) {
    mov(to, wiring.ones);
    net_in_rax_ = kNoNet;
  }
  const auto join = [&](const auto& load_part) {
    reach |= load_part(has_begun ? r11 : to);
    if (std::exchange(has_begun, true)) {
      or_(to, r11);
    }
  };
  std::vector<Wiring::Piece> pieces = wiring.pieces;
  for (const auto& copies : take_repeated_bits(pieces)) {
    const std::pair<NetId, int> bit = copies.first;
    join(
        [&](const Reg64& part) { return load_copies(part, bit.first, bit.second, copies.second); });
  }
  for (const Wiring::Piece& piece : pieces) {
    join([&](const Reg64& part) { return load_piece(part, piece, width); });
  }
  return reach;
}

std::uint64_t X86Logic::load(const Reg64& to, const Operand& operand) {
  return load(to, operand.wiring, operand.width);
}

void X86Logic::load_number(const Reg64& to, const Operand& operand, bool is_signed) {
  const std::uint64_t reach = load(to, operand);
  if (is_signed) {
    extend_sign(to, operand.width);
  } else if (reach > low_mask(operand.width)) {
    mask(to, low_mask(operand.width));
  }
}

/// Leaves the places in `cl`. No word has more than 63 bits, so longer shifts give the same.
void X86Logic::load_shift(const Operation& operation, bool is_signed) {
  load_number(rax, operation.operands[0], is_signed);
  load_number(rcx, operation.operands[1]);
  mov(edx, 63);
  cmp(rcx, rdx);
  cmova(ecx, edx);
}

/// The net, if an operand is just an unsigned one, which an instruction can then read in place.
NetId X86Logic::whole_net(const Operand& operand) const {
  const Wiring& wiring = operand.wiring;
  if (wiring.ones != 0 || wiring.pieces.size() != 1 || wiring.pieces.front().tap.shift != 0) {
    return kNoNet;
  }
  const auto& [tap, bits] = wiring.pieces.front();
  return (reach_of(tap) & ~(bits & low_mask(operand.width))) == 0 ? tap.source : kNoNet;
}

void X86Logic::test_flag(const Operand& flag) {
  if (const NetId net = whole_net(flag); net != kNoNet) {
    test_flag(net);
  } else {
    load(rcx, flag);
    test(cl, 1);
  }
}

/// Leaves the processor's condition codes, and 0 in the upper bytes of `rax`.
void X86Logic::compare(const Operation& operation, bool is_signed) {
  const Operand& right = operation.operands[1];
  load_number(rcx, operation.operands[0], is_signed);
  xor_(eax, eax);
  if (!is_signed && right.wiring.pieces.empty() && right.wiring.ones <= INT32_MAX) {
    cmp(rcx, static_cast<std::uint32_t>(right.wiring.ones & low_mask(right.width)));
    return;
  }
  load_number(rdx, right, is_signed);
  cmp(rcx, rdx);
}

/// AND, OR and XOR. Most are of flags, whose second is read in place.
std::uint64_t X86Logic::emit_bitwise(const Operation& operation, int width) {
  const std::vector<Operand>& in = operation.operands;
  const auto combine = [&](const Xbyak::Operand& to, const Xbyak::Operand& with) {
    operation.op == Op::kAnd ? and_(to, with)
                             : (operation.op == Op::kOr ? or_(to, with) : xor_(to, with));
  };
  const std::uint64_t reach = load(rax, in[0]);
  if (const NetId net = whole_net(in[1]);
      net != kNoNet && (width < 32 || reach <= INT32_MAX) && nets_.slot(net).bytes == 4) {
    combine(eax, slot(net));
    return reach | reach_of({net});
  }
  const std::uint64_t other = load(rcx, in[1]);
  combine(rax, rcx);
  return operation.op == Op::kAnd ? reach & other : reach | other;
}

std::uint64_t X86Logic::emit_inversion(const Operand& operand, int width) {
  const std::uint64_t reach = load(rax, operand);
  if (width > 30) {
    not_(rax);
    return kAny;
  }
  xor_(eax, static_cast<std::uint32_t>(low_mask(width)));
  return reach | low_mask(width);
}

std::uint64_t X86Logic::emit_choice(const std::vector<Operand>& in, int width) {
  const std::uint64_t reach = load(rax, in[1].wiring, width);
  const std::uint64_t other = load(rdx, in[2].wiring, width);
  test_flag(in[0]);
  cmovz(rax, rdx);
  return reach | other;
}

std::uint64_t X86Logic::emit_selection(const std::vector<Operand>& in) {
  std::uint64_t reach = 0;
  xor_(eax, eax);
  for (std::size_t way = 0; way < in.size(); way += 2) {
    reach |= load(rdx, in[way + 1]);
    or_(rdx, rax);
    test_flag(in[way]);
    cmovnz(rax, rdx);
  }
  return reach;
}

/// Does what evaluate() says.
std::uint64_t X86Logic::emit(const Operation& operation, int width) {
  const std::vector<Operand>& in = operation.operands;
  std::uint64_t reach = kAny;
  // clang-format off
  switch (operation.op) {
    case Op::kWire:             reach = load(rax, in[0].wiring, width); break;
    case Op::kNot:              reach = emit_inversion(in[0], width); break;
    case Op::kAnd:
    case Op::kOr:
    case Op::kXor:              reach = emit_bitwise(operation, width); break;
    case Op::kChoose:           reach = emit_choice(in, width); break;
    case Op::kSelect:           reach = emit_selection(in); break;
    case Op::kEqual:            compare(operation, false); sete(al); reach = 1; break;
    case Op::kLess:             compare(operation, false); setb(al); reach = 1; break;
    case Op::kLessSigned:       compare(operation, true); setl(al); reach = 1; break;
    case Op::kMultiply:         load(rax, in[0]); load(rcx, in[1]); imul(rax, rcx); break;
    case Op::kShiftLeft:        load_shift(operation, false); shl(rax, cl); break;
    case Op::kShiftRight:       load_shift(operation, false); shr(rax, cl); break;
    case Op::kShiftRightSigned: load_shift(operation, true); sar(rax, cl); break;
    case Op::kTable:            reach = emit_look_up(operation, width); break;
  }
  // clang-format on
  return reach;
}

std::uint64_t X86Logic::emit_look_up(const Operation& operation, int width) {
  load_number(rcx, operation.operands[0]);
  mov(rax, reinterpret_cast<std::uintptr_t>(operation.table.data()));
  mov(rax, qword[rax + rcx * 8]);
  return low_mask(width);
}

std::uint64_t X86Logic::emit(const Adder& adder, int width) {
  load(rax, adder.left, width);
  load(rcx, adder.right, width);
  if (!adder.carry.is_zero()) {
    load_number(rdx, {adder.carry, 1});
    add(rcx, rdx);
  }
  adder.subtract ? sub(rax, rcx) : add(rax, rcx);
  return kAny;
}

void X86Logic::emit_logic() {
  for (NetId net = 0; net < netlist_.size(); ++net) {
    const Cell& cell = netlist_[net];
    const int width = exact_bits(net);
    std::uint64_t reach = kAny;
    if (const auto* operation = cell.as<Operation>()) {
      reach = emit(*operation, width);
    } else if (const auto* adder = cell.as<Adder>()) {
      reach = emit(*adder, width);
    } else if (const auto* port = cell.as<OutputPort>()) {
      reach = load(rax, port->input, width);
    } else {
      continue;
    }
    net_in_rax_ = wrap(net, reach) ? net : kNoNet;
    store(net, kThisCycle);
  }
  net_in_rax_ = kNoNet;
}

}  // namespace dctsim

#endif
