#pragma once

#include <memory>

#include "models/engines/batch/engine.h"
#include "models/engines/compiled/machine_code.h"
#include "models/engines/simd/rise_counter.h"

namespace dctsim {

/// Runs any netlist cycle by cycle, as MachineCode. Each cycle has a row of its own in a short
/// ring, so a clock edge copies nothing, and toggles are counted for many cycles at once.
class CompiledEngine : public Engine {
 public:
  /// Null if no machine code can be made. The netlist must outlive it.
  static std::unique_ptr<CompiledEngine> make(
      const Netlist& netlist, ToggleCounting counting = ToggleCounting::kWithToggles);

  CompiledEngine(const Netlist& netlist, ToggleCounting counting);

  void run(const Batch& inputs, Batch& outputs) override;
  Toggles toggles() const override;

 private:
  struct Port {
    /// In a row.
    std::ptrdiff_t offset;
    /// An input's value is `((bits & mask) ^ flipped) - sign`.
    std::uint64_t mask;
    std::uint64_t flipped;
    std::uint64_t sign;
  };
  /// In the order of a Stream's channels.
  using Ports = std::vector<Port>;

  Ports ports_of(const std::vector<NetId>& nets) const;
  std::byte* row(int index) { return ring_.front().bytes() + (index + 1) * nets_.row_bytes(); }
  const std::byte* row(int index) const { return const_cast<CompiledEngine*>(this)->row(index); }

  void run_reset_cycle();
  template <typename Value>
  void take(const Ports& ports, const Stream& from, int first_cycle, int cycles);
  template <typename Value>
  void give(const Ports& ports, Stream& to, int first_channel, int first_cycle, int cycles);
  template <typename Value>
  void run_in(const Batch& inputs, Batch& outputs);
  void run_code(int cycles);
  [[noreturn]] void reject_access(const std::byte* values) const;
  void turn_ring();
  std::uint64_t toggles_of(NetId net) const;

  const Netlist& netlist_;
  const simd::Kernels& kernels_;
  ToggleCounting counting_;
  int vector_bytes_;
  PackedNets nets_;
  std::unique_ptr<MachineCode> code_;
  /// The reset is the first.
  Ports input_flags_;
  Ports input_words_;
  Ports output_flags_;
  Ports output_words_;
  /// Row -1 is the last of the turn before, and row `rows_` the first of the next.
  int rows_;
  std::vector<simd::Row> ring_;
  int next_row_ = 0;
  /// For each vector of a row.
  std::vector<RiseCounter> rises_;
};

}  // namespace dctsim
