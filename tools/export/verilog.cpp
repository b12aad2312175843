#include <fmt/format.h>

#include <array>
#include <functional>

#include "models/support/text.h"
#include "tools/export/memory_part.h"
#include "tools/export/printers.h"
#include "tools/export/sum_parts.h"
#include "tools/export/syntax.h"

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

constexpr const char* kVerilogClockGate = R"(
// A glitch-free clock gate. Put your library's own cell in its place.
module {} (input wire clk, input wire enable, output wire gated);
  reg is_open;
  /* verilator lint_off LATCH */
  always @(clk or enable) if (!clk) is_open = enable;
  /* verilator lint_on LATCH */
  assign gated = clk & is_open;
endmodule
)";

constexpr const char* kVerilogFullAdder = R"(
// One bit of an adder: sum[1] is the carry out. Most mappers cannot choose a cell with two outputs,
// so define DCTSIM_OWN_FULL_ADDER, and give this module your library's full adder as its body.
// In sky130, for example:
//   sky130_fd_sc_hd__fa_1 fa (.A(a), .B(b), .CIN(carry), .SUM(sum[0]), .COUT(sum[1]));
`ifndef DCTSIM_OWN_FULL_ADDER
module @NAME@ (input wire a, input wire b, input wire carry, output wire [1:0] sum);
  assign sum = {1'b0, a} + {1'b0, b} + {1'b0, carry};
endmodule
`endif
)";

constexpr const char* kTwinsNote =
    "\n// Some bits of a and b are always equal, so the carry chain is cut there.\n";

constexpr const char* kVerilogMemory = R"(
// @NOTE@
module @NAME@ (
  input wire clk, input wire write, input wire @ADDRESS@write_address, input wire @WORD@data,
  @READ_PORT@input wire @ADDRESS@read_address, output wire @WORD@q
);
@BODY@endmodule
)";

constexpr const char* kVerilogArray = R"(  @STYLE@reg @WORD@words [0:@LAST@];
  reg @HELD@held;
@CONTENTS@  always @(posedge clk) begin
    if (write) words[write_address] <= data;
    @READ@;
  end
  assign q = @RESULT@;
)";

constexpr const char* kVerilogAroundMacro = R"(  wire reads = @READS@;
  wire @WORD@word;
  reg has_read;
  reg @WORD@held;
  @NAME@_macro macro (.clk(clk), .write(write), .write_address(write_address), .data(data),
    .read(reads), .read_address(read_address), .q(word));
  always @(posedge clk) begin
    has_read <= reads;
    if (!reads) held <= @KEPT@;
  end
  assign q = has_read ? word : held;
)";

struct VerilogNet {
  std::string name;
  int width;
};

/// Such as `a[3:1]`, or just `a` for all its bits.
std::string part_of(const VerilogNet& signal, int high, int low) {
  if (high - low + 1 == signal.width) {
    return signal.name;
  }
  return high == low ? fmt::format("{}[{}]", signal.name, low)
                     : fmt::format("{}[{}:{}]", signal.name, high, low);
}

/// Waives the lint only for a signal that truly has bits which nothing reads.
std::string waived_if(bool has_unread_bits, const std::string& lines) {
  return has_unread_bits
             ? "/* verilator lint_off UNUSED */\n" + lines + "/* verilator lint_on UNUSED */\n"
             : lines;
}

std::string range_of(int width, bool is_flag = false) {
  return is_flag ? "" : fmt::format("[{}:0] ", width - 1);
}

std::string verilog_number(int width, std::uint64_t value) {
  return fmt::format("{}'{}{}", width, value == 0 || width == 1 ? 'b' : 'd', value);
}

/// Such as `{a[7], a, 1'b0}`.
std::string concatenation(const Bits& bits, const std::function<VerilogNet(NetId)>& net_of) {
  Texts parts;
  for (const BitRun& run : runs_of(bits)) {
    const auto [net, bit] = run.first;
    if (run.kind == BitRun::kConstant) {
      parts.push_back(verilog_number(run.count, run.constant));
    } else if (run.kind == BitRun::kCopies) {
      parts.push_back(fmt::format("{{{}{{{}}}}}", run.count, part_of(net_of(net), bit, bit)));
    } else {
      parts.push_back(part_of(net_of(net), run.last_bit(), bit));
    }
  }
  return parts.size() == 1 ? parts.front() : "{" + joined(parts) + "}";
}

