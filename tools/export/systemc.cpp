#include <fmt/format.h>

#include <cctype>

#include "models/support/resources.h"
#include "models/support/text.h"
#include "tools/export/printers.h"
#include "tools/export/syntax.h"

namespace dctsim {
namespace {

constexpr const char* kSystemCPart = R"(
SC_MODULE(@NAME@) {{
{}
  void run() {{{}}}
  SC_CTOR(@NAME@) {{
    SC_METHOD(run);{}
  }}
}};
)";

/// `bool`, `sc_int<9>` and so on. The parts leave out the `qualifier`.
std::string systemc_type(const Format& format, bool is_flag, const char* qualifier = "sc_dt::") {
  return is_flag
             ? "bool"
             : fmt::format("{}sc_{}int<{}>", qualifier, format.is_signed ? "" : "u", format.width);
}

std::string systemc_port_type(const ModulePort& port) {
  return port.is_bus ? fmt::format("sc_dt::sc_bv<{}>", port.width)
                     : systemc_type(port.format, port.is_flag);
}

std::string systemc_constant(std::uint64_t bits) {
  return bits == 0 ? "0" : fmt::format("{:#x}ULL", bits);
}

/// Each cell is an instance of a *part*: a module with the cell's shifts and slices inside, which
/// many cells share. An expression gives the current part a port for each net that it reads, and
/// instance() then completes that part.
class SystemCSyntax : public Syntax {
 public:
  explicit SystemCSyntax(const Module& module) : Syntax(module, true) {}

  std::string flag(NetBit bit) override {
    if (bit.is_constant()) {
      return bit.is_zero() ? "false" : "true";
    }
    const std::string word = read(bit.net);
    return netlist_[bit.net].is_control ? word : fmt::format("{}[{}].to_bool()", word, bit.bit);
  }

  std::string word(const Bits& bits) override { return "uint64(" + exact_value(bits) + ")"; }

  std::string value(const Cell& cell, const Wiring& wiring) override {
    return cell.is_control ? flag(bit_of(netlist_, wiring, 0)) : low_bits(cell, wiring);
  }

  std::string port(const ModulePort& port, bool /*is_last*/) override {
    if (port.is_bus) {
      add_bus(port);
    }
    return fmt::format("sc_core::sc_{0}<{1}> {2}{{\"{2}\"}};{3}\n", port.is_input ? "in" : "out",
                       systemc_port_type(port), port.name, fraction_note(port, "//"));
  }

  std::string signal(const std::string& name, NetId like) override {
    return fmt::format("sc_core::sc_signal<{0}> {1}{{\"{1}\"}};\n",
                       systemc_type(netlist_[like].format, netlist_[like].is_control), name);
  }

  std::string input_copy(const std::string& copy, const PortField& field) override {
    part_.inputs = {{"in0", field.net, field.is_in_bus ? field.cell.name : field.port}};
    return instance(field.cell, copy, "Wire", {write(field.cell, "in0.read()")});
  }

  std::string output(const PortField& field, const Wiring& wiring) override {
    return combinational(field.net, "Wire", value(field.cell, wiring));
  }

  std::string adder(NetId net, const Adder& adder, std::uint64_t /*twins*/) override {
    const char* sign = adder.subtract ? " - " : " + ";
    std::string sum = low_bits(netlist_[net], adder.left);
    for (const Wiring* operand : {&adder.right, &adder.carry}) {
      sum += operand->is_zero() ? "" : sign + low_bits(netlist_[net], *operand);
    }
    return combinational(net, adder.subtract ? "Subtractor" : "Adder", sum);
  }

  std::string operation(NetId net, const Operation& operation, const Texts& operands) override {
    std::string kind = traits_of(operation.op).kind;
    kind[0] = static_cast<char>(std::toupper(kind[0]));
    return combinational(net, kind, expression(operation, operands, netlist_[net].is_control));
  }

  std::string register_update(NetId net, const Register& reg) override {
    const Cell& cell = netlist_[net];
    part_.inputs = {{"clk", reg.gate, clock_of(reg.gate)}};
    Texts lines;
    if (reg.reset != kNoNet) {
      const std::string first = cell.is_control ? flag({kNoNet, static_cast<int>(reg.reset_value)})
                                                : systemc_constant(reg.reset_value);
      lines.push_back(only_if(reg.reset, "reset") + write(cell, first));
    }
    const std::string condition = (lines.empty() ? "" : "else ") + only_if(reg.enable, "enable");
    lines.push_back(condition + write(cell, value(cell, reg.input)));
    return instance(cell, name(net), cell.is_control ? "Flag" : "Register", lines);
  }

