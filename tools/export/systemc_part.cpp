#include "tools/export/systemc_part.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/support/text.h"
#include "tools/export/core_view.h"

namespace dctsim {
namespace {

constexpr const char* kModule = R"(SC_MODULE(@NAME@) {{
{}
  void run() {{{}}}
  SC_CTOR(@NAME@) {{
    SC_METHOD(run);{}
  }}
}};
)";

class PartWriter {
 public:
  PartWriter(const Netlist& netlist, const Cell& cell) : netlist_(netlist), cell_(cell) {}

  SystemCPart write(NetId net) {
    net_ = net;
    const std::vector<std::string> lines = std::visit(*this, cell_.function);
    std::string members;
    std::string senses;
    for (const auto& [port, source] : part_.inputs) {
      const std::string type = source == kNoNet ? "bool" : systemc_type(netlist_[source]);
      members += fmt::format("  sc_in<{0}> {1}{{\"{1}\"}};\n", type, port);
      senses += " << " + port;
    }
    members += fmt::format("  sc_out<{}> out{{\"out\"}};\n{}", systemc_type(cell_), state_);
    if (holds_state(cell_)) {
      senses = " << clk.pos();\n    dont_initialize()";
    }
    const std::string body =
        lines.size() == 1 ? " " + lines[0] + " " : "\n    " + joined(lines, "\n    ") + "\n  ";
    part_.text =
        fmt::format(kModule, members, body, senses.empty() ? "" : "\n    sensitive" + senses + ";");
    return part_;
  }

  using Lines = std::vector<std::string>;

  Lines operator()(const InputPort& /*port*/) { return gives("Wire", read(net_)); }

  Lines operator()(const OutputPort& port) { return gives("Wire", value(port.input)); }

  Lines operator()(const Adder& adder) {
    const char* sign = adder.subtract ? " - " : " + ";
    std::string sum = value(adder.left);
    for (const Wiring* operand : {&adder.right, &adder.carry}) {
      sum += operand->is_zero() ? "" : sign + value(*operand);
    }
    return gives(adder.subtract ? "Subtractor" : "Adder", sum);
  }

  Lines operator()(const Register& reg) {
    port("clk", reg.gate);
    if (cell_.is_control) {
      const std::string running = "!" + read(netlist_.reset, "rst") + " && ";
      return gives("Flag", running + value(reg.input));
    }
    const std::string condition =
        reg.needs_logic_to_hold() ? "if (" + read(reg.enable, "enable") + ") " : "";
    return {condition + gives("Register", value(reg.input)).front()};
  }

  Lines operator()(const Multiplexer& multiplexer) {
    std::vector<std::string> terms;
    for (const auto& [select, input] : multiplexer.ways) {
      const std::string flag = read(select);
      terms.push_back(cell_.is_control ? flag
                                       : fmt::format("({} ? uint64({}) : 0)", flag, value(input)));
    }
    return gives(cell_.is_control ? "Or" : "Multiplexer",
                 terms.empty() ? "0" : joined(terms, cell_.is_control ? " || " : "\n      | "));
  }

  Lines operator()(const Counter& counter) {
    port("clk", kNoNet);
    const std::string reset = read(netlist_.reset, "rst");
    const std::string step =
        fmt::format("out.read() == {} ? 0 : out.read() + 1", counter.modulus - 1);
    return {
        fmt::format("if ({}) out.write(0);", reset),
        fmt::format("else if ({}) {}", read(counter.enable, "enable"), gives("Counter", step)[0])};
  }

  Lines operator()(const Comparator& comparator) {
    const std::string enable = read(comparator.enable, "enable");
    return gives("Comparator",
                 fmt::format("{} && {} == {}", enable, read(comparator.input), comparator.value));
  }

  Lines operator()(const ClockGate& gate) {
    port("clk", kNoNet);
    state_ = "  bool is_open = false;  // A latch. For synthesis, use your library's own gate.\n";
    // Flags see an input that changes with the clock itself, so the gate must see it too.
    const std::string enable = read(gate.enable, "enable");
    return {fmt::format("if (!clk.read() || clk.posedge()) is_open = {};", enable),
            gives("ClockGate", "clk.read() && is_open")[0]};
  }

 private:
  Lines gives(const std::string& kind, const std::string& expression) {
    part_.kind = kind + (cell_.is_control ? "" : std::to_string(cell_.format.width));
    // SystemC turns no signed word straight into an unsigned one, or back.
    const bool needs_cast =
        !part_.inputs.empty() && expression == part_.inputs.back().first + ".read()" &&
        netlist_[part_.inputs.back().second].format.is_signed != cell_.format.is_signed;
    return {fmt::format("out.write({});", needs_cast ? "uint64(" + expression + ")" : expression)};
  }

  void port(const std::string& name, NetId net) { part_.inputs.emplace_back(name, net); }

  /// A net gets a port when it is first read.
  std::string read(NetId net, const std::string& name = "") {
    for (const auto& [known, source] : part_.inputs) {
      if (source == net) {
        return known + ".read()";
      }
    }
    port(name.empty() ? fmt::format("in{}", data_ports_++) : name, net);
    return part_.inputs.back().first + ".read()";
  }

  std::string run_text(const BitRun& run) {
    const std::string word = read(run.first.net);
    if (run.kind == BitRun::kCopies) {
      return fmt::format("({}[{}] ? {:#x}ULL : 0)", word, run.first.bit,
                         low_mask(run.count) << run.position);
    }
    const std::string slice =
        fmt::format("{}.range({}, {}).to_uint64()", word, run.last_bit(), run.first.bit);
    return run.position == 0 ? slice : fmt::format("({} << {})", slice, run.position);
  }

  /// Right in as many low bits as the cell has.
  std::string value(const Wiring& wiring) {
    if (wiring.pieces.size() == 1 && wiring.pieces[0].is_whole()) {
      const auto [source, shift] = wiring.pieces[0].tap;
      std::string word = read(source);
      if (shift == 0) {
        return word;
      }
      return shift > 0 ? fmt::format("(uint64({}) << {})", word, shift)
                       : fmt::format("({} >> {})", word, -shift);
    }
    std::vector<std::string> parts;
    for (const BitRun& run : runs_of(bits_of(netlist_, wiring, cell_.format.width))) {
      if (run.kind != BitRun::kZeros) {
        parts.push_back(run_text(run));
      }
    }
    if (parts.size() <= 1) {
      return parts.empty() ? "0" : parts[0];
    }
    return "(" + joined(parts, " | ") + ")";
  }

  const Netlist& netlist_;
  const Cell& cell_;
  NetId net_ = kNoNet;
  SystemCPart part_;
  std::string state_;
  int data_ports_ = 0;
};

}  // namespace

std::string systemc_type(const Cell& cell) {
  return cell.is_control ? "bool"
                         : fmt::format("{}<{}>", cell.format.is_signed ? "sc_int" : "sc_uint",
                                       cell.format.width);
}

SystemCPart SystemCPart::of(const Netlist& netlist, NetId net) {
  return PartWriter(netlist, netlist[net]).write(net);
}

}  // namespace dctsim
