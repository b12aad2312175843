#include "models/engines/compiled/compiled_engine.h"

#include <algorithm>
#include <cstring>
#include <stdexcept>

#include "models/netlist/memory_model.h"
#include "models/support/lists.h"

namespace dctsim {
namespace {

/// The ring stays in the first-level cache if it can.
int rows_in_ring(int row_bytes) {
  constexpr int kRingBytes = 16 * 1024;
  return simd::kRowsInGroup * std::max(1, kRingBytes / row_bytes / simd::kRowsInGroup);
}

}  // namespace

std::unique_ptr<CompiledEngine> CompiledEngine::make(const Netlist& netlist,
                                                     ToggleCounting counting) {
  auto engine = std::make_unique<CompiledEngine>(netlist, counting);
  if (!engine->code_) {
    return nullptr;
  }
  engine->run_reset_cycle();
  return engine;
}

CompiledEngine::CompiledEngine(const Netlist& netlist, ToggleCounting counting)
    : netlist_(netlist),
      kernels_(simd::kernels_for(Lane::k64)),
      counting_(counting),
      vector_bytes_(8 * kernels_.lanes),
      nets_(netlist, vector_bytes_),
      code_(MachineCode::compile(netlist, nets_)),
      input_flags_(ports_of(netlist.inputs.flags)),
      input_words_(ports_of(netlist.inputs.words)),
      output_flags_(ports_of(netlist.outputs.flags)),
      output_words_(ports_of(netlist.outputs.words)),
      rows_(rows_in_ring(nets_.row_bytes())),
      ring_(ceil_div<int>((rows_ + 2) * nets_.row_bytes(), sizeof(simd::Row))),
      rises_(nets_.row_bytes() / vector_bytes_, RiseCounter(kernels_)) {
  input_flags_.insert(input_flags_.begin(), ports_of({netlist.reset}).front());
  input_flags_.front().flipped = netlist.is_reset_low ? 1 : 0;
}

CompiledEngine::Ports CompiledEngine::ports_of(const std::vector<NetId>& nets) const {
  return mapped(nets, [&](NetId net) {
    const Format& format = netlist_[net].format;
    return Port{nets_.slot(net).offset, low_mask(format.width), format.sign_bit(),
                format.sign_bit()};
  });
}

/// Its toggles do not count, so only the state that it leaves is kept.
void CompiledEngine::run_reset_cycle() {
  row(0)[input_flags_.front().offset] = netlist_.is_reset_low ? std::byte{0} : std::byte{1};
  run_code(1);
  std::memcpy(row(0), row(1), nets_.row_bytes());
}

template <typename Value>
inline void CompiledEngine::take(const Ports& ports, const Stream& from, int first_cycle,
                                 int cycles) {
  if (ports.empty()) {
    return;
  }
  const std::ptrdiff_t row_bytes = nets_.row_bytes();
  const std::ptrdiff_t stride = from.stride() / sizeof(Value);
  std::byte* const first_row = row(next_row_);
  const auto* const values = from.at<Value>(0, first_cycle);
  std::ptrdiff_t channel = 0;
  for (const auto [offset, mask, flipped, sign] : ports) {
    for (int cycle = 0; cycle < cycles; ++cycle) {
      const std::uint64_t value = ((values[channel + cycle] & mask) ^ flipped) - sign;
      std::memcpy(first_row + cycle * row_bytes + offset, &value, sizeof(value));
    }
    channel += stride;
  }
}

template <typename Value>
inline void CompiledEngine::give(const Ports& ports, Stream& to, int first_channel, int first_cycle,
                                 int cycles) {
  if (ports.empty()) {
    return;
  }
  const std::ptrdiff_t row_bytes = nets_.row_bytes();
  const std::ptrdiff_t stride = to.stride() / sizeof(Value);
  const std::byte* const first_row = row(next_row_);
  auto* const values = to.at<Value>(0, first_cycle);
  std::ptrdiff_t channel = first_channel * stride;
  for (const Port& port : ports) {
    const std::byte* const first = first_row + port.offset;
    for (int cycle = 0; cycle < cycles; ++cycle) {
      std::memcpy(&values[channel + cycle], first + cycle * row_bytes, sizeof(Value));
    }
    channel += stride;
  }
}

template <typename Value>
void CompiledEngine::run_in(const Batch& inputs, Batch& outputs) {
  const auto run_rows = [&](int first_cycle, auto cycles) {
    take<Value>(input_flags_, inputs.flags, first_cycle, cycles);
    take<Value>(input_words_, inputs.words, first_cycle, cycles);
    run_code(cycles);
    give<Value>(output_flags_, outputs.flags, Batch::kFirstFlag, first_cycle, cycles);
    give<Value>(output_words_, outputs.words, 0, first_cycle, cycles);
    next_row_ += cycles;
    if (next_row_ == rows_) {
      turn_ring();
    }
  };
  if (inputs.cycles == 1) {
    // A handshake runs one cycle at a time. With that count a constant, the loops compile away.
    run_rows(0, std::integral_constant<int, 1>());
    return;
  }
  for (int done = 0; done < inputs.cycles;) {
    const int cycles = std::min(inputs.cycles - done, rows_ - next_row_);
    run_rows(done, cycles);
    done += cycles;
  }
}

void CompiledEngine::run(const Batch& inputs, Batch& outputs) {
  outputs.cycles = inputs.cycles;
  with_lane(inputs.words.lane(), [&](auto zero) { run_in<decltype(zero)>(inputs, outputs); });
}

void CompiledEngine::run_code(int cycles) {
  if (const int left = code_->run(row(next_row_), cycles); left > 0) {
    reject_access(row(next_row_ + cycles - left));
  }
}

/// Lets the model of the memories say what is wrong.
void CompiledEngine::reject_access(const std::byte* values) const {
  const auto access = [&](const Memory::Port& port) {
    return MemoryModel::Access{port.enable == kNoNet || nets_.value(values, port.enable) != 0,
                               nets_.bits(values, port.address)};
  };
  for (const Cell& cell : netlist_.cells) {
    if (const auto* memory = cell.as<Memory>()) {
      MemoryModel(cell).tick(access(memory->write), 0, access(memory->read));
    }
  }
  throw std::logic_error("the machine code has stopped at an access that is allowed");
}

void CompiledEngine::turn_ring() {
  if (counting_ == ToggleCounting::kWithToggles) {
    for (int vector = 0; vector < size_of(rises_); ++vector) {
      rises_[vector].take(row(0) + vector * vector_bytes_, nets_.row_bytes(), rows_);
    }
  }
  std::memcpy(row(-1), row(rows_ - 1), 2 * static_cast<std::size_t>(nets_.row_bytes()));
  next_row_ = 0;
}

std::uint64_t CompiledEngine::toggles_of(NetId net) const {
  const auto value_in = [&](int index) { return nets_.value(row(index), net); };
  if (netlist_[net].as<ClockGate>() != nullptr) {
    // The last edge's pulse belongs to the cycle that has not run yet.
    return 2 * (code_->pulses(net) - value_in(next_row_));
  }
  const std::uint64_t bits = low_mask(netlist_[net].format.width);
  const int offset = nets_.slot(net).offset;
  const RiseCounter& counter = rises_[offset / vector_bytes_];
  std::uint64_t toggles = 2 * counter.rises(offset % vector_bytes_ / 8, bits << 8 * (offset % 8));
  toggles -= count_ones(value_in(-1) & bits);
  for (int index = 0; index < next_row_; ++index) {
    toggles += count_ones((value_in(index) ^ value_in(index - 1)) & bits);
  }
  return toggles;
}

Toggles CompiledEngine::toggles() const {
  Toggles by_net;
  for (NetId net = 0; counting_ == ToggleCounting::kWithToggles && net < netlist_.size(); ++net) {
    by_net.push_back(toggles_of(net));
  }
  return by_net;
}

}  // namespace dctsim