  std::string memory(NetId net, const Memory& memory) override {
    const Cell& cell = netlist_[net];
    part_.inputs = {{"clk", kNoNet, clock_of(kNoNet)}};
    part_.state = fmt::format("  uint64 words[{}] = {{{}}};\n", memory.words,
                              fmt::join(memory.contents, ", "));
    const auto entry = [&](const Wiring& address) {
      return "words[" + exact_value(bits_of(netlist_, address, memory.address_bits())) + "]";
    };
    std::string writing = only_if(memory.write.enable, "write");
    writing += entry(memory.write.address);
    writing += " = " + low_bits(cell, memory.data) + ";";
    std::string reading = only_if(memory.read.enable, "read");
    reading += write(cell, entry(memory.read.address));
    return instance(cell, name(net), "Memory",
                    memory.is_transparent ? Texts{writing, reading} : Texts{reading, writing});
  }

  /// A gate reads the module's ports, and not their late copies. Registers see an input that
  /// changes with the clock itself, so the gate must see it too.
  std::string clock_gate(NetId net, const ClockGate& gate) override {
    part_.inputs = {{"clk", kNoNet, netlist_.clock},
                    {"enable", gate.enable, signal_name(netlist_[gate.enable])}};
    part_.state =
        "  bool is_open = false;  // A latch. For synthesis, use your library's own gate.\n";
    return instance(netlist_[net], name(net), "ClockGate",
                    {"if (!clk.read() || clk.posedge()) is_open = enable.read();",
                     "out.write(clk.read() && is_open);"});
  }

  /// Each register's part has a process of its own.
  std::string process(const std::string& /*clock*/, const std::string& updates,
                      bool /*are_copies*/) override {
    return updates;
  }

  std::string block(const std::string& scope, const std::string& body) override {
    return fmt::format("// {}\n{}", scope, body);
  }

  std::string wrapped_instance(const std::string& label, const Connections& ports) override {
    members_ += fmt::format("struct ::{0} {1}{{\"{1}\"}};\n", module_.wrapped_name, label);
    return block(label, connection_list(ports, label + ".{}({});\n", ""));
  }

  std::string file(const ModuleText& text) override {
    Texts frac_bits;
    for (const NetId output : netlist_.outputs.words) {
      frac_bits.push_back(std::to_string(netlist_[output].format.frac_bits));
    }
    const std::string wrapped = fmt::format("\n#include \"{}.h\"\n", module_.wrapped_name);
    const std::string bindings =
        bus_processes_ + block("ports", text.logic) + text.blocks + text.wrapped_instance;
    return filled(resource("core.h.in"),
                  {{"HEADER", module_.comment},
                   {"INCLUDES", netlist_.wrapped ? wrapped : ""},
                   {"LATENCY", std::to_string(module_.latency_cycles)},
                   {"FRAC_BITS", joined(frac_bits)},
                   {"MODULE", module_.name},
                   {"PARTS", parts_},
                   {"CLOCK", netlist_.clock},
                   {"PORTS", indented(text.ports)},
                   {"MEMBERS", text.declarations + indented_group(members_) + methods_},
                   {"BINDINGS", indented(indented(bindings))}});
  }

 private:
  /// Its one output is `out`.
  struct Part {
    struct Input {
      std::string port;
      /// kNoNet for the clock.
      NetId net;
      std::string signal;
    };

    std::vector<Input> inputs;
    int numbered_inputs = 0;
    std::string state;
  };

  /// A net gets a port when it is first read.
  std::string read(NetId net, const std::string& role = "") {
    for (const Part::Input& input : part_.inputs) {
      if (input.net == net) {
        return input.port + ".read()";
      }
    }
    const std::string port = role.empty() ? fmt::format("in{}", part_.numbered_inputs++) : role;
    part_.inputs.push_back({port, net, name(net)});
    return port + ".read()";
  }

  std::string only_if(NetId enable, const char* role) {
    return enable == kNoNet ? "" : "if (" + read(enable, role) + ") ";
  }

  /// SystemC turns no signed word straight into an unsigned one, or back.
  std::string write(const Cell& cell, const std::string& expression) const {
    const bool needs_cast =
        !part_.inputs.empty() && expression == part_.inputs.back().port + ".read()" &&
        netlist_[part_.inputs.back().net].format.is_signed != cell.format.is_signed;
    return fmt::format("out.write({});", needs_cast ? "uint64(" + expression + ")" : expression);
  }

