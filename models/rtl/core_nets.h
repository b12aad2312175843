#pragma once

#include <deque>
#include <memory>
#include <string>
#include <vector>

#include "models/netlist/netlist.h"
#include "models/rtl/probe.h"
#include "models/rtl/wire.h"

namespace dctsim {

namespace rtl {
class WiredIn;
}  // namespace rtl

/// A netlist in RTL: a signal for each net, and a module for each cell, in nested scopes. They
/// become children of the module that is being constructed.
class CoreNets {
 public:
  /// One of the two exists, as the cell is a flag or a word.
  struct Net {
    Probe probe(const std::string& root, const Cell& cell) const;

    rtl::Wire<rtl::Word> word;
    rtl::Wire<bool> bit;
  };

  /// Makes each of the pins the place of its port's net.
  static void take_pins(const Netlist::Side& ports, const rtl::Pins::Side& pins,
                        std::vector<Net>& nets);

  CoreNets(const Netlist& netlist, const rtl::Pins& pins);
  ~CoreNets();

  const Netlist& netlist() const { return netlist_; }
  const rtl::Wire<bool>& clock() const { return clock_; }
  const Net& operator[](NetId net) const { return nets_[net]; }

  /// A probe for each net, in the netlist's order, under `root`. Ports must be bound by now.
  std::vector<Probe> all_probes(const std::string& root = "") const;
  /// Those that a waveform shows: the clock is not among them, and nor are anonymous cells.
  std::vector<Probe> probes(const std::string& root) const;

  /// Ports have no values until they are bound, so files wait for the start of the simulation.
  void add_trace_file(sc_core::sc_trace_file* file);
  void start_traces(const std::vector<Probe>& probes) const;

 private:
  void give_outputs_to_registers();
  void make_signals();
  void build_scope(const std::string& scope, const std::vector<std::string>& all_scopes);

  template <typename Module, typename... Arguments>
  Module& make(NetId net, const Arguments&... arguments);

  void build(NetId /*net*/, const InputPort& /*port*/) {}
  void build(NetId net, const OutputPort& port);
  void build(NetId net, const Adder& adder);
  void build(NetId net, const Operation& operation);
  void build(NetId net, const Register& reg);
  void build(NetId net, const Memory& memory);
  void build(NetId net, const ClockGate& gate);

  template <typename Value>
  void build_operation(NetId net, const Operation& operation);
  template <typename Value>
  void build_register(NetId net, const Register& reg);

  void connect(rtl::WiredIn& port);
  void connect(sc_core::sc_in<bool>* port, NetId net);
  void connect(sc_core::sc_out<rtl::Word>& port, NetId net) { nets_[net].word.drive_from(port); }
  void connect(sc_core::sc_out<bool>& port, NetId net) { nets_[net].bit.drive_from(port); }

  const Netlist& netlist_;
  rtl::Wire<bool> clock_;
  std::deque<sc_core::sc_signal<bool>> bits_;
  std::deque<sc_core::sc_signal<rtl::Word>> words_;
  std::deque<rtl::GatedClock> gated_clocks_;
  std::vector<Net> nets_;
  /// By net: an output that its register drives, with no module between them.
  std::vector<bool> is_driven_directly_;
  std::vector<std::unique_ptr<sc_core::sc_module>> modules_;
  std::vector<sc_core::sc_trace_file*> trace_files_;
};

}  // namespace dctsim