std::string contents_text(const Cell& cell) {
  constexpr int kInALine = 4;
  const std::vector<std::uint64_t>& contents = cell.as<Memory>()->contents;
  std::string lines;
  for (int address = 0; address < size_of(contents); ++address) {
    lines += fmt::format("{}words[{}] = {}'h{:x};", address % kInALine == 0 ? "\n    " : " ",
                         address, cell.format.width, contents[address]);
  }
  return lines.empty() ? "" : "  initial begin" + lines + "\n  end\n";
}

std::string verilog_memory(const MemoryModule& part) {
  const Memory& memory = *part.cell.as<Memory>();
  const bool has_enable = memory.read.enable != kNoNet;
  const std::string address = range_of(memory.address_bits());
  const std::string word = range_of(part.cell.format.width);
  const std::string style =
      fmt::format("(* ram_style = \"block\"{} *) ", memory.never_collides ? ", no_rw_check" : "");
  std::map<std::string, std::string> values = {
      {"NAME", part.name},
      {"NOTE", part.note},
      {"ADDRESS", address},
      {"WORD", word},
      {"LAST", std::to_string(memory.words - 1)},
      {"STYLE", part.cell.is_large_memory() ? style : ""},
      {"CONTENTS", contents_text(part.cell)},
      {"READ_PORT", has_enable ? "input wire read, " : ""}};
  if (memory.is_transparent) {
    values.insert({{"HELD", address},
                   {"READ", "held <= read_address"},
                   {"RESULT", "words[held]"},
                   {"READS", "!(write && write_address == read_address)"},
                   {"KEPT", "data"}});
  } else {
    values.insert(
        {{"HELD", word},
         {"READ", std::string(has_enable ? "if (read) " : "") + "held <= words[read_address]"},
         {"RESULT", "held"},
         {"READS", has_enable ? "read" : "1'b1"},
         {"KEPT", "q"}});
  }
  values["BODY"] = filled(part.wraps_macro ? kVerilogAroundMacro : kVerilogArray, values);
  return filled(kVerilogMemory, values);
}

/// An adder as its module sees it. There, the nets 0 to 2 are the ports `a`, `b` and `carry`. Its
/// shifts and sign extension are inside, so synthesis sees them even where it keeps the hierarchy.
class AdderModule {
 public:
  AdderModule(const Netlist& netlist, const Cell& cell) : adder_(*cell.as<Adder>()) {
    for (const auto& [wiring, width] : inputs_of(cell)) {
      const NetId port = size_of(outside_);
      Bits& outside = outside_.emplace_back();
      Bits& inside = inside_.emplace_back();
      for (const NetBit bit : bits_of(netlist, wiring, width)) {
        if (!bit.is_constant() && (outside.empty() || !(bit == outside.back()))) {
          outside.push_back(bit);
        }
        inside.push_back(bit.is_constant() ? bit : NetBit{port, size_of(outside) - 1});
      }
    }
  }

  /// The input ports that it needs, and the bits that each takes.
  std::vector<std::pair<std::string, Bits>> ports() const {
    std::vector<std::pair<std::string, Bits>> used;
    for (int port = 0; port < size_of(kPorts); ++port) {
      if (!outside_[port].empty()) {
        used.emplace_back(kPorts[port], outside_[port]);
      }
    }
    return used;
  }

  /// All that follows the module's name.
  std::string body(std::uint64_t twins) const {
    std::string text;
    for (const auto& [port, bits] : ports()) {
      text += fmt::format("input wire {}{}, ", range_of(size_of(bits)), port);
    }
    const Bits& a = inside_[0];
    const Bits& b = inside_[1];
    const NetBit carry = inside_[2][0];
    text += fmt::format("output wire {}sum);\n", range_of(size_of(a)));
    const int low = carry.is_zero() ? adder_.first_logic_bit : 0;
    if (low > 0) {
      const auto is_zero = [](NetBit bit) { return bit.is_zero(); };
      const Bits& passed = std::all_of(b.begin(), b.begin() + low, is_zero) ? a : b;
      text += assignment({0, {passed.begin(), passed.begin() + low}});
    }
    const SumPart rest{low, {a.begin() + low, a.end()}, {b.begin() + low, b.end()}, carry};
    for (const SumPart& part : cut_at_twins(rest, twins)) {
      text += assignment(part);
    }
    return text;
  }

 private:
  static constexpr std::array kPorts = {"a", "b", "carry"};

  std::string expression(const Bits& bits) const {
    return concatenation(bits, [this](NetId port) {
      return VerilogNet{kPorts[port], size_of(outside_[port])};
    });
  }