  std::string run_text(const BitRun& run) {
    if (run.kind == BitRun::kConstant) {
      return systemc_constant(run.constant << run.position);
    }
    if (run.kind == BitRun::kCopies || netlist_[run.first.net].is_control) {
      return fmt::format("({} ? {} : 0)", flag(run.first),
                         systemc_constant(low_mask(run.count) << run.position));
    }
    const std::string slice = fmt::format("{}.range({}, {}).to_uint64()", read(run.first.net),
                                          run.last_bit(), run.first.bit);
    return run.position == 0 ? slice : fmt::format("({} << {})", slice, run.position);
  }

  /// An expression with just these bits, and zeros above them.
  std::string exact_value(const Bits& bits) {
    Texts parts;
    for (const BitRun& run : runs_of(bits)) {
      if (run.kind != BitRun::kConstant || run.constant != 0) {
        parts.push_back(run_text(run));
      }
    }
    if (parts.size() <= 1) {
      return parts.empty() ? "0" : parts[0];
    }
    return "(" + joined(parts, " | ") + ")";
  }

  /// A shorter expression, which is right only in as many low bits as the cell has.
  std::string low_bits(const Cell& cell, const Wiring& wiring) {
    if (!wiring.is_one_tap()) {
      return exact_value(bits_of(netlist_, wiring, cell.format.width));
    }
    const auto [source, shift] = wiring.pieces[0].tap;
    std::string word = read(source);
    if (shift == 0) {
      return word;
    }
    return shift > 0 ? fmt::format("(uint64({}) << {})", word, shift)
                     : fmt::format("({} >> {})", word, -shift);
  }

  std::string look_up(const Operation& operation, const std::string& address) {
    Texts entries;
    for (const std::uint64_t entry : operation.table) {
      entries.push_back((entries.size() % 12 == 0 ? "\n      " : " ") + std::to_string(entry));
    }
    part_.state =
        fmt::format("  static constexpr uint64 kTable[] = {{{}}};\n", joined(entries, ","));
    return "kTable[" + address + "]";
  }

  /// The operands are `bool` for flags, and else a `uint64` with no bits above its width.
  std::string expression(const Operation& operation, const Texts& in, bool is_flag) {
    const char* masked = is_flag ? "(@FLAG@ && @WORD@)" : "(@FLAG@ ? @WORD@ : 0)";
    const auto with_sign = [&](int at) {
      return fmt::format("sc_int<{}>({}).to_int64()", operation.operands[at].width, in[at]);
    };
    const auto places = [&] { return fmt::format("std::min<uint64>({}, 63)", in[1]); };
    // clang-format off
    switch (operation.op) {
      case Op::kWire:             return in[0];
      case Op::kNot:              return (is_flag ? "!" : "~") + in[0];
      case Op::kAnd:              return joined(in, is_flag ? " && " : " & ");
      case Op::kOr:               return joined(in, is_flag ? " || " : " | ");
      case Op::kXor:              return joined(in, is_flag ? " != " : " ^ ");
      case Op::kChoose:           return fmt::format("{} ? {} : {}", in[0], in[1], in[2]);
      case Op::kSelect:           return and_or(in, masked, is_flag ? " || " : "\n      | ", "0");
      case Op::kEqual:            return joined(in, " == ");
      case Op::kLess:             return joined(in, " < ");
      case Op::kLessSigned:       return with_sign(0) + " < " + with_sign(1);
      case Op::kMultiply:         return joined(in, " * ");
      case Op::kShiftLeft:        return in[0] + " << " + places();
      case Op::kShiftRight:       return in[0] + " >> " + places();
      case Op::kShiftRightSigned: return with_sign(0) + " >> " + places();
      case Op::kTable:            return look_up(operation, in[0]) + (is_flag ? " != 0" : "");
    }
    // clang-format on
    return "";
  }

  /// With `@NAME@` for the part's name.
  std::string part_text(const Cell& cell, const Texts& lines) const {
    const auto type = [](const Cell& own) { return systemc_type(own.format, own.is_control, ""); };
    std::string members;
    std::string senses;
    for (const auto& [port, net, signal] : part_.inputs) {
      members += fmt::format("  sc_in<{0}> {1}{{\"{1}\"}};\n",
                             net == kNoNet ? "bool" : type(netlist_[net]), port);
      senses += " << " + port;
    }
    members += fmt::format("  sc_out<{}> out{{\"out\"}};\n{}", type(cell), part_.state);
    if (holds_state(cell)) {
      senses = " << clk.pos();\n    dont_initialize()";
    }
    const std::string body =
        lines.size() == 1 ? " " + lines[0] + " " : "\n    " + joined(lines, "\n    ") + "\n  ";
    return fmt::format(kSystemCPart, members, body,
                       senses.empty() ? "" : "\n    sensitive" + senses + ";");
  }

