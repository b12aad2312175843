#include "tools/export/saif.h"

#include <fmt/core.h>

#include <utility>

#include "models/support/text.h"
#include "tools/export/module_view.h"

namespace dctsim {
namespace {

constexpr const char* kSaifHeader = R"((SAIFILE
(SAIFVERSION "2.0")
(DIRECTION "backward")
(DESIGN )
(VENDOR "dctsim")
(PROGRAM_NAME "dctsim")
(DIVIDER / )
(TIMESCALE 1 ps)
(DURATION {})
)";

std::string saif_instance(const std::string& name, const std::string& nets,
                          const std::string& inner) {
  return fmt::format("(INSTANCE {}\n{})\n", name,
                     indented("(NET\n" + indented(nets) + ")\n" + inner));
}

std::string saif_bit_name(const std::string& net, int bit) {
  return fmt::format("{}\\[{}\\]", net, bit);
}

}  // namespace

ActivityRecorder::ActivityRecorder(const Netlist& netlist)
    : netlist_(netlist),
      engine_(netlist, ToggleCounting::kWithoutToggles),
      last_values_(netlist.size()) {
  for (const Cell& cell : netlist.cells) {
    bits_.emplace_back(cell.format.width);
  }
  engine_.watch([this](const std::vector<std::int64_t>& values) { count(values); });
}

void ActivityRecorder::count(const std::vector<std::int64_t>& values) {
  const auto now = static_cast<std::int64_t>(cycles_);
  for (NetId net = 0; net < netlist_.size(); ++net) {
    const std::int64_t before = std::exchange(last_values_[net], values[net]);
    std::uint64_t changed = (values[net] ^ before) & low_mask(size_of(bits_[net]));
    for (; changed != 0; changed &= changed - 1) {
      const int place = trailing_zeros(static_cast<std::int64_t>(changed));
      Bit& bit = bits_[net][place];
      bit.changes += now > 0 ? 1 : 0;
      bit.cycles_high += (values[net] >> place & 1) != 0 ? -now : now;
    }
  }
  ++cycles_;
}

std::uint64_t ActivityRecorder::cycles_high(NetId net, int bit) const {
  return bits_[net][bit].cycles_high + ((last_values_[net] >> bit & 1) != 0 ? cycles_ : 0);
}

std::string ActivityRecorder::entry(const std::string& name, std::uint64_t half_cycles_high,
                                    std::uint64_t changes, Picoseconds period) const {
  const std::uint64_t high_ps = half_cycles_high * period / 2;
  return fmt::format("({} (T0 {}) (T1 {}) (TX 0) (TC {}) (IG 0))\n", name,
                     cycles_ * period - high_ps, high_ps, changes);
}

std::string ActivityRecorder::bit_entry(const std::string& name, NetId net, int bit,
                                        Picoseconds period) const {
  const std::uint64_t high = cycles_high(net, bit);
  // The value of a gated clock is whether it pulses.
  return netlist_[net].as<ClockGate>() != nullptr
             ? entry(name, high, 2 * high, period)
             : entry(name, 2 * high, bits_[net][bit].changes, period);
}

std::string ActivityRecorder::net_entries(const std::string& name, NetId net,
                                          Picoseconds period) const {
  const Cell& cell = netlist_[net];
  std::string text;
  for (int bit = 0; bit < cell.format.width; ++bit) {
    text += bit_entry(cell.is_control ? name : saif_bit_name(name, bit), net, bit, period);
  }
  return text;
}

std::string ActivityRecorder::bus_entries(Picoseconds period) const {
  std::string text;
  for (const NetId net : netlist_.ports) {
    const PortField field(netlist_, net);
    for (int bit = 0; field.is_in_bus && bit < field.cell.format.width; ++bit) {
      text += bit_entry(saif_bit_name(field.port, field.low + bit), net, bit, period);
    }
  }
  return text;
}

std::string ActivityRecorder::saif(Picoseconds clock_period) const {
  const auto clock = [&](const std::string& name) {
    return entry(name, cycles_, 2 * cycles_, clock_period);
  };
  std::string own = clock(netlist_.clock) + bus_entries(clock_period);
  for (const NetId net : printed_nets(netlist_)) {
    const bool is_in_bus = !netlist_[net].lane().bus.empty();
    own += is_in_bus ? "" : net_entries(signal_name(netlist_[net]), net, clock_period);
  }
  std::string inner;
  if (const auto& wrapped = netlist_.wrapped) {
    for (const NetId net : wrapped->outputs) {
      own += net_entries(signal_name(netlist_[net]), net, clock_period);
    }
    for (NetId net = 0; net < netlist_.size(); ++net) {
      if (netlist_.is_wrapped(netlist_[net])) {
        inner += net_entries(signal_name(netlist_[net]).substr(wrapped->scope.size() + 1), net,
                             clock_period);
      }
    }
    inner = saif_instance(wrapped->scope, clock(wrapped->clock) + inner, "");
  }
  return fmt::format(kSaifHeader, cycles_ * clock_period) + saif_instance("core", own, inner) +
         ")\n";
}

}  // namespace dctsim
