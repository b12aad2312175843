#include "tools/export/bit_activity.h"

#include <array>
#include <cstring>

#include "models/engines/fast_engine.h"
#include "models/engines/simd/simd_engine.h"
#include "models/support/wide_vectors.h"

namespace dctsim {
namespace {

constexpr int kBytesForNet = 4096;
constexpr int kWordBits = 64;
using Tally = std::array<std::uint64_t, kWordBits>;

Netlist with_every_net_out(Netlist netlist) {
  netlist.outputs = {};
  for (NetId net = 0, nets = netlist.size(); net < nets; ++net) {
    netlist.outputs.words.push_back(netlist.size());
    netlist.cells.push_back({"", "tap", netlist[net].format, OutputPort{Wiring(net)}});
  }
  return netlist;
}

BatchShape shape_for(const Netlist& netlist) {
  const Lane lane = lane_for(SimdEngine::lane_bits(netlist));
  return {lane, kBytesForNet / static_cast<int>(lane)};
}

/// How often each of the 64 places is high in the words of `one` XOR `other`, which have
/// kBytesForNet. Counts of 4 bits go side by side in a word, and then those of 8 bits.
DCTSIM_WIDE_VECTORS Tally count_places(const std::byte* one, const std::byte* other) {
  using Words = std::uint64_t __attribute__((vector_size(64)));
  constexpr int kGroup = 8;
  static_assert(kBytesForNet / sizeof(Words) < 256);
  std::array<Words, 8> in_bytes{};
  for (int first = 0; first < kBytesForNet; first += kGroup * sizeof(Words)) {
    std::array<Words, 4> in_nibbles{};
    for (int index = 0; index < kGroup; ++index) {
      std::array<Words, 2> pair{};
      std::memcpy(&pair[0], one + first + index * sizeof(Words), sizeof(Words));
      std::memcpy(&pair[1], other + first + index * sizeof(Words), sizeof(Words));
      for (int place = 0; place < 4; ++place) {
        in_nibbles[place] += (pair[0] ^ pair[1]) >> place & 0x1111'1111'1111'1111;
      }
    }
    for (int place = 0; place < 8; ++place) {
      in_bytes[place] += in_nibbles[place % 4] >> (place & 4) & 0x0F0F'0F0F'0F0F'0F0F;
    }
  }
  Tally tally{};
  for (int place = 0; place < 8; ++place) {
    // Even and odd bytes are summed apart, in 16 bits each.
    std::array<std::uint64_t, 2> sums{};
    for (int word = 0; word < 8; ++word) {
      sums[0] += in_bytes[place][word] & 0x00FF'00FF'00FF'00FF;
      sums[1] += in_bytes[place][word] >> 8 & 0x00FF'00FF'00FF'00FF;
    }
    for (int byte = 0; byte < 8; ++byte) {
      tally[8 * byte + place] = sums[byte % 2] >> 16 * (byte / 2) & 0xFFFF;
    }
  }
  return tally;
}

void append(Stream& to, int first, const Stream& from, int from_first, int cycles) {
  for (int channel = 0; channel < to.channels(); ++channel) {
    if (to.lane() == from.lane()) {
      to.copy_in(channel, first, from.at(channel, from_first), cycles);
      continue;
    }
    for (int cycle = 0; cycle < cycles; ++cycle) {
      to.set(channel, first + cycle, from.get(channel, from_first + cycle));
    }
  }
}

}  // namespace

BitActivity::BitActivity(const Netlist& netlist)
    : tapped_(with_every_net_out(netlist)),
      shape_(shape_for(netlist)),
      engine_(SimdEngine::can_run(netlist)
                  ? std::make_unique<SimdEngine>(tapped_, shape_, ToggleCounting::kWithoutToggles)
                  : make_fast_engine(tapped_, shape_, ToggleCounting::kWithoutToggles)),
      waiting_(shape_, tapped_.inputs),
      values_(shape_, tapped_.outputs) {
  values_.words = Stream(shape_.lane, netlist.size(), shape_.capacity, 1);
  for (const Cell& cell : netlist.cells) {
    bits_.emplace_back(cell.format.width);
  }
}

void BitActivity::take(const Batch& inputs) {
  for (int done = 0; done < inputs.cycles;) {
    const int cycles = std::min(inputs.cycles - done, shape_.capacity - waiting_.cycles);
    append(waiting_.words, waiting_.cycles, inputs.words, done, cycles);
    append(waiting_.flags, waiting_.cycles, inputs.flags, done, cycles);
    done += cycles;
    if ((waiting_.cycles += cycles) == shape_.capacity) {
      run_waiting();
    }
  }
}

void BitActivity::run_waiting() {
  static const std::array<std::byte, kBytesForNet> kZeros{};
  const int cycles = waiting_.cycles;
  const int lane_bits = 8 * static_cast<int>(shape_.lane);
  engine_->run(waiting_, values_);
  Stream& values = values_.words;
  for (NetId net = 0; cycles > 0 && net < values.channels(); ++net) {
    const std::int64_t last = values.get(net, cycles - 1);
    if (cycles_ == 0) {
      values.set(net, -1, values.get(net, 0));
    }
    // A short batch is filled: first so that nothing changes, and then so that nothing is high.
    const auto* now = values.at<std::byte>(net);
    values.fill(net, cycles, shape_.capacity - cycles, last);
    const Tally changes = count_places(now, values.at<std::byte>(net, -1));
    values.fill(net, cycles, shape_.capacity - cycles, 0);
    const Tally highs = count_places(now, kZeros.data());
    values.set(net, -1, last);
    for (int bit = 0; bit < size_of(bits_[net]); ++bit) {
      for (int place = bit; place < kWordBits; place += lane_bits) {
        bits_[net][bit].changes += changes[place];
        bits_[net][bit].cycles_high += highs[place];
      }
    }
  }
  cycles_ += cycles;
  waiting_.cycles = 0;
}

}  // namespace dctsim
