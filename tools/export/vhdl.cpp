#include <fmt/core.h>

#include "models/support/text.h"
#include "tools/export/memory_part.h"
#include "tools/export/printers.h"
#include "tools/export/sum_parts.h"
#include "tools/export/syntax.h"

namespace dctsim {
namespace {

constexpr const char* kLibraries = R"(
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
)";

constexpr const char* kVhdlClockGate = R"(
-- A glitch-free clock gate. Put your library's own cell in its place.
entity {0}_clock_gate is
  port (clk, enable : in std_logic; gated : out std_logic);
end entity;

architecture rtl of {0}_clock_gate is
begin
  process (clk, enable)
    -- GHDL 2.0 would synthesise a latch on a signal as an unknown value.
    variable is_open : std_logic;
  begin
    if clk = '0' then is_open := enable; end if;
    gated <= clk and is_open;
  end process;
end architecture;
)";

constexpr const char* kVhdlFullAdder = R"(
-- One bit of an adder: sum(1) is the carry out. Most mappers cannot choose a cell with two outputs,
-- so put your library's full adder in its place.
entity {0}_full_adder is
  port (a, b, carry : in std_logic; sum : out unsigned(1 downto 0));
end entity;

architecture rtl of {0}_full_adder is
begin
  sum <= ((a and b) or (a and carry) or (b and carry)) & (a xor b xor carry);
end architecture;
)";

/// Its names are spelled out, since the entity's own may hide them.
constexpr const char* kIndexFunction =
    R"(-- As to_integer, but with no warning while state is still unknown.
function index_of(word : unsigned) return std.standard.natural is
begin
  -- pragma translate_off
  if ieee.numeric_std.is_x(word) then return 0; end if;
  -- pragma translate_on
  return ieee.numeric_std.to_integer(word);
end function;
)";

constexpr const char* kVhdlMemory = R"(
-- @NOTE@
entity @NAME@ is
  port (
    clk : in std_logic;
@INPUTS@    q : out @WORD@
  );
end entity;

architecture rtl of @NAME@ is
@BODY@end architecture;
)";

constexpr const char* kVhdlArray = R"(@ARRAY@  signal held : @HELD@;
begin
  process (clk) begin
    if rising_edge(clk) then
@WRITE@      @READ@
    end if;
  end process;
  q <= @RESULT@;
)";

constexpr const char* kVhdlAroundMacro = R"(  signal reads, has_read : std_logic;
  signal word, held : @WORD@;
begin
  reads <= @READS@;
  macro : entity work.@NAME@_macro
    port map (clk, write, write_address, data, reads, read_address, word);
  process (clk) begin
    if rising_edge(clk) then
      has_read <= reads;
      if reads = '0' then held <= @KEPT@; end if;
    end if;
  end process;
  q <= word when has_read = '1' else held;
)";

std::string type_of(const Format& format, bool is_flag) {
  return is_flag ? "std_logic"
                 : fmt::format("{}({} downto 0)", format.is_signed ? "signed" : "unsigned",
                               format.width - 1);
}

std::string vhdl_port_type(const ModulePort& port) {
  return port.is_bus ? fmt::format("std_logic_vector({} downto 0)", port.width - 1)
                     : type_of(port.format, port.is_flag);
}

/// The lowest `width` bits of a field.
std::string vhdl_bits(const PortField& field, int width) {
  const std::string lane = fmt::format("({} downto {})", field.low + width - 1, field.low);
  return field.port + (field.is_in_bus ? lane : "");
}

std::string bit_string(int width, std::uint64_t value) {
  return fmt::format("\"{:0{}b}\"", value, width);
}

