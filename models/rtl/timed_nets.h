#pragma once

#include <deque>

#include "models/estimator/critical_path.h"
#include "models/rtl/core_nets.h"

namespace dctsim {

/// Shows each net of a CoreNets at its estimated arrival, and flags the registers whose new values
/// come too late. The cells still read the nets without delay, so no word goes wrong.
class TimedNets : public sc_core::sc_module {
 public:
  /// `outputs`, if there are any, take the delayed outputs. Only registers that need longer than
  /// `shortest_period` are watched.
  SC_HAS_PROCESS(TimedNets);
  TimedNets(const sc_core::sc_module_name& name, const CoreNets& nets, const Timing& timing,
            const rtl::Pins::Side& outputs = {}, Picoseconds shortest_period = 0);

  /// The register that missed the last edge by most; kNoNet if none did.
  NetId latest_cell() const;

  /// Those of the CoreNets, with `<name>_late` after each watched register, and then `late`.
  std::vector<Probe> probes(const std::string& root) const;

 private:
  template <typename Value>
  void add_delay(NetId net, Picoseconds delay, rtl::Wire<Value> CoreNets::Net::*wire,
                 std::deque<sc_core::sc_signal<Value>>& signals);
  template <typename Value>
  void add_check(Endpoint endpoint, const rtl::Wire<Value>& q);
  void gather() { late_.write(latest_cell() != kNoNet); }

  const CoreNets& nets_;
  std::vector<CoreNets::Net> delayed_;
  std::deque<sc_core::sc_signal<bool>> bits_;
  std::deque<sc_core::sc_signal<rtl::Word>> words_;
  /// Latest first, each with its flag.
  std::vector<NetId> watched_;
  std::deque<sc_core::sc_signal<bool>> flags_;
  sc_core::sc_signal<bool> late_{"late"};
  std::vector<std::unique_ptr<sc_core::sc_module>> modules_;
};

}  // namespace dctsim
