#include "tools/export/verilog.h"

#include <fmt/core.h>
#include <algorithm>

#include "models/support/text.h"
#include "tools/export/sum_parts.h"
#include "tools/export/verilog_parts.h"
#include "tools/export/verilog_syntax.h"

namespace dctsim {
namespace {

/// Verilog-2005 can end a timescale only with `resetall, which ends an earlier file's too.
constexpr const char* kOpeningDirectives = R"(
// The core has no delays. Its timescale ends with this file, and so does that of any earlier file.
// To pass an earlier one on instead, define DCTSIM_INHERIT_TIMESCALE.
`ifdef VERILATOR
// This tool keeps a timescale past a reset, and its default is fine enough, so it gets none.
/* verilator lint_off TIMESCALEMOD */
`elsif DCTSIM_INHERIT_TIMESCALE
`else
`timescale 1ns / 1ps
`endif
`default_nettype none

)";

constexpr const char* kClosingDirectives = R"(
`default_nettype wire
`ifdef VERILATOR
/* verilator lint_on TIMESCALEMOD */
`elsif DCTSIM_INHERIT_TIMESCALE
`else
`resetall
`endif
)";

using Expressions = std::vector<std::string>;

std::string and_or(const Expressions& ways, int width) {
  Expressions terms;
  for (std::size_t way = 0; way < ways.size(); way += 2) {
    const std::string& flag = ways[way];
    const std::string& input = ways[way + 1];
    terms.push_back(input == flag ? flag : fmt::format("({{{}{{{}}}}} & {})", width, flag, input));
  }
  return terms.empty() ? verilog_number(width, 0) : joined(terms, "\n    | ");
}

std::string truth_table_name(const Cell& cell, int bit) {
  return fmt::format("{}_truth{}", signal_name(cell), bit);
}

std::string table_reading(const Cell& cell, const std::string& address) {
  Expressions bits;
  for (int bit = cell.format.width - 1; bit >= 0; --bit) {
    bits.push_back(fmt::format("{}[{}]", truth_table_name(cell, bit), address));
  }
  return bits.size() == 1 ? bits.front() : "{" + joined(bits, ",\n    ") + "}";
}

std::string verilog_operation(const Cell& cell, Op op, const Expressions& in) {
  // clang-format off
  switch (op) {
    case Op::kWire:             return in[0];
    case Op::kNot:              return "~" + in[0];
    case Op::kAnd:              return joined(in, " & ");
    case Op::kOr:               return joined(in, " | ");
    case Op::kXor:              return joined(in, " ^ ");
    case Op::kChoose:           return fmt::format("{} ? {} : {}", in[0], in[1], in[2]);
    case Op::kSelect:           return and_or(in, cell.format.width);
    case Op::kEqual:            return joined(in, " == ");
    case Op::kLess:             return joined(in, " < ");
    case Op::kLessSigned:       return fmt::format("$signed({}) < $signed({})", in[0], in[1]);
    case Op::kMultiply:         return joined(in, " * ");
    case Op::kShiftLeft:        return joined(in, " << ");
    case Op::kShiftRight:       return joined(in, " >> ");
    case Op::kShiftRightSigned: return fmt::format("$signed({}) >>> {}", in[0], in[1]);
    case Op::kTable:            return table_reading(cell, in[0]);
  }
  // clang-format on
  return "";
}

/// A constant for each bit of the result. Synthesis would take a `case` for a ROM, and copy the
/// registers of its address into that.
std::string truth_tables(const Cell& cell, const std::vector<std::uint64_t>& table) {
  std::string text;
  for (int bit = 0; bit < cell.format.width; ++bit) {
    std::string digits;
    for (int first = 0; first < size_of(table); first += 4) {
      int digit = 0;
      for (int place = 0; place < std::min(4, size_of(table)); ++place) {
        digit |= static_cast<int>(table[first + place] >> bit & 1) << place;
      }
      digits += fmt::format("{:x}", digit);
    }
    std::reverse(digits.begin(), digits.end());
    text += fmt::format("localparam [{}:0] {} = {}'h{};\n", table.size() - 1,
                        truth_table_name(cell, bit), table.size(), digits);
  }
  return text;
}