  std::string assignment(const SumPart& part) const {
    const std::string sum = part_of({"sum", size_of(inside_[0])}, part.high(), part.low);
    const std::string left = expression(part.left);
    const char sign = adder_.subtract ? '-' : '+';
    if (part.right.empty()) {
      return fmt::format("  assign {} = {};\n", sum, left);
    }
    const std::string right = expression(part.right);
    if (part.carry.is_zero()) {
      return fmt::format("  assign {} = {} {} {};\n", sum, left, sign, right);
    }
    // The carry enters as one more low bit, which keeps this a single two-input adder.
    const std::string unused = "unused" + (part.low == 0 ? "" : std::to_string(part.low));
    return fmt::format("  wire {0};\n  assign {{{1}, {0}}} = {{{2}, 1'b{3}}} {4} {{{5}, {6}}};\n",
                       unused, sum, left, adder_.subtract ? 0 : 1, sign, right,
                       expression({part.carry}));
  }

  const Adder& adder_;
  /// By port: the distinct bits that go to it, and the operand in terms of those.
  std::vector<Bits> outside_;
  std::vector<Bits> inside_;
};

class VerilogSyntax : public Syntax {
 public:
  explicit VerilogSyntax(const Module& module)
      : Syntax(module, false), bits_read_(bits_read(netlist_)) {}

  bool copies_input(const Cell& port) const override { return !port.lane().bus.empty(); }
  std::string name(NetId net) const override { return signal_name(netlist_[net]); }
  bool nests_scopes() const override { return true; }

  std::string flag(NetBit bit) override { return word({bit}); }

  std::string word(const Bits& bits) override {
    return concatenation(bits, [&](NetId net) {
      return VerilogNet{name(net), netlist_[net].format.width};
    });
  }

  std::string port(const ModulePort& port, bool is_last) override {
    const std::string line = fmt::format("{} wire {}{}{}{}\n", port.is_input ? "input " : "output",
                                         range_of(port.width, port.is_flag), port.name,
                                         is_last ? "" : ",", fraction_note(port, "//"));
    return waived_if(port.is_input && (port.is_bus || has_unread_bits(port.nets.front())), line);
  }

  std::string signal(const std::string& name, NetId like) override {
    const Cell& cell = netlist_[like];
    const char* kind = cell.as<Register>() != nullptr ? "reg " : "wire";
    const std::string range = range_of(cell.format.width, cell.is_control);
    return waived_if(has_unread_bits(like), fmt::format("{} {}{};\n", kind, range, name));
  }

  std::string input_copy(const std::string& copy, const PortField& field) override {
    return assign(copy,
                  fmt::format("{}[{} +: {}]", field.port, field.low, field.cell.format.width));
  }

  std::string output(const PortField& field, const Wiring& wiring) override {
    Bits extended(field.width);
    for (int position = 0; position < field.width; ++position) {
      const std::optional<int> bit = field.cell.format.bit_at(position);
      extended[position] = bit ? bit_of(netlist_, wiring, *bit) : NetBit{};
    }
    const std::string lane = fmt::format("[{} +: {}]", field.low, field.width);
    return assign(field.port + (field.is_in_bus ? lane : ""), word(extended));
  }

  std::string adder(NetId net, const Adder& adder, std::uint64_t twins) override {
    const AdderModule part(netlist_, netlist_[net]);
    const std::string next_name =
        fmt::format("{}_{}{}_{}", module_.name, adder.subtract ? "sub" : "add",
                    netlist_[net].format.width, adder_shapes_.size());
    auto& [shape, variants] =
        adder_shapes_.try_emplace(part.body(0), AdderShape{next_name}).first->second;
    const auto [variant, is_new] = variants.try_emplace(
        twins, variants.empty() ? shape : fmt::format("{}_{}", shape, variants.size()));
    if (is_new) {
      const std::string text =
          fmt::format("module {} ({}endmodule\n", variant->second, part.body(twins));
      adder_modules_ += twins == 0 ? "\n" + text : kTwinsNote + waived_if(true, text);
    }
    Connections ports;
    for (const auto& [port, bits] : part.ports()) {
      ports.emplace_back(port, word(bits));
    }
    return instance(net, variant->second, ports, "sum");
  }

  std::string full_adder(NetId net, const Adder& bit) override {
    const std::string part = module_.name + "_full_adder";
    other_modules_.try_emplace(part, filled(kVerilogFullAdder, {{"NAME", part}}));
    const auto input = [&](const Wiring& wiring) { return flag(bit_of(netlist_, wiring, 0)); };
    return instance(net, part,
                    {{"a", input(bit.left)}, {"b", input(bit.right)}, {"carry", input(bit.carry)}},
                    "sum");
  }

