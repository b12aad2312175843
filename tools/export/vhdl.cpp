#include "tools/export/vhdl.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/support/text.h"
#include "tools/export/memory_part.h"
#include "tools/export/sum_parts.h"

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
  std::vector<std::string> entries;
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

std::string memory_entity(const Netlist& netlist, const std::string& name, const Cell& cell,
                          const char* note, const char* body) {
  const Memory& memory = *cell.as<Memory>();
  const bool is_constant = is_rom(netlist, memory);
  const bool has_enable = memory.read.enable != kNoNet;
  const char* writing =
      "      if write = '1' then words(index_of(write_address)) <= data; end if;\n";
  const std::string words =
      array_declaration("word", is_constant ? "constant words" : "signal words", memory.words,
                        cell.format.width, memory.contents);
  std::map<std::string, std::string> values = {{"NAME", name},
                                               {"NOTE", note},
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
  values["BODY"] = filled(body, values);
  return kLibraries + filled(kVhdlMemory, values);
}

std::string vhdl_and_or(const Cell& cell, const std::vector<std::string>& ways) {
  std::vector<std::string> terms;
  for (std::size_t way = 0; way < ways.size(); way += 2) {
    const std::string& flag = ways[way];
    const std::string mask =
        cell.is_control ? flag
                        : fmt::format("unsigned'({} downto 0 => {})", cell.format.width - 1, flag);
    terms.push_back(ways[way + 1] == flag ? flag : fmt::format("({} and {})", ways[way + 1], mask));
  }
  const char* zero = cell.is_control ? "'0'" : "(others => '0')";
  return terms.empty() ? zero : joined(terms, "\n    or ");
}

std::string vhdl_operation(const Cell& cell, Op op, const std::vector<std::string>& in) {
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
///
/// A gated clock is a delta cycle late. So that it races nothing, a module with gates takes its
/// plain clock and all its inputs through copies, which are just as late.
class VhdlWriter {
 public:
  explicit VhdlWriter(const Module& module)
      : module_(module),
        netlist_(module.netlist),
        twins_(twin_places(netlist_)),
        has_gates_(has_clock_gates(netlist_)),
        clock_(netlist_.clock + (has_gates_ ? "_late" : "")) {
    if (has_gates_) {
      declarations_ += fmt::format("signal {} : std_logic;\n", clock_);
      logic_[""].concurrent += fmt::format("{} <= {};\n", clock_, netlist_.clock);
    }
    for (const NetId net : declared_nets(netlist_)) {
      declare(net);
    }
    for (const NetId net : printed_nets(netlist_)) {
      std::visit([&](const auto& function) { write(net, function); }, netlist_[net].function);
    }
    if (netlist_.wrapped) {
      write_instance(*netlist_.wrapped);
    }
  }

  std::string text() const {
    std::string body = logic_in("");
    for (const std::string& scope : printed_scopes(netlist_)) {
      body += fmt::format("\n{} : block begin\n{}end block;\n", flat_name(scope),
                          indented(logic_in(scope)));
    }
    const std::string declarations =
        (contains(body, "index_of(") ? kIndexFunction : "") + declarations_ + kept_copies();
    std::string entities;
    for (const auto& [entity, source] : entities_) {
      entities += source;
    }
    return entities + kLibraries +
           fmt::format(
               "\nentity {0} is\n  port (\n{1}  );\nend entity;\n\n"
               "architecture rtl of {0} is\n{2}begin\n{3}end architecture;\n",
               module_.name, indented(indented(ports())), indented(declarations), indented(body));
  }

 private:
  struct Logic {
    std::string concurrent;
    /// By its clock.
    std::map<std::string, std::string> clocked;
  };

  Logic& logic_of(NetId net) { return logic_[home_scope(netlist_, netlist_[net])]; }

  bool has_copy(const Cell& cell) const {
    return cell.as<InputPort>() != nullptr && (has_gates_ || !cell.is_control);
  }

  std::string name(NetId net) const {
    return signal_name(netlist_[net]) + (has_copy(netlist_[net]) ? "_in" : "");
  }

  void declare(NetId net) {
    const Cell& cell = netlist_[net];
    if (!cell.is_port() || has_copy(cell)) {
      declarations_ += fmt::format("signal {} : {};\n", name(net),
                                   type_of({cell.format.width}, cell.is_control));
    }
  }

  std::string flag(NetBit bit) const {
    if (bit.is_constant()) {
      return fmt::format("std_logic'('{}')", bit.bit);
    }
    return netlist_[bit.net].is_control ? name(bit.net)
                                        : fmt::format("{}({})", name(bit.net), bit.bit);
  }

  std::string run_text(const BitRun& run) const {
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

  std::string word(const Wiring& wiring, int width) const {
    return word(bits_of(netlist_, wiring, width));
  }

  std::string word(const Bits& bits) const {
    std::vector<std::string> parts;
    for (const BitRun& run : runs_of(bits)) {
      parts.push_back(run_text(run));
    }
    const bool is_typed = parts.size() == 1 && parts[0][0] != '"';
    return is_typed ? parts[0] : fmt::format("unsigned'({})", joined(parts, " & "));
  }

  /// Of the same type as the cell.
  std::string value_for(const Cell& cell, const Wiring& wiring) const {
    return cell.is_control ? flag(bit_of(netlist_, wiring, 0)) : word(wiring, cell.format.width);
  }

  void assign(NetId net, const std::string& target, const std::string& value) {
    logic_of(net).concurrent += fmt::format("{} <= {};\n", target, value);
  }

  std::string only_if(NetId enable, const std::string& statement) const {
    return enable == kNoNet ? statement
                            : fmt::format("if {} = '1' then {} end if;", name(enable), statement);
  }

  void write(NetId net, const InputPort& /*port*/) {
    const PortField field(netlist_, net);
    const std::string lane =
        fmt::format("({} downto {})", field.low + field.cell.format.width - 1, field.low);
    const std::string source = field.port + (field.is_in_bus ? lane : "");
    if (has_copy(field.cell)) {
      assign(net, name(net), field.cell.is_control ? source : "unsigned(" + source + ")");
    }
  }

  void write(NetId net, const OutputPort& port) {
    const PortField field(netlist_, net);
    std::string value = value_for(field.cell, port.input);
    value = field.cell.format.is_signed ? "signed(" + value + ")" : value;
    if (field.is_in_bus) {
      assign(net, fmt::format("{}({} downto {})", field.port, field.high(), field.low),
             fmt::format("std_logic_vector(resize({}, {}))", value, field.width));
    } else {
      assign(net, field.port, value);
    }
  }

  void write(NetId net, const Adder& adder) {
    const char* sign = adder.subtract ? " - " : " + ";
    const int width = netlist_[net].format.width;
    const SumPart whole{0, bits_of(netlist_, adder.left, width),
                        bits_of(netlist_, adder.right, width), bit_of(netlist_, adder.carry, 0)};
    std::vector<std::string> sums;
    for (const SumPart& part : cut_at_twins(whole, twins_[net])) {
      sums.insert(sums.begin(), word(part.left) +
                                    (part.right.empty() ? "" : sign + word(part.right)) +
                                    (part.carry.is_zero() ? "" : sign + word(Bits{part.carry})));
    }
    assign(net, name(net), sums.size() == 1 ? sums[0] : "(" + joined(sums, ")\n    & (") + ")");
  }

  void write(NetId net, const Operation& operation) {
    const Cell& cell = netlist_[net];
    std::vector<std::string> operands;
    for (const auto& [wiring, width] : operation.operands) {
      const Role role = operation.role_of(size_of(operands));
      const bool is_flag = role == Role::kFlag || (role == Role::kWord && cell.is_control);
      operands.push_back(is_flag ? flag(bit_of(netlist_, wiring, 0)) : word(wiring, width));
    }
    if (!operation.table.empty()) {
      declarations_ +=
          array_declaration(name(net), "constant " + name(net) + "_table", size_of(operation.table),
                            cell.format.width, operation.table);
    }
    assign(net, name(net), vhdl_operation(cell, operation.op, operands));
  }

  void write(NetId net, const Register& reg) {
    const Cell& cell = netlist_[net];
    std::string line = only_if(reg.needs_logic_to_hold() ? reg.enable : kNoNet,
                               fmt::format("{} <= {};", name(net), value_for(cell, reg.input)));
    if (reg.reset != kNoNet) {
      const std::string first = cell.is_control ? fmt::format("'{}'", reg.reset_value)
                                                : bit_string(cell.format.width, reg.reset_value);
      line = fmt::format("if {} = '1' then {} <= {};\nelse {} end if;", name(reg.reset), name(net),
                         first, line);
    }
    logic_of(net).clocked[reg.gate == kNoNet ? clock_ : name(reg.gate)] += line + "\n";
  }

  void write(NetId net, const Memory& memory) {
    const Cell& cell = netlist_[net];
    const std::string entity = memory_module_name(module_.name, cell);
    const std::optional<Cell> macro = macro_in(module_, cell);
    entities_[entity] =
        (macro ? memory_entity(netlist_, entity + "_macro", *macro, kMacroNote, kVhdlArray) : "") +
        memory_entity(netlist_, entity, cell, collision_note(memory),
                      macro ? kVhdlAroundMacro : kVhdlArray);
    std::vector<std::string> actuals = {clock_};
    for (const auto& [port, is_flag, bits] : entity_inputs(netlist_, cell)) {
      const std::string& actual = actuals.emplace_back(name(net) + "_" + port);
      declarations_ += fmt::format("signal {} : {};\n", actual, type_of({size_of(bits)}, is_flag));
      assign(net, actual, is_flag ? flag(bits[0]) : word(bits));
    }
    instantiate(net, entity, actuals);
  }

  void write(NetId net, const ClockGate& gate) {
    const std::string entity = module_.name + "_clock_gate";
    entities_[entity] = kLibraries + fmt::format(kVhdlClockGate, module_.name);
    instantiate(net, entity, {netlist_.clock, name(gate.enable)});
  }

  /// The entity's last port is its output. The label differs from that signal's name even inside a
  /// block, since GHDL's Verilog joins the two labels into one name.
  void instantiate(NetId net, const std::string& entity, const std::vector<std::string>& inputs) {
    logic_of(net).concurrent += fmt::format("{}_cell : entity work.{} port map ({}, {});\n",
                                            netlist_[net].name, entity, joined(inputs), name(net));
  }

  /// Its signed ports meet `unsigned` signals, so each has a signal of its own type between.
  void write_instance(const Netlist::Wrapped& wrapped) {
    std::string ports = fmt::format("  {} => {}", wrapped.clock, netlist_.clock);
    for (const std::vector<NetId>* side : {&wrapped.inputs, &wrapped.outputs}) {
      for (const NetId net : *side) {
        const Cell& port = netlist_[net];
        const std::string actual = name(net) + (port.format.is_signed ? "_signed" : "");
        ports += fmt::format(",\n  {} => {}", port.name, actual);
        if (!port.format.is_signed) {
          continue;
        }
        declarations_ += fmt::format("signal {} : {};\n", actual, type_of(port.format, false));
        if (side == &wrapped.inputs) {
          assign(net, actual, "signed(" + name(net) + ")");
        } else {
          assign(net, name(net), "unsigned(" + actual + ")");
        }
      }
    }
    logic_[""].concurrent += fmt::format("{} : entity work.{} port map (\n{}\n);\n", wrapped.scope,
                                         module_.wrapped_name, ports);
  }

  std::string ports() const {
    std::string text = netlist_.clock + " : in std_logic;\n";
    const std::vector<ModulePort> all = module_ports(netlist_);
    for (const ModulePort& port : all) {
      text += fmt::format("{} : {} {}{}{}\n", port.name, port.is_input ? "in" : "out",
                          vhdl_port_type(netlist_, port), &port == &all.back() ? "" : ";",
                          fraction_note(netlist_, port, "--"));
    }
    return text;
  }

  std::string kept_copies() const {
    std::vector<std::string> copies;
    for (const NetId net : printed_nets(netlist_)) {
      if (const auto* reg = netlist_[net].as<Register>(); reg != nullptr && reg->is_copy) {
        copies.push_back(name(net));
      }
    }
    if (copies.empty()) {
      return "";
    }
    return "-- These copies share out the load, so synthesis should not merge them.\n" +
           fmt::format("attribute keep : boolean;\nattribute keep of\n  {} : signal is true;\n",
                       joined(copies, ",\n  "));
  }

  std::string logic_in(const std::string& scope) const {
    const Logic& logic = logic_.at(scope);
    std::string text = logic.concurrent;
    for (const auto& [clock, lines] : logic.clocked) {
      text += fmt::format(
          "process ({0}) begin\n  if rising_edge({0}) then\n{1}  end if;\nend process;\n", clock,
          indented(indented(lines)));
    }
    return text;
  }

  const Module& module_;
  const Netlist& netlist_;
  std::vector<std::uint64_t> twins_;
  bool has_gates_;
  /// Of the registers that have no gate.
  std::string clock_;
  /// Of the memories and the clock gate, by name.
  std::map<std::string, std::string> entities_;
  std::string declarations_;
  std::map<std::string, Logic> logic_;
};

}  // namespace

std::string vhdl_of(const Module& module) {
  return replaced(module.comment, "//", "--") + VhdlWriter(module).text();
}

std::string vhdl_port_type(const Netlist& netlist, const ModulePort& port) {
  const Cell& first = netlist[port.nets.front()];
  return port.is_bus ? fmt::format("std_logic_vector({} downto 0)", port.width - 1)
                     : type_of(first.format, first.is_control);
}

}  // namespace dctsim