/// Declares the type `<name>_array`, and `object`, such as `constant words`, of that type.
std::string array_declaration(const std::string& name, const std::string& object, int size,
                              int width, std::vector<std::uint64_t> contents) {
  // GHDL 2.0 synthesises a constant as zero if only its leftmost 32 bits have any ones.
  const auto is_zero = [](std::uint64_t word) { return word == 0; };
  const bool descends =
      !contents.empty() && std::all_of(contents.begin() + size / 2, contents.end(), is_zero);
  if (descends) {
    std::reverse(contents.begin(), contents.end());
  }
  Texts entries;
  entries.reserve(contents.size());
  for (const std::uint64_t word : contents) {
    entries.push_back((entries.size() % 8 == 0 ? "\n  " : " ") + bit_string(width, word));
  }
  const std::string last = std::to_string(size - 1);
  return fmt::format("type {0}_array is array ({1}) of {2};\n{3} : {0}_array{4};\n", name,
                     descends ? last + " downto 0" : "0 to " + last, type_of({width}, false),
                     object, entries.empty() ? "" : " := (" + joined(entries, ",") + ")");
}

/// Its words are a constant, and it has no write port.
bool is_rom(const Netlist& netlist, const Memory& memory) {
  const Cell& enable = netlist[memory.write.enable];
  return !memory.contents.empty() && enable.is_operation(Op::kWire) &&
         enable.as<Operation>()->operands[0].wiring.is_zero();
}

std::vector<MemoryInput> entity_inputs(const Netlist& netlist, const Cell& cell) {
  constexpr int kWriteInputs = 3;
  const std::vector<MemoryInput> all = memory_inputs(netlist, cell);
  return {all.begin() + (is_rom(netlist, *cell.as<Memory>()) ? kWriteInputs : 0), all.end()};
}

std::string memory_entity(const Netlist& netlist, const MemoryModule& part) {
  const Cell& cell = part.cell;
  const Memory& memory = *cell.as<Memory>();
  const bool is_constant = is_rom(netlist, memory);
  const bool has_enable = memory.read.enable != kNoNet;
  const char* writing =
      "      if write = '1' then words(index_of(write_address)) <= data; end if;\n";
  const std::string words =
      array_declaration("word", is_constant ? "constant words" : "signal words", memory.words,
                        cell.format.width, memory.contents);
  std::map<std::string, std::string> values = {{"NAME", part.name},
                                               {"NOTE", part.note},
                                               {"WORD", type_of({cell.format.width}, false)},
                                               {"ARRAY", indented(kIndexFunction + words)},
                                               {"WRITE", is_constant ? "" : writing}};
  for (const MemoryInput& input : entity_inputs(netlist, cell)) {
    values["INPUTS"] +=
        fmt::format("    {} : in {};\n", input.name, type_of({size_of(input.bits)}, input.is_flag));
  }
  if (memory.is_transparent) {
    values.insert({{"HELD", type_of({memory.address_bits()}, false)},
                   {"READ", "held <= read_address;"},
                   {"RESULT", "words(index_of(held))"},
                   {"READS", "not (write and (write_address ?= read_address))"},
                   {"KEPT", "data"}});
  } else {
    const std::string reading = "held <= words(index_of(read_address));";
    values.insert({{"HELD", values["WORD"]},
                   {"READ", has_enable ? "if read = '1' then " + reading + " end if;" : reading},
                   {"RESULT", "held"},
                   {"READS", has_enable ? "read" : "'1'"},
                   {"KEPT", "q"}});
  }
  values["BODY"] = filled(part.wraps_macro ? kVhdlAroundMacro : kVhdlArray, values);
  return kLibraries + filled(kVhdlMemory, values);
}

std::string vhdl_and_or(const Cell& cell, const Texts& operands) {
  const std::string mask = fmt::format("unsigned'({} downto 0 => @FLAG@)", cell.format.width - 1);
  return and_or(operands, "(@WORD@ and " + (cell.is_control ? "@FLAG@" : mask) + ")", "\n    or ",
                cell.is_control ? "'0'" : "(others => '0')");
}

