#include "models/engines/compiled/machine_code.h"

#if defined(__x86_64__)

#include <map>

#include "models/engines/compiled/x86_logic.h"

namespace dctsim {
namespace {

/// The loop over the cycles, which counts down in `esi`, and the clock edge that ends each.
class X86Code : public MachineCode, private X86Logic {
 public:
  X86Code(const Netlist& netlist, const PackedNets& nets) : X86Logic(netlist, nets) {
    Xbyak::Label cycle;
    L(cycle);
    emit_logic();
    emit_clock_edge();
    add(rdi, nets.row_bytes());
    dec(esi);
    jnz(cycle, T_NEAR);
    L(stop_);
    mov(eax, esi);
    ret();
    readyRE();
    routine_ = getCode<Routine>();
  }

  int run(std::byte* first_row, int cycles) override { return routine_(first_row, cycles); }
  std::uint64_t pulses(NetId gate) const override { return pulses_.at(gate); }

 private:
  using Routine = int (*)(std::byte*, int);

  /// Runs the code of `emit` if the flag is high, or if there is none, and else that of
  /// `otherwise`.
  template <typename Emit, typename Otherwise>
  void emit_if(NetId flag, Emit emit, Otherwise otherwise) {
    if (flag == kNoNet) {
      emit();
      return;
    }
    Xbyak::Label low;
    Xbyak::Label end;
    test_flag(flag);
    jz(low, T_NEAR);
    emit();
    jmp(end, T_NEAR);
    L(low);
    otherwise();
    L(end);
  }

  void take(NetId net, const Wiring& input) {
    wrap(net, load(rax, input, exact_bits(net)));
    store(net, kNextCycle);
  }

  void keep(NetId net) {
    fetch(rax, net);
    store(net, kNextCycle);
  }

  void emit_clock_edge() {
    std::map<NetId, std::vector<NetId>> by_enable;
    std::map<NetId, std::vector<NetId>> by_reset;
    for (NetId net = 0; net < netlist_.size(); ++net) {
      if (const auto* reg = netlist_[net].as<Register>()) {
        by_enable[reg->enable].push_back(net);
        by_reset[reg->reset].push_back(net);
      } else if (const auto* memory = netlist_[net].as<Memory>()) {
        emit_memory(net, *memory);
      } else if (const auto* gate = netlist_[net].as<ClockGate>()) {
        take(net, gate->enable);
        mov(rcx, reinterpret_cast<std::uintptr_t>(&pulses_[net]));
        add(qword[rcx], rax);
      }
    }
    by_reset.erase(kNoNet);
    for (const auto& [enable, registers] : by_enable) {
      emit_registers(enable, registers);
    }
    for (const auto& [reset, registers] : by_reset) {
      emit_reset(reset, registers);
    }
  }

  void emit_registers(NetId enable, const std::vector<NetId>& registers) {
    const auto take_all = [&] {
      for (const NetId net : registers) {
        take(net, netlist_[net].as<Register>()->input);
      }
    };
    const auto keep_all = [&] {
      for (const NetId net : registers) {
        keep(net);
      }
    };
    emit_if(enable, take_all, keep_all);
  }

  void emit_reset(NetId reset, const std::vector<NetId>& registers) {
    const auto reset_all = [&] {
      for (const NetId net : registers) {
        mov(rax, netlist_[net].format.wrap(netlist_[net].as<Register>()->reset_value));
        store(net, kNextCycle);
      }
    };
    emit_if(reset, reset_all, [] {});
  }

  /// Does what MemoryModel does. The words are at `r8`, and the address that was read is in `r9`.
  void emit_memory(NetId net, const Memory& memory) {
    std::vector<std::int64_t>& words = words_[net];
    for (const std::uint64_t bits : memory.contents) {
      words.push_back(netlist_[net].format.wrap(bits));
    }
    words.resize(memory.words);
    mov(r8, reinterpret_cast<std::uintptr_t>(words.data()));
    const auto read = [&] {
      load_address(r9, memory, memory.read);
      mov(rax, qword[r8 + r9 * 8]);
      store(net, kNextCycle);
    };
    const auto rest = [&] {
      mov(r9, -1);
      keep(net);
    };
    emit_if(memory.read.enable, read, rest);
    emit_if(
        memory.write.enable, [&] { emit_write(net, memory); }, [] {});
    if (memory.is_transparent) {
      read();
    }
  }

  void emit_write(NetId net, const Memory& memory) {
    load_address(rdx, memory, memory.write);
    if (memory.never_collides) {
      cmp(rdx, r9);
      je(stop_, T_NEAR);
    }
    wrap(net, load(rax, memory.data, exact_bits(net)));
    mov(qword[r8 + rdx * 8], rax);
  }

  void load_address(const Reg64& to, const Memory& memory, const Memory::Port& port) {
    load_number(to, {port.address, memory.address_bits()});
    cmp(to, memory.words);
    jae(stop_, T_NEAR);
  }

  Xbyak::Label stop_;
  /// By net. The code has the addresses of these.
  std::map<NetId, std::vector<std::int64_t>> words_;
  std::map<NetId, std::uint64_t> pulses_;
  Routine routine_ = nullptr;
};

}  // namespace

std::unique_ptr<MachineCode> MachineCode::compile(const Netlist& netlist, const PackedNets& nets) {
  try {
    return std::make_unique<X86Code>(netlist, nets);
  } catch (const Xbyak::Error&) {
    return nullptr;
  }
}

}  // namespace dctsim

#else

namespace dctsim {

std::unique_ptr<MachineCode> MachineCode::compile(const Netlist& /*netlist*/,
                                                  const PackedNets& /*nets*/) {
  return nullptr;
}

}  // namespace dctsim

#endif
