#pragma once

#include <string>
#include <vector>

#include "models/netlist/bit_wiring.h"

/// What the printer of every language sees of a netlist.
namespace dctsim {

struct Module {
  const Netlist& netlist;
  std::string name;
  /// What it computes and how to drive it, with `//` before each line.
  std::string comment;
  /// The module of the netlist that it wraps, if any.
  std::string wrapped_name;
  int latency_cycles = 0;
  /// The cycles of valid zeros that reach every register without a reset, if its outputs show any.
  int flush_cycles = 0;
  /// It is an encoder, whose testbench saves the first file as `<name>.jpg`.
  bool gives_files = false;
  /// It is for CMOS, where each large memory becomes an SRAM macro.
  bool has_macros = false;
};

/// The name in the VCD, with `_` for each dot.
std::string signal_name(const Cell& cell);

/// The nets whose logic a module has: all but those of the netlist that it wraps, of which only the
/// wires that drive the inputs count.
std::vector<NetId> printed_nets(const Netlist& netlist);
bool has_clock_gates(const Netlist& netlist);

/// A port as a module declares it: one of the netlist's, or a bus of several.
struct ModulePort {
  std::string name;
  bool is_input = false;
  bool is_bus = false;
  bool is_flag = false;
  /// That of its first net.
  Format format;
  int width = 0;
  std::vector<NetId> nets;
};

/// In their order, without the clock.
std::vector<ModulePort> module_ports(const Netlist& netlist);

/// Where one of a netlist's ports lies in the module's.
struct PortField {
  PortField(const Netlist& netlist, NetId port_net);

  int high() const { return low + width - 1; }

  NetId net;
  const Cell& cell;
  std::string port;
  bool is_in_bus = false;
  int low = 0;
  /// That of its lane, if it has one.
  int width = 0;
};

/// In the order of a Batch and of the vector file: the reset, the flags, and then the words.
std::vector<PortField> input_fields(const Netlist& netlist);
std::vector<PortField> output_fields(const Netlist& netlist);

/// Such as `  // 2 fractional bits`, or nothing.
std::string fraction_note(const ModulePort& port, const char* marker);

/// Neighbouring bits of a word: a constant, one bit of a net again and again, or a slice of a net.
struct BitRun {
  enum Kind { kConstant, kCopies, kSlice };

  Kind kind;
  NetBit first;
  int count;
  /// The place of its lowest bit in the word.
  int position;
  std::uint64_t constant = 0;

  int last_bit() const { return first.bit + count - 1; }
};

/// Highest first.
std::vector<BitRun> runs_of(const Bits& bits);

std::string indented(const std::string& lines);

}  // namespace dctsim
