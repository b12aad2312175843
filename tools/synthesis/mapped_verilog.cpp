#include "tools/synthesis/mapped_verilog.h"

#include <fmt/core.h>

#include "models/support/characters.h"
#include "models/support/text.h"
#include "tools/synthesis/flow.h"

namespace dctsim {
namespace {

/// A name in a library may be any text. An escaped identifier can hold all of it but spaces.
std::string identifier(const std::string& name) {
  const bool is_plain =
      std::all_of(name.begin(), name.end(), is_word_letter) && std::isalpha(name.front()) != 0;
  return is_plain ? name : "\\" + replaced(printable(name), " ", "_") + " ";
}

std::string range_of(const std::vector<int>& nets) {
  return nets.size() > 1 ? fmt::format("[{}:0] ", nets.size() - 1) : "";
}

std::string pin_name(const std::string& name, const std::vector<int>& nets, int bit) {
  return nets.size() > 1 ? fmt::format("{}[{}]", name, bit) : name;
}

/// A net keeps its RTL name if it has one, as in our SAIF files. Those names help only a power tool
/// that annotates nets, since OpenSTA's `read_saif` looks up pins.
class MappedWriter {
 public:
  explicit MappedWriter(const GateNetlist& gates) : names_(gates.nets) {
    names_[0] = "1'b0";
    names_[1] = "1'b1";
    for (const auto& [name, nets] : gates.named_nets) {
      if (identifier(name) == name) {
        declare_named(name, nets);
      }
    }
    for (int net = 0; net < gates.nets; ++net) {
      if (names_[net].empty()) {
        names_[net] = fmt::format("n{}", net);
        text += fmt::format("  wire {};\n", names_[net]);
      }
    }
  }

  void add_port(const std::string& name, const std::vector<int>& nets, bool is_input) {
    text += fmt::format("  {} {}{};\n", is_input ? "input" : "output", range_of(nets), name);
    for (int bit = 0; bit < size_of(nets); ++bit) {
      const std::string pin = pin_name(name, nets, bit);
      const std::string& net = names_[nets[bit]];
      text += fmt::format("  assign {} = {};\n", is_input ? net : pin, is_input ? pin : net);
    }
  }

  void add_cell(const CellInstance& instance, int index) {
    std::vector<std::string> pins;
    for (int pin = 0; pin < size_of(instance.nets); ++pin) {
      if (instance.nets[pin] != CellInstance::kOpen) {
        pins.push_back(fmt::format(".{}({})", identifier(instance.cell->variables[pin]),
                                   names_[instance.nets[pin]]));
      }
    }
    text += fmt::format("  {} g{} ({});\n", identifier(instance.cell->name), index, joined(pins));
  }

  void add_macro(const GateNetlist::Macro& macro, int index) {
    std::vector<std::string> pins;
    for (const auto& [name, nets] : macro.ports) {
      std::vector<std::string> highest_first(nets.size());
      std::transform(nets.rbegin(), nets.rend(), highest_first.begin(),
                     [&](int net) { return names_[net]; });
      pins.push_back(fmt::format(".{}({{{}}})", name, joined(highest_first)));
    }
    text += fmt::format("  {} memory{} ({});\n", macro.type, index, joined(pins));
  }

  std::string text;

 private:
  void declare_named(const std::string& name, const std::vector<int>& nets) {
    bool is_used = false;
    for (int bit = 0; bit < size_of(nets); ++bit) {
      if (names_[nets[bit]].empty()) {
        names_[nets[bit]] = pin_name(name, nets, bit);
        is_used = true;
      }
    }
    text += is_used ? fmt::format("  wire {}{};\n", range_of(nets), name) : "";
  }

  /// By net.
  std::vector<std::string> names_;
};

}  // namespace

std::string mapped_verilog(const GateNetlist& gates, const std::vector<CellInstance>& cells) {
  MappedWriter writer(gates);
  std::vector<std::string> ports;
  for (const auto& [name, nets] : gates.ports) {
    ports.push_back(name);
    writer.add_port(name, nets, gates.input_ports.count(name) > 0);
  }
  for (int index = 0; index < size_of(cells); ++index) {
    writer.add_cell(cells[index], index);
  }
  for (int index = 0; index < size_of(gates.macros); ++index) {
    writer.add_macro(gates.macros[index], index);
  }
  return fmt::format("module {} ({});\n{}endmodule\n", Job::kModule, joined(ports), writer.text);
}

}  // namespace dctsim