  /// Completes the current part with the `lines` of its process, and returns an instance's
  /// bindings.
  std::string instance(const Cell& cell, const std::string& output, const std::string& kind,
                       const Texts& lines) {
    const auto [known, is_new] = part_names_by_text_.try_emplace(part_text(cell, lines));
    auto& [text, part_name] = *known;
    if (is_new) {
      const std::string width = cell.is_control ? "" : std::to_string(cell.format.width);
      part_name = replaced(part_names_.take(kind + width), "-", "_");
      parts_ += filled(text, {{"NAME", part_name}});
    }
    const std::string label = output + "_cell";
    members_ += fmt::format("{0}_parts::{1} {2}{{\"{2}\"}};\n", module_.name, part_name, label);
    Connections ports;
    for (const Part::Input& input : part_.inputs) {
      ports.emplace_back(input.port, input.signal);
    }
    ports.emplace_back("out", output);
    part_ = Part();
    return connection_list(ports, label + ".{}({});", ports.size() > 4 ? "\n" : " ") + "\n";
  }

  std::string combinational(NetId net, const std::string& kind, const std::string& expression) {
    return instance(netlist_[net], name(net), kind, {write(netlist_[net], expression)});
  }

  /// A signal for each word, and a process that splits the bus into them, or joins them into it.
  void add_bus(const ModulePort& bus) {
    std::string body;
    std::string senses = bus.is_input ? " << " + bus.name : "";
    for (const NetId net : bus.nets) {
      const PortField field(netlist_, net);
      const std::string& word = field.cell.name;
      members_ += signal(word, net);
      const std::string lane = fmt::format("range({}, {})", field.high(), field.low);
      body += bus.is_input
                  ? fmt::format("{}.write({}.read().{}.to_uint64());\n", word, bus.name, lane)
                  : fmt::format("bits.{} = {}.read().to_int64();\n", lane, word);
      senses += bus.is_input ? "" : " << " + word;
    }
    if (!bus.is_input) {
      body = fmt::format("{} bits;\n{}{}.write(bits);\n", systemc_port_type(bus), body, bus.name);
    }
    methods_ += methods_.empty() ? fmt::format("\n  SC_HAS_PROCESS({});\n", module_.name) : "";
    methods_ += fmt::format("\n  void wire_{}() {{\n{}  }}\n", bus.name, indented(indented(body)));
    bus_processes_ += fmt::format("SC_METHOD(wire_{});\nsensitive{};\n", bus.name, senses);
  }

  Part part_;
  UniqueNames part_names_;
  std::map<std::string, std::string> part_names_by_text_;
  std::string parts_;
  /// Instances, and the signals of the buses' words.
  std::string members_;
  std::string methods_;
  std::string bus_processes_;
};

std::string systemc_bench_signal(const ModulePort& port) {
  const std::string type = systemc_port_type(port);
  const std::string bits = fmt::format("\n  {} {}_bits;", type, port.name);
  return fmt::format("sc_core::sc_signal<{}> {};{}", type, port.name,
                     port.is_bus && port.is_input ? bits : "");
}

std::string systemc_read(const PortField& input) {
  return input.is_in_bus
             ? fmt::format("{0}_bits.range({1}, {2}) = read_word(); {0}.write({0}_bits);",
                           input.port, input.high(), input.low)
             : input.port + ".write(read_word());";
}

std::string systemc_compare(const PortField& output, const std::string& valid) {
  const std::string lane = fmt::format(".range({}, {}).to_uint64()", output.high(), output.low);
  return fmt::format("compare(\"{}\", {}.read(){}, {}, {});", output.cell.name, output.port,
                     output.is_in_bus ? lane : "", output.width, valid);
}

constexpr BenchSyntax kSystemCBench = {
    "testbench.cpp.in",
    ".h",
    "{}.write({}); ",
    "under_test.{0}({0});",
    "\n",
    "true",
    systemc_bench_signal,
    systemc_read,
    systemc_compare,
    "  std::ofstream jpeg{\"@MODULE@.jpg\", std::ios::binary};",
    R"(      if (m_axis_tvalid.read() && m_axis_tready.read() && jpeg.is_open()) {
        jpeg.put(static_cast<char>(m_axis_tdata.read()));
        if (m_axis_tlast.read()) jpeg.close();
      })"};

}  // namespace

std::string systemc_of(const Module& module) {
  return print_module(SystemCSyntax(module));
}

std::string systemc_testbench(const Module& module, const BenchRun& run) {
  return print_testbench(module, run, kSystemCBench);
}

}  // namespace dctsim