std::string vhdl_operation(const Cell& cell, Op op, const Texts& in) {
  const auto shifted_by = [&](const char* pattern) {
    return fmt::format(fmt::runtime(pattern), in[0], "index_of(" + in[1] + ")");
  };
  // clang-format off
  switch (op) {
    case Op::kWire:             return in[0];
    case Op::kNot:              return "not " + in[0];
    case Op::kAnd:              return joined(in, " and ");
    case Op::kOr:               return joined(in, " or ");
    case Op::kXor:              return joined(in, " xor ");
    case Op::kChoose:           return fmt::format("{} when {} = '1' else {}", in[1], in[0], in[2]);
    case Op::kSelect:           return vhdl_and_or(cell, in);
    case Op::kEqual:            return joined(in, " ?= ");
    case Op::kLess:             return joined(in, " ?< ");
    case Op::kLessSigned:       return fmt::format("signed({}) ?< signed({})", in[0], in[1]);
    case Op::kMultiply:         return fmt::format("resize({} * {}, {})", in[0], in[1], cell.format.width);
    case Op::kShiftLeft:        return shifted_by("shift_left({}, {})");
    case Op::kShiftRight:       return shifted_by("shift_right({}, {})");
    case Op::kShiftRightSigned: return shifted_by("unsigned(shift_right(signed({}), {}))");
    case Op::kTable:            return fmt::format("{}_table(index_of({})){}", signal_name(cell), in[0],
                                                   cell.is_control ? "(0)" : "");
  }
  // clang-format on
  return "";
}

/// Inside, every word is a plain `unsigned`, and its wiring does any extension.
class VhdlSyntax : public Syntax {
 public:
  explicit VhdlSyntax(const Module& module) : Syntax(module, true) {}

  bool copies_input(const Cell& port) const override {
    return has_late_clock() || !port.is_control;
  }

  std::string flag(NetBit bit) override {
    if (bit.is_constant()) {
      return fmt::format("std_logic'('{}')", bit.bit);
    }
    return netlist_[bit.net].is_control ? name(bit.net)
                                        : fmt::format("{}({})", name(bit.net), bit.bit);
  }

  std::string word(const Bits& bits) override {
    Texts parts;
    for (const BitRun& run : runs_of(bits)) {
      parts.push_back(run_text(run));
    }
    const bool is_typed = parts.size() == 1 && parts[0][0] != '"';
    return is_typed ? parts[0] : fmt::format("unsigned'({})", joined(parts, " & "));
  }

  std::string port(const ModulePort& port, bool is_last) override {
    return fmt::format("{} : {} {}{}{}\n", port.name, port.is_input ? "in" : "out",
                       vhdl_port_type(port), is_last ? "" : ";", fraction_note(port, "--"));
  }

  std::string signal(const std::string& name, NetId like) override {
    return declaration(name, {netlist_[like].format.width}, netlist_[like].is_control);
  }

  std::string input_copy(const std::string& copy, const PortField& field) override {
    const std::string source = vhdl_bits(field, field.cell.format.width);
    return assign(copy, field.cell.is_control ? source : "unsigned(" + source + ")");
  }

  std::string output(const PortField& field, const Wiring& wiring) override {
    const std::string bits = value(field.cell, wiring);
    const std::string typed = field.cell.format.is_signed ? "signed(" + bits + ")" : bits;
    const std::string lane = fmt::format("std_logic_vector(resize({}, {}))", typed, field.width);
    return assign(vhdl_bits(field, field.width), field.is_in_bus ? lane : typed);
  }

  std::string adder(NetId net, const Adder& adder, std::uint64_t twins) override {
    const char* sign = adder.subtract ? " - " : " + ";
    const int width = netlist_[net].format.width;
    const SumPart whole{0, bits_of(netlist_, adder.left, width),
                        bits_of(netlist_, adder.right, width), bit_of(netlist_, adder.carry, 0)};
    Texts sums;
    for (const SumPart& part : cut_at_twins(whole, twins)) {
      sums.insert(sums.begin(), word(part.left) +
                                    (part.right.empty() ? "" : sign + word(part.right)) +
                                    (part.carry.is_zero() ? "" : sign + word(Bits{part.carry})));
    }
    return assign(name(net), sums.size() == 1 ? sums[0] : "(" + joined(sums, ")\n    & (") + ")");
  }