class VerilogWriter {
 public:
  explicit VerilogWriter(const Module& module)
      : module_(module),
        netlist_(module.netlist),
        parts_(module.name),
        bits_read_(bits_read(netlist_)),
        twins_(twin_places(netlist_)),
        scopes_(printed_scopes(netlist_)) {
    for (const NetId net : printed_nets(netlist_)) {
      std::visit([&](const auto& function) { write(net, function); }, netlist_[net].function);
    }
  }

  std::string text() const {
    std::string text = fmt::format("module {} (\n{});\n", module_.name, indented(ports()));
    text += declarations();
    std::string blocks;
    for (const std::string& scope : child_scopes(scopes_, "")) {
      blocks += block(scope);
    }
    if (!blocks.empty()) {
      text += "\n  generate\n" + indented(indented(blocks)) + "  endgenerate\n";
    }
    return text + "\n" + indented(wrapped_instance() + logic_in("")) + "endmodule\n" +
           parts_.text();
  }

 private:
  struct Logic {
    std::string continuous;
    std::string clocked;
    std::string copies;
    /// By the gate that clocks it.
    std::map<NetId, std::string> gated;
  };

  std::string name(NetId net) const { return signal_name(netlist_[net]); }
  Logic& logic_of(NetId net) { return logic_[home_scope(netlist_, netlist_[net])]; }

  std::string expression(const Bits& bits) const {
    return concatenation(bits, [&](NetId net) {
      return VerilogNet{name(net), netlist_[net].format.width};
    });
  }

  std::string expression(const Wiring& wiring, int width) const {
    return expression(bits_of(netlist_, wiring, width));
  }

  void assign(NetId net, const std::string& target, const std::string& value) {
    logic_of(net).continuous += fmt::format("assign {} = {};\n", target, value);
  }

  void instantiate(NetId net, const VerilogParts::Instance& part, const char* output) {
    const Cell& cell = netlist_[net];
    std::string ports =
        cell.as<Adder>() != nullptr ? "" : fmt::format(".clk({}), ", netlist_.clock);
    for (const auto& [port, bits] : part.ports) {
      ports += fmt::format(".{}({}), ", port, expression(bits));
    }
    // In the top scope, the signal has the plain name.
    logic_of(net).continuous +=
        fmt::format("{} {}{} ({}.{}({}));\n", part.module, cell.name,
                    cell.scope.empty() ? "_cell" : "", ports, output, name(net));
  }

  void write(NetId net, const InputPort& /*port*/) {
    if (const PortField field(netlist_, net); field.is_in_bus) {
      assign(net, name(net),
             fmt::format("{}[{} +: {}]", field.port, field.low, field.cell.format.width));
    }
  }

  void write(NetId net, const OutputPort& port) {
    const PortField field(netlist_, net);
    const Format& format = field.cell.format;
    const Bits own = bits_of(netlist_, port.input, format.width);
    Bits extended(field.width);
    for (int position = 0; position < field.width; ++position) {
      const std::optional<int> bit = format.bit_at(position);
      extended[position] = bit ? own[*bit] : NetBit{};
    }
    const std::string lane = fmt::format("[{} +: {}]", field.low, field.width);
    assign(net, field.port + (field.is_in_bus ? lane : ""), expression(extended));
  }

  void write(NetId net, const Adder& /*adder*/) {
    instantiate(net, parts_.adder(netlist_, netlist_[net], twins_[net]), "sum");
  }

  void write(NetId net, const Operation& operation) {
    Expressions operands;
    for (const auto& [wiring, width] : operation.operands) {
      operands.push_back(expression(wiring, width));
    }
    tables_ += operation.table.empty() ? "" : truth_tables(netlist_[net], operation.table);
    assign(net, name(net), verilog_operation(netlist_[net], operation.op, operands));
  }

  std::string register_statement(NetId net, const Register& reg) {
    const int width = netlist_[net].format.width;
    const std::string next = expression(reg.input, width);
    const std::string first = verilog_number(width, reg.reset_value);
    const auto takes = [&](const std::string& value) {
      return fmt::format("{} <= {};\n", name(net), value);
    };
    if (!reg.needs_logic_to_hold()) {
      return takes(reg.reset == kNoNet ? next
                                       : fmt::format("{} ? {} : {}", name(reg.reset), first, next));
    }
    const std::string resets =
        reg.reset == kNoNet ? "" : fmt::format("if ({}) {}else ", name(reg.reset), takes(first));
    return fmt::format("{}if ({}) {}", resets, name(reg.enable), takes(next));
  }

