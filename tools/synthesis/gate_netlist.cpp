#include "tools/synthesis/gate_netlist.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "models/support/bits.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

std::string wire_name(int net) {
  return net < 2 ? fmt::format("1'b{}", net) : fmt::format("n{}", net);
}

}  // namespace

GateNetlist GateNetlist::from_yosys(const std::string& json, const std::string& module) {
  const nlohmann::json top = nlohmann::json::parse(json).at("modules").at(module);
  GateNetlist netlist;
  std::map<int, int> numbers;
  const auto net_of = [&](const nlohmann::json& bit) {
    if (bit.is_string()) {
      return bit == "1" ? 1 : 0;
    }
    return numbers.try_emplace(bit.get<int>(), 2 + size_of(numbers)).first->second;
  };
  for (const auto& entry : top.at("ports").items()) {
    Port& port = netlist.ports.emplace_back(
        Port{entry.key(), entry.value().at("direction") == "output", {}});
    for (const nlohmann::json& bit : entry.value().at("bits")) {
      port.nets.push_back(net_of(bit));
    }
  }
  for (const nlohmann::json& cell : top.at("cells")) {
    Gate& gate = netlist.gates.emplace_back(Gate{cell.at("type"), {}});
    for (const auto& pin : cell.at("connections").items()) {
      if (!pin.value().empty()) {
        gate.pins[pin.key()] = net_of(pin.value().front());
      }
    }
  }
  netlist.nets = 2 + size_of(numbers);
  return netlist;
}

const GateNetlist::Port& GateNetlist::port(const std::string& name) const {
  const auto is_named = [&](const Port& candidate) { return candidate.name == name; };
  return ports.at(std::find_if(ports.begin(), ports.end(), is_named) - ports.begin());
}

std::string GateNetlist::verilog(const std::string& module) const {
  std::vector<std::string> names;
  std::string body;
  for (int net = 2; net < nets; ++net) {
    body += fmt::format("  wire {};\n", wire_name(net));
  }
  for (const Port& port : ports) {
    names.push_back(port.name);
    const bool is_bus = port.nets.size() > 1;
    const std::string range = is_bus ? fmt::format("[{}:0] ", port.nets.size() - 1) : "";
    body += fmt::format("  {} {}{};\n", port.is_output ? "output" : "input", range, port.name);
    for (int bit = 0; bit < size_of(port.nets); ++bit) {
      const std::string outside = is_bus ? fmt::format("{}[{}]", port.name, bit) : port.name;
      const std::string inside = wire_name(port.nets[bit]);
      body += fmt::format("  assign {} = {};\n", port.is_output ? outside : inside,
                          port.is_output ? inside : outside);
    }
  }
  for (int index = 0; index < size_of(gates); ++index) {
    std::vector<std::string> pins;
    for (const auto& [pin, net] : gates[index].pins) {
      pins.push_back(fmt::format(".{}({})", pin, wire_name(net)));
    }
    body += fmt::format("  {} g{} ({});\n", gates[index].type, index, joined(pins));
  }
  return fmt::format("module {} ({});\n{}endmodule\n", module, joined(names), body);
}

std::vector<double> GateNetlist::transition_energies_pj(const CellLibrary& library) const {
  std::vector<std::vector<const LibraryPin*>> attached(nets);
  for (const Gate& gate : gates) {
    for (const auto& [pin, net] : gate.pins) {
      attached[net].push_back(&library.cells.at(gate.type).pins.at(pin));
    }
  }
  std::vector<double> energies;
  for (const std::vector<const LibraryPin*>& pins : attached) {
    double load_pf = 0;
    for (const LibraryPin* pin : pins) {
      load_pf += pin->is_output ? 0 : pin->capacitance_pf;
    }
    double energy = 0.5 * load_pf * library.volts * library.volts;
    for (const LibraryPin* pin : pins) {
      energy += pin->internal_energy_pj(load_pf);
    }
    energies.push_back(energy);
  }
  return energies;
}

}  // namespace dctsim