  std::string operation(NetId net, const Operation& operation, const Texts& operands) override {
    return assign(name(net), expression(net, operation, operands));
  }

  std::string register_update(NetId net, const Register& reg) override {
    const std::string next = value(netlist_[net], reg.input);
    const std::string first = verilog_number(netlist_[net].format.width, reg.reset_value);
    const auto takes = [&](const std::string& value) {
      return fmt::format("{} <= {};\n", name(net), value);
    };
    if (reg.enable == kNoNet) {
      return takes(reg.reset == kNoNet ? next
                                       : fmt::format("{} ? {} : {}", name(reg.reset), first, next));
    }
    const std::string resets =
        reg.reset == kNoNet ? "" : fmt::format("if ({}) {}else ", name(reg.reset), takes(first));
    return fmt::format("{}if ({}) {}", resets, name(reg.enable), takes(next));
  }

  std::string memory(NetId net, const Memory& /*memory*/) override {
    const std::vector<MemoryModule> parts = memory_modules(module_, netlist_[net]);
    other_modules_[parts[0].name] =
        verilog_memory(parts[0]) + (parts[0].wraps_macro ? verilog_memory(parts[1]) : "");
    Connections ports = {{"clk", netlist_.clock}};
    for (const MemoryInput& input : memory_inputs(netlist_, netlist_[net])) {
      ports.emplace_back(input.name, word(input.bits));
    }
    return instance(net, parts[0].name, ports, "q");
  }

  std::string clock_gate(NetId net, const ClockGate& gate) override {
    const std::string part = module_.name + "_clock_gate";
    other_modules_[part] = fmt::format(kVerilogClockGate, part);
    return instance(net, part, {{"clk", netlist_.clock}, {"enable", name(gate.enable)}}, "gated");
  }

  std::string process(const std::string& clock, const std::string& updates,
                      bool are_copies) override {
    const std::string keep = are_copies ? fmt::format("// {}\n(* keep *)\n", kCopiesNote) : "";
    return fmt::format("{}always @(posedge {}) begin\n{}end\n", keep, clock, indented(updates));
  }

  std::string block(const std::string& scope, const std::string& body) override {
    return fmt::format("if (1) begin : {}\n{}end\n", split(scope, '.').back(), indented(body));
  }

  std::string wrapped_instance(const std::string& label, const Connections& ports) override {
    return fmt::format("{} {} (\n{}\n);\n", module_.wrapped_name, label,
                       connection_list(ports, "  .{}({})", ",\n"));
  }

  std::string file(const ModuleText& text) override {
    std::string source = fmt::format("module {} (\n  input  wire {},\n{});\n", module_.name,
                                     netlist_.clock, indented(text.ports));
    source += text.declarations + indented_group(tables_);
    source += indented_group(
        text.blocks.empty() ? "" : "generate\n" + indented(text.blocks) + "endgenerate\n");
    source += "\n" + indented(text.wrapped_instance + text.logic) + "endmodule\n";
    std::string parts = adder_modules_;
    for (const auto& [name, part] : other_modules_) {
      parts += part;
    }
    // These modules share the file of the module that uses them.
    if (!parts.empty()) {
      source += "\n/* verilator lint_off DECLFILENAME */" + parts;
      source += "/* verilator lint_on DECLFILENAME */\n";
    }
    return module_.comment + kOpeningDirectives + source + kClosingDirectives;
  }

 private:
  /// Adders that differ only in their twins. The first one's module has the plain name.
  struct AdderShape {
    std::string name;
    std::map<std::uint64_t, std::string> modules_by_twins;
  };

  static std::string assign(const std::string& target, const std::string& value) {
    return fmt::format("assign {} = {};\n", target, value);
  }

  bool has_unread_bits(NetId net) const {
    return bits_read_[net] != low_mask(netlist_[net].format.width);
  }

  std::string instance(NetId net, const std::string& part, Connections ports,
                       const char* output) const {
    const Cell& cell = netlist_[net];
    ports.emplace_back(output, name(net));
    // In the top scope, the signal has the plain name.
    return fmt::format("{} {}{} ({});\n", part, cell.name, cell.scope.empty() ? "_cell" : "",
                       connection_list(ports, ".{}({})", ", "));
  }

