#pragma once

#include <deque>

#include "models/rtl/timed_nets.h"

namespace dctsim {

/// Any netlist in RTL, with a signal on each of its ports for a bench to write and read.
class Circuit : public sc_core::sc_module {
 public:
  /// In the order of Netlist::Side.
  struct Side {
    Side(const Netlist& netlist, const Netlist::Side& ports, const char* suffix = "");
    rtl::Pins::Side pins();

    std::deque<sc_core::sc_signal<bool>> flags;
    std::deque<sc_core::sc_signal<rtl::Word>> words;
  };

  /// With `starts_in_reset`, the clock is high and the reset is asserted from the start. With
  /// `delays`, the probes show each net at its arrival, for a clock of that `period`.
  Circuit(const sc_core::sc_module_name& name, const Netlist& netlist, bool starts_in_reset,
          const Timing* delays = nullptr, Picoseconds period = 0);

  void set_reset(bool is_asserted) { reset_.write(is_asserted != is_reset_low_); }

  sc_core::sc_signal<bool> clock;
  Side inputs;
  Side outputs;

  const CoreNets& nets() const { return nets_; }
  /// Null without delays.
  const TimedNets* timed_nets() const { return timed_.get(); }
  /// What a waveform shows, the clock first.
  std::vector<Probe> probes(const std::string& root) const;
  /// The most delta cycles from a write at a pin, or at the clock, until every net has followed.
  int settling_deltas() const { return settling_deltas_; }

 private:
  bool is_reset_low_;
  int settling_deltas_;
  sc_core::sc_signal<bool> reset_;
  CoreNets nets_;
  std::unique_ptr<TimedNets> timed_;
};

}  // namespace dctsim
