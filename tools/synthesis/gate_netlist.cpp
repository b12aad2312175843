#include "tools/synthesis/gate_netlist.h"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "models/support/bits.h"
#include "models/support/text.h"

namespace dctsim {

GateNetlist::GateNetlist(const nlohmann::json& module, const std::string& clock_port,
                         const std::set<std::string>& macro_types) {
  std::map<int, int> numbers;
  const auto net_of = [&](const nlohmann::json& bit) {
    if (bit.is_string()) {
      return bit == "1" ? 1 : 0;
    }
    return numbers.try_emplace(bit.get<int>(), 2 + size_of(numbers)).first->second;
  };
  for (const auto& port : module.at("ports").items()) {
    for (const nlohmann::json& bit : port.value().at("bits")) {
      ports[port.key()].push_back(net_of(bit));
    }
    if (port.value().at("direction") == "input") {
      input_ports.insert(port.key());
    }
  }
  for (const auto& [name, cell] : module.at("cells").items()) {
    Ports pins;
    for (const auto& pin : cell.at("connections").items()) {
      for (const nlohmann::json& bit : pin.value()) {
        pins[pin.key()].push_back(net_of(bit));
      }
    }
    if (macro_types.count(cell.at("type")) > 0) {
      macros.push_back({cell.at("type"), pins, name});
      continue;
    }
    Gate& gate = gates.emplace_back(Gate{cell.at("type"), {}, name});
    for (const auto& [pin, bits] : pins) {
      gate.pins[pin] = bits.front();
    }
  }
  for (const auto& wire : module.at("netnames").items()) {
    if (wire.value().at("hide_name") != 0 || ports.count(wire.key()) > 0) {
      continue;
    }
    for (const nlohmann::json& bit : wire.value().at("bits")) {
      const auto known = bit.is_string() ? numbers.end() : numbers.find(bit.get<int>());
      named_nets[wire.key()].push_back(known == numbers.end() ? 0 : known->second);
    }
  }
  clock = ports.at(clock_port).front();
  nets = 2 + size_of(numbers);
}

std::string GateNetlist::verilog(const std::string& module) const {
  const auto wire_name = [this](int net) {
    return net < 2 ? fmt::format("1'b{}", net) : (net == clock ? "clk" : fmt::format("n{}", net));
  };
  std::string text = fmt::format("module {} (clk);\n  input clk;\n", module);
  for (int index = 0; index < size_of(gates); ++index) {
    std::vector<std::string> pins;
    for (const auto& [pin, net] : gates[index].pins) {
      pins.push_back(fmt::format(".{}({})", pin, wire_name(net)));
    }
    text += fmt::format("  {} g{} ({});\n", gates[index].type, index, joined(pins));
  }
  return text + "endmodule\n";
}

int GateNetlist::count(const std::string& type) const {
  const auto is_one = [&](const Gate& gate) { return starts_with(gate.type, type); };
  return static_cast<int>(std::count_if(gates.begin(), gates.end(), is_one));
}

}  // namespace dctsim