  void write(NetId net, const Register& reg) {
    const std::string statement = register_statement(net, reg);
    Logic& logic = logic_of(net);
    if (reg.gate != kNoNet) {
      logic.gated[reg.gate] += statement;
    } else if (reg.is_copy) {
      logic.copies += statement;
    } else {
      logic.clocked += statement;
    }
  }

  void write(NetId net, const Memory& /*memory*/) {
    instantiate(net, parts_.memory(module_, netlist_[net]), "q");
  }

  void write(NetId net, const ClockGate& gate) {
    instantiate(net, parts_.clock_gate(gate.enable), "gated");
  }

  bool has_unread_bits(NetId net) const {
    return bits_read_[net] != low_mask(netlist_[net].format.width);
  }

  std::string ports() const {
    std::string text = fmt::format("input  wire {},\n", netlist_.clock);
    const std::vector<ModulePort> all = module_ports(netlist_);
    for (const ModulePort& port : all) {
      const NetId first = port.nets.front();
      const std::string line =
          fmt::format("{} wire {}{}{}{}\n", port.is_input ? "input " : "output",
                      range_of(port.width, netlist_[first].is_control), port.name,
                      &port == &all.back() ? "" : ",", fraction_note(netlist_, port, "//"));
      text += waived_if(port.is_input && (port.is_bus || has_unread_bits(first)), line);
    }
    return text;
  }

  std::string declarations() const {
    std::map<std::string, std::string> by_scope;
    for (const NetId net : declared_nets(netlist_)) {
      const Cell& cell = netlist_[net];
      if (!cell.is_port() || (cell.as<InputPort>() != nullptr && !cell.lane().bus.empty())) {
        by_scope[home_scope(netlist_, cell)] +=
            waived_if(has_unread_bits(net),
                      fmt::format("{} {}{};\n", cell.as<Register>() != nullptr ? "reg " : "wire",
                                  range_of(cell.format.width, cell.is_control), name(net)));
      }
    }
    std::string text = by_scope.count("") > 0 ? "\n" + indented(by_scope[""]) : "";
    for (const std::string& scope : scopes_) {
      text += "\n" + indented(by_scope[scope]);
    }
    return text + (tables_.empty() ? "" : "\n" + indented(tables_));
  }

  std::string wrapped_instance() const {
    if (!netlist_.wrapped) {
      return "";
    }
    const auto& [scope, clock, inputs, outputs] = *netlist_.wrapped;
    std::string ports = fmt::format("  .{}({})", clock, netlist_.clock);
    for (const std::vector<NetId>* side : {&inputs, &outputs}) {
      for (const NetId net : *side) {
        ports += fmt::format(",\n  .{}({})", netlist_[net].name, name(net));
      }
    }
    return fmt::format("{} {} (\n{}\n);\n", module_.wrapped_name, scope, ports);
  }

  static std::string process(const std::string& clock, const std::string& lines) {
    return lines.empty()
               ? ""
               : fmt::format("always @(posedge {}) begin\n{}end\n", clock, indented(lines));
  }

  std::string logic_in(const std::string& scope) const {
    const auto found = logic_.find(scope);
    if (found == logic_.end()) {
      return "";
    }
    const Logic& logic = found->second;
    std::string text = logic.continuous + process(netlist_.clock, logic.clocked);
    for (const auto& [gate, lines] : logic.gated) {
      text += process(name(gate), lines);
    }
    if (!logic.copies.empty()) {
      text += "// These copies share out the load, so synthesis should not merge them.\n";
      text += "(* keep *)\n" + process(netlist_.clock, logic.copies);
    }
    return text;
  }

  /// A named block, with the blocks of the scopes inside it.
  std::string block(const std::string& scope) const {
    std::string body = logic_in(scope);
    for (const std::string& inner : child_scopes(scopes_, scope)) {
      body += block(inner);
    }
    return fmt::format("if (1) begin : {}\n{}end\n", split(scope, '.').back(), indented(body));
  }

  const Module& module_;
  const Netlist& netlist_;
  VerilogParts parts_;
  std::vector<std::uint64_t> bits_read_;
  std::vector<std::uint64_t> twins_;
  std::vector<std::string> scopes_;
  std::map<std::string, Logic> logic_;
  std::string tables_;
};

}  // namespace

std::string verilog_of(const Module& module) {
  return module.comment + kOpeningDirectives + VerilogWriter(module).text() + kClosingDirectives;
}

}  // namespace dctsim
