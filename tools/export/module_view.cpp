#include "tools/export/module_view.h"

#include <fmt/core.h>

#include "models/support/text.h"

namespace dctsim {
namespace {

void add_fields(std::vector<PortField>& fields, const Netlist& netlist, const Netlist::Side& side) {
  for (const std::vector<NetId>* nets : {&side.flags, &side.words}) {
    for (const NetId net : *nets) {
      fields.emplace_back(netlist, net);
    }
  }
}

BitRun run_from(const Bits& bits, int low) {
  const NetBit first = bits[low];
  BitRun run{BitRun::kConstant, first, 0, low};
  const auto next = [&] { return low + run.count; };
  if (first.is_constant()) {
    for (; next() < size_of(bits) && bits[next()].is_constant(); ++run.count) {
      run.constant |= static_cast<std::uint64_t>(bits[next()].bit) << run.count;
    }
    return run;
  }
  const bool repeats = low > 0 && bits[low - 1] == first;
  while (next() < size_of(bits) &&
         bits[next()] == NetBit{first.net, first.bit + (repeats ? 0 : run.count)}) {
    ++run.count;
  }
  run.kind = repeats && run.count > 1 ? BitRun::kCopies : BitRun::kSlice;
  return run;
}

}  // namespace

std::string signal_name(const Cell& cell) {
  return flat_name(cell.path());
}

std::vector<NetId> printed_nets(const Netlist& netlist) {
  const std::vector<NetId> inputs = netlist.wrapped.value_or(Netlist::Wrapped()).inputs;
  std::vector<NetId> nets;
  for (NetId net = 0; net < netlist.size(); ++net) {
    if (!netlist.is_wrapped(netlist[net]) || std::count(inputs.begin(), inputs.end(), net) > 0) {
      nets.push_back(net);
    }
  }
  return nets;
}

bool has_clock_gates(const Netlist& netlist) {
  return std::any_of(netlist.cells.begin(), netlist.cells.end(), [&](const Cell& cell) {
    return cell.as<ClockGate>() != nullptr && !netlist.is_wrapped(cell);
  });
}

std::vector<ModulePort> module_ports(const Netlist& netlist) {
  std::vector<ModulePort> ports;
  for (const NetId net : netlist.ports) {
    const PortField field(netlist, net);
    if (field.low == 0) {
      ports.push_back({field.port, field.cell.as<InputPort>() != nullptr, field.is_in_bus,
                       field.cell.is_control, field.cell.format});
    }
    const auto is_its_own = [&](const ModulePort& port) { return port.name == field.port; };
    ModulePort& port = *std::find_if(ports.begin(), ports.end(), is_its_own);
    port.width += field.width;
    port.nets.push_back(net);
  }
  return ports;
}

PortField::PortField(const Netlist& netlist, NetId port_net) : net(port_net), cell(netlist[net]) {
  const BusLane lane = cell.lane();
  is_in_bus = !lane.bus.empty();
  port = is_in_bus ? lane.bus : cell.name;
  width = is_in_bus ? lane.bits : cell.format.width;
  for (auto other = netlist.ports.begin(); is_in_bus && *other != net; ++other) {
    const BusLane earlier = netlist[*other].lane();
    low += earlier.bus == lane.bus ? earlier.bits : 0;
  }
}

std::vector<PortField> input_fields(const Netlist& netlist) {
  std::vector<PortField> fields = {{netlist, netlist.reset}};
  add_fields(fields, netlist, netlist.inputs);
  return fields;
}

std::vector<PortField> output_fields(const Netlist& netlist) {
  std::vector<PortField> fields;
  add_fields(fields, netlist, netlist.outputs);
  return fields;
}

std::string fraction_note(const ModulePort& port, const char* marker) {
  const int frac_bits = port.is_bus ? 0 : port.format.frac_bits;
  return frac_bits == 0 ? "" : fmt::format("  {} {}", marker, counted(frac_bits, "fractional bit"));
}

std::vector<BitRun> runs_of(const Bits& bits) {
  std::vector<BitRun> runs;
  for (int low = 0; low < size_of(bits); low += runs.front().count) {
    runs.insert(runs.begin(), run_from(bits, low));
  }
  return runs;
}

std::string indented(const std::string& lines) {
  return lines.empty() ? ""
                       : "  " + replaced(lines.substr(0, lines.size() - 1), "\n", "\n  ") + "\n";
}

}  // namespace dctsim