  std::string full_adder(NetId net, const Adder& bit) override {
    const std::string entity = module_.name + "_full_adder";
    entities_.try_emplace(entity, kLibraries + fmt::format(kVhdlFullAdder, module_.name));
    const auto input = [&](const Wiring& wiring) { return flag(bit_of(netlist_, wiring, 0)); };
    return instance(net, entity, {input(bit.left), input(bit.right), input(bit.carry)});
  }

  std::string operation(NetId net, const Operation& operation, const Texts& operands) override {
    if (!operation.table.empty()) {
      declarations_ +=
          array_declaration(name(net), "constant " + name(net) + "_table", size_of(operation.table),
                            netlist_[net].format.width, operation.table);
    }
    return assign(name(net), vhdl_operation(netlist_[net], operation.op, operands));
  }

  std::string register_update(NetId net, const Register& reg) override {
    const Cell& cell = netlist_[net];
    std::string line = fmt::format("{} <= {};", name(net), value(cell, reg.input));
    if (reg.enable != kNoNet) {
      line = fmt::format("if {} = '1' then {} end if;", name(reg.enable), line);
    }
    if (reg.reset != kNoNet) {
      const std::string first = cell.is_control ? fmt::format("'{}'", reg.reset_value)
                                                : bit_string(cell.format.width, reg.reset_value);
      line = fmt::format("if {} = '1' then {} <= {};\nelse {} end if;", name(reg.reset), name(net),
                         first, line);
    }
    if (reg.is_copy) {
      copies_.push_back(name(net));
    }
    return line + "\n";
  }

  std::string memory(NetId net, const Memory& /*memory*/) override {
    const std::vector<MemoryModule> parts = memory_modules(module_, netlist_[net]);
    entities_[parts[0].name] = (parts[0].wraps_macro ? memory_entity(netlist_, parts[1]) : "") +
                               memory_entity(netlist_, parts[0]);
    std::string assignments;
    Texts actuals = {clock_of(kNoNet)};
    for (const auto& [port, is_flag, bits] : entity_inputs(netlist_, netlist_[net])) {
      const std::string& actual = actuals.emplace_back(name(net) + "_" + port);
      declarations_ += declaration(actual, {size_of(bits)}, is_flag);
      assignments += assign(actual, is_flag ? flag(bits[0]) : word(bits));
    }
    return assignments + instance(net, parts[0].name, actuals);
  }

  std::string clock_gate(NetId net, const ClockGate& gate) override {
    const std::string entity = module_.name + "_clock_gate";
    entities_[entity] = kLibraries + fmt::format(kVhdlClockGate, module_.name);
    return instance(net, entity, {netlist_.clock, name(gate.enable)});
  }

  std::string process(const std::string& clock, const std::string& updates,
                      bool /*are_copies*/) override {
    return fmt::format(
        "process ({0}) begin\n  if rising_edge({0}) then\n{1}  end if;\nend process;\n", clock,
        indented(indented(updates)));
  }

  std::string block(const std::string& scope, const std::string& body) override {
    return fmt::format("\n{} : block begin\n{}end block;\n", flat_name(scope), indented(body));
  }

  /// A signed port cannot take an `unsigned` signal, so a signal of its own type stands between.
  std::string wrapped_signal(NetId net, bool is_input) override {
    if (!netlist_[net].format.is_signed) {
      return name(net);
    }
    std::string actual = name(net) + "_signed";
    declarations_ += declaration(actual, netlist_[net].format, false);
    conversions_ += is_input ? assign(actual, "signed(" + name(net) + ")")
                             : assign(name(net), "unsigned(" + actual + ")");
    return actual;
  }

  std::string wrapped_instance(const std::string& label, const Connections& ports) override {
    return fmt::format("{}{} : entity work.{} port map (\n{}\n);\n", conversions_, label,
                       module_.wrapped_name, connection_list(ports, "  {} => {}", ",\n"));
  }

