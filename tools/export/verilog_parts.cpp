#include "tools/export/verilog_parts.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "models/support/text.h"
#include "tools/export/memory_part.h"
#include "tools/export/sum_parts.h"
#include "tools/export/verilog_syntax.h"

namespace dctsim {
namespace {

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

std::string memory_attributes(const Cell& cell) {
  const char* unchecked = cell.as<Memory>()->never_collides ? ", no_rw_check" : "";
  return cell.is_large_memory() ? fmt::format("(* ram_style = \"block\"{} *) ", unchecked) : "";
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

std::string memory_text(const std::string& name, const Cell& cell, const char* note,
                        const char* body) {
  const Memory& memory = *cell.as<Memory>();
  const bool has_enable = memory.read.enable != kNoNet;
  std::map<std::string, std::string> values = {
      {"NAME", name},
      {"NOTE", note},
      {"ADDRESS", range_of(memory.address_bits())},
      {"WORD", range_of(cell.format.width)},
      {"LAST", std::to_string(memory.words - 1)},
      {"STYLE", memory_attributes(cell)},
      {"CONTENTS", contents_text(cell)},
      {"READ_PORT", has_enable ? "input wire read, " : ""}};
  if (memory.is_transparent) {
    values.insert({{"HELD", values["ADDRESS"]},
                   {"READ", "held <= read_address"},
                   {"RESULT", "words[held]"},
                   {"READS", "!(write && write_address == read_address)"},
                   {"KEPT", "data"}});
  } else {
    values.insert(
        {{"HELD", values["WORD"]},
         {"READ", std::string(has_enable ? "if (read) " : "") + "held <= words[read_address]"},
         {"RESULT", "held"},
         {"READS", has_enable ? "read" : "1'b1"},
         {"KEPT", "q"}});
  }
  values["BODY"] = filled(body, values);
  return filled(kVerilogMemory, values);
}

/// An adder as its module sees it. There, the nets 0 to 2 are the ports `a`, `b` and `carry`.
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

  VerilogParts::Ports ports() const {
    VerilogParts::Ports used;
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

}  // namespace

VerilogParts::Instance VerilogParts::adder(const Netlist& netlist, const Cell& cell,
                                           std::uint64_t twins) {
  const AdderModule module(netlist, cell);
  const std::string next_name =
      fmt::format("{}_{}{}_{}", prefix_, cell.as<Adder>()->subtract ? "sub" : "add",
                  cell.format.width, adders_by_body_.size());
  auto& [name, variants] =
      adders_by_body_.try_emplace(module.body(0), AdderShape{next_name}).first->second;
  const auto [variant, is_new] = variants.try_emplace(
      twins, variants.empty() ? name : fmt::format("{}_{}", name, variants.size()));
  if (is_new) {
    const std::string text =
        fmt::format("module {} ({}endmodule\n", variant->second, module.body(twins));
    adders_ += twins == 0 ? "\n" + text : kTwinsNote + waived_if(true, text);
  }
  return {variant->second, module.ports()};
}

VerilogParts::Instance VerilogParts::memory(const Module& module, const Cell& cell) {
  const std::string name = memory_module_name(prefix_, cell);
  const std::optional<Cell> macro = macro_in(module, cell);
  others_[name] = memory_text(name, cell, collision_note(*cell.as<Memory>()),
                              macro ? kVerilogAroundMacro : kVerilogArray);
  if (macro) {
    others_[name] += memory_text(name + "_macro", *macro, kMacroNote, kVerilogArray);
  }
  Instance instance{name, {}};
  for (const MemoryInput& input : memory_inputs(module.netlist, cell)) {
    instance.ports.emplace_back(input.name, input.bits);
  }
  return instance;
}

VerilogParts::Instance VerilogParts::clock_gate(NetId enable) {
  const std::string name = prefix_ + "_clock_gate";
  others_.emplace(name, fmt::format(kVerilogClockGate, name));
  return {name, {{"enable", {{enable, 0}}}}};
}

std::string VerilogParts::text() const {
  std::string text = adders_;
  for (const auto& [name, module] : others_) {
    text += module;
  }
  // They share the file of the module that uses them.
  return text.empty() ? ""
                      : "\n/* verilator lint_off DECLFILENAME */" + text +
                            "/* verilator lint_on DECLFILENAME */\n";
}

}  // namespace dctsim
