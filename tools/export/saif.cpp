#include "tools/export/saif.h"

#include <fmt/core.h>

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

struct Entries {
  std::string entry(const std::string& name, std::uint64_t half_cycles_high,
                    std::uint64_t changes) const {
    const std::uint64_t high_ps = half_cycles_high * period / 2;
    return fmt::format("({} (T0 {}) (T1 {}) (TX 0) (TC {}) (IG 0))\n", name,
                       activity.cycles() * period - high_ps, high_ps, changes);
  }

  std::string of_clock(const std::string& name) const {
    return entry(name, activity.cycles(), 2 * activity.cycles());
  }

  std::string of_bit(const std::string& name, NetId net, int bit) const {
    const auto [changes, high] = activity.of(net, bit);
    // The value of a gated clock is whether it pulses.
    return netlist[net].as<ClockGate>() != nullptr ? entry(name, high, 2 * high)
                                                   : entry(name, 2 * high, changes);
  }

  std::string of_net(const std::string& name, NetId net) const {
    const Cell& cell = netlist[net];
    std::string text;
    for (int bit = 0; bit < cell.format.width; ++bit) {
      text += of_bit(cell.is_control ? name : saif_bit_name(name, bit), net, bit);
    }
    return text;
  }

  std::string of_buses() const {
    std::string text;
    for (const NetId net : netlist.ports) {
      const PortField field(netlist, net);
      for (int bit = 0; field.is_in_bus && bit < field.cell.format.width; ++bit) {
        text += of_bit(saif_bit_name(field.port, field.low + bit), net, bit);
      }
    }
    return text;
  }

  const Netlist& netlist;
  const BitActivity& activity;
  Picoseconds period;
};

}  // namespace

std::string saif_text(const Netlist& netlist, const BitActivity& activity,
                      Picoseconds clock_period) {
  const Entries entries{netlist, activity, clock_period};
  std::string own = entries.of_clock(netlist.clock) + entries.of_buses();
  for (const NetId net : printed_nets(netlist)) {
    const bool is_in_bus = !netlist[net].lane().bus.empty();
    own += is_in_bus ? "" : entries.of_net(signal_name(netlist[net]), net);
  }
  std::string inner;
  if (const auto& wrapped = netlist.wrapped) {
    for (const NetId net : wrapped->outputs) {
      own += entries.of_net(signal_name(netlist[net]), net);
    }
    for (NetId net = 0; net < netlist.size(); ++net) {
      if (netlist.is_wrapped(netlist[net])) {
        inner += entries.of_net(signal_name(netlist[net]).substr(wrapped->scope.size() + 1), net);
      }
    }
    inner = saif_instance(wrapped->scope, entries.of_clock(wrapped->clock) + inner, "");
  }
  return fmt::format(kSaifHeader, activity.cycles() * clock_period) +
         saif_instance("core", own, inner) + ")\n";
}

}  // namespace dctsim