  std::string file(const ModuleText& text) override {
    std::string source = replaced(module_.comment, "//", "--");
    for (const auto& [name, entity] : entities_) {
      source += entity;
    }
    if (!copies_.empty()) {
      declarations_ += fmt::format(
          "-- {}\nattribute keep : boolean;\nattribute keep of\n  {} : signal is true;\n",
          kCopiesNote, joined(copies_, ",\n  "));
    }
    const std::string body = text.logic + text.wrapped_instance + text.blocks;
    const std::string functions = indented(contains(body, "index_of(") ? kIndexFunction : "");
    source +=
        fmt::format("{}\nentity {} is\n  port (\n    {} : in std_logic;\n{}  );\nend entity;\n",
                    kLibraries, module_.name, netlist_.clock, indented(indented(text.ports)));
    return source + fmt::format("\narchitecture rtl of {} is\n{}{}{}begin\n{}end architecture;\n",
                                module_.name, functions, text.declarations,
                                indented_group(declarations_), indented(body));
  }

 private:
  static std::string declaration(const std::string& name, const Format& format, bool is_flag) {
    return fmt::format("signal {} : {};\n", name, type_of(format, is_flag));
  }

  static std::string assign(const std::string& target, const std::string& value) {
    return fmt::format("{} <= {};\n", target, value);
  }

  std::string run_text(const BitRun& run) {
    if (run.kind == BitRun::kConstant) {
      return bit_string(run.count, run.constant);
    }
    const auto [net, bit] = run.first;
    if (run.kind == BitRun::kCopies || netlist_[net].is_control) {
      return fmt::format("unsigned'({} downto 0 => {})", run.count - 1, flag(run.first));
    }
    return run.count == netlist_[net].format.width
               ? name(net)
               : fmt::format("{}({} downto {})", name(net), run.last_bit(), bit);
  }

  /// The entity's last port is its output. The label differs from that signal's name even inside a
  /// block, since GHDL's Verilog joins the two labels into one name.
  std::string instance(NetId net, const std::string& entity, const Texts& inputs) const {
    return fmt::format("{}_cell : entity work.{} port map ({}, {});\n", netlist_[net].name, entity,
                       joined(inputs), name(net));
  }

  /// Those of the memories, the full adder and the clock gate, by name.
  std::map<std::string, std::string> entities_;
  /// Tables, and signals that are no net.
  std::string declarations_;
  std::string conversions_;
  Texts copies_;
};

std::string vhdl_bench_signal(const ModulePort& port) {
  const char* zero = port.is_flag ? " := '0'" : " := (others => '0')";
  return fmt::format("signal {} : {}{};", port.name, vhdl_port_type(port),
                     port.is_input ? zero : "");
}

std::string vhdl_read(const PortField& input) {
  const char* word_type = input.cell.format.is_signed ? "signed" : "unsigned";
  const std::string word = fmt::format(
      "{}(word({} downto 0))", input.is_in_bus ? "std_logic_vector" : word_type, input.width - 1);
  return fmt::format("read_word({}); {} <= {};", input.width, vhdl_bits(input, input.width),
                     input.cell.is_control ? "word(0)" : word);
}

std::string vhdl_compare(const PortField& output, const std::string& valid) {
  return fmt::format("compare(\"{}\", {}{}), {});", output.cell.name,
                     output.cell.is_control ? "(0 => " : "std_logic_vector(",
                     vhdl_bits(output, output.width), valid);
}

constexpr BenchSyntax kVhdlBench = {
    "testbench.vhd",
    ".vhd",
    "{} <= '{}'; ",
    "{0} => {0}",
    ",\n",
    "'1'",
    vhdl_bench_signal,
    vhdl_read,
    vhdl_compare,
    R"(  type bytes is file of character;
  file jpeg : bytes open write_mode is "@MODULE@.jpg";
  signal is_saved : std_logic := '0';)",
    R"(      if m_axis_tvalid and m_axis_tready and not is_saved then
        write(jpeg, character'val(to_integer(m_axis_tdata)));
        is_saved <= m_axis_tlast;
      end if;)"};

}  // namespace

std::string vhdl_of(const Module& module) {
  return print_module(VhdlSyntax(module));
}

std::string vhdl_testbench(const Module& module, const BenchRun& run) {
  return print_testbench(module, run, kVhdlBench);
}

}  // namespace dctsim