  /// Declares a constant for each bit of the result. Synthesis would take a `case` for a ROM, and
  /// copy the registers of its address into that.
  std::string look_up(NetId net, const std::vector<std::uint64_t>& table,
                      const std::string& address) {
    Texts bits;
    for (int bit = 0; bit < netlist_[net].format.width; ++bit) {
      std::vector<int> digits(ceil_div(size_of(table), 4));
      for (int entry = 0; entry < size_of(table); ++entry) {
        digits[entry / 4] |= static_cast<int>(table[entry] >> bit & 1) << entry % 4;
      }
      const std::string constant = fmt::format("{}_truth{}", name(net), bit);
      tables_ += fmt::format("localparam [{}:0] {} = {}'h{:x};\n", table.size() - 1, constant,
                             table.size(), fmt::join(digits.rbegin(), digits.rend(), ""));
      bits.insert(bits.begin(), fmt::format("{}[{}]", constant, address));
    }
    return bits.size() == 1 ? bits.front() : "{" + joined(bits, ",\n    ") + "}";
  }

  std::string expression(NetId net, const Operation& operation, const Texts& in) {
    const int width = netlist_[net].format.width;
    const std::string masked = "({" + std::to_string(width) + "{@FLAG@}} & @WORD@)";
    // clang-format off
    switch (operation.op) {
      case Op::kWire:             return in[0];
      case Op::kNot:              return "~" + in[0];
      case Op::kAnd:              return joined(in, " & ");
      case Op::kOr:               return joined(in, " | ");
      case Op::kXor:              return joined(in, " ^ ");
      case Op::kChoose:           return fmt::format("{} ? {} : {}", in[0], in[1], in[2]);
      case Op::kSelect:           return and_or(in, masked, "\n    | ", verilog_number(width, 0));
      case Op::kEqual:            return joined(in, " == ");
      case Op::kLess:             return joined(in, " < ");
      case Op::kLessSigned:       return fmt::format("$signed({}) < $signed({})", in[0], in[1]);
      case Op::kMultiply:         return joined(in, " * ");
      case Op::kShiftLeft:        return joined(in, " << ");
      case Op::kShiftRight:       return joined(in, " >> ");
      case Op::kShiftRightSigned: return fmt::format("$signed({}) >>> {}", in[0], in[1]);
      case Op::kTable:            return look_up(net, operation.table, in[0]);
    }
    // clang-format on
    return "";
  }

  std::vector<std::uint64_t> bits_read_;
  std::string tables_;
  /// By the body that they would have without twins.
  std::map<std::string, AdderShape> adder_shapes_;
  std::string adder_modules_;
  /// Those of the memories, the full adder and the clock gate, by name.
  std::map<std::string, std::string> other_modules_;
};

std::string verilog_bits(const PortField& field) {
  return field.port + (field.is_in_bus ? fmt::format("[{}:{}]", field.high(), field.low) : "");
}

std::string verilog_bench_signal(const ModulePort& port) {
  const std::string signal = range_of(port.width, port.is_flag) + port.name;
  return port.is_input ? "reg " + signal + " = 0;" : "wire " + signal + ";";
}

std::string verilog_read(const PortField& input) {
  return fmt::format("read; {} = word[{}:0];", verilog_bits(input), input.width - 1);
}

std::string verilog_compare(const PortField& output, const std::string& valid) {
  const std::string padding = output.width < 64 ? fmt::format("{}'b0, ", 64 - output.width) : "";
  return fmt::format("compare(\"{}\", {{{}{}}}, {});", output.cell.name, padding,
                     verilog_bits(output), valid);
}

constexpr BenchSyntax kVerilogBench = {
    "testbench.v",
    ".v",
    "{} = {}; ",
    ".{0}({0})",
    ",\n",
    "1",
    verilog_bench_signal,
    verilog_read,
    verilog_compare,
    "  integer jpeg = 0;\n  reg is_saved = 0;",
    R"(      if (m_axis_tvalid && m_axis_tready && !is_saved) begin
        if (jpeg == 0) jpeg = $fopen("@MODULE@.jpg", "wb");
        $fwrite(jpeg, "%c", m_axis_tdata);
        is_saved = m_axis_tlast;
        if (is_saved) $fclose(jpeg);
      end)"};

}  // namespace

std::string verilog_of(const Module& module) {
  return print_module(VerilogSyntax(module));
}

std::string verilog_testbench(const Module& module, const BenchRun& run) {
  return print_testbench(module, run, kVerilogBench);
}

}  // namespace dctsim
