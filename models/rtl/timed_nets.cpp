#include "models/rtl/timed_nets.h"

#include "models/rtl/delays.h"
#include "models/rtl/kernel.h"
#include "models/support/lists.h"

namespace dctsim {

TimedNets::TimedNets(const sc_core::sc_module_name& name, const CoreNets& nets,
                     const Timing& timing, const rtl::Pins::Side& outputs,
                     Picoseconds shortest_period)
    : sc_module(name), nets_(nets), delayed_(nets.netlist().size()) {
  const Netlist& netlist = nets.netlist();
  CoreNets::take_pins(netlist.outputs, outputs, delayed_);
  const std::vector<Picoseconds> times = settling_times(netlist, timing);
  for (NetId net = 0; net < netlist.size(); ++net) {
    const Cell& cell = netlist[net];
    if (cell.is_anonymous || cell.as<InputPort>() != nullptr || cell.as<ClockGate>() != nullptr) {
      delayed_[net] = nets[net];
    } else if (cell.is_control) {
      add_delay(net, times[net], &CoreNets::Net::bit, bits_);
    } else {
      add_delay(net, times[net], &CoreNets::Net::word, words_);
    }
  }
  for (const Endpoint endpoint : find_endpoints(netlist, timing)) {
    if (endpoint.arrival > shortest_period && netlist[endpoint.cell].is_control) {
      add_check(endpoint, nets[endpoint.cell].bit);
    } else if (endpoint.arrival > shortest_period) {
      add_check(endpoint, nets[endpoint.cell].word);
    }
  }
  SC_METHOD(gather);
  for (const auto& flag : flags_) {
    sensitive << flag;
  }
}

template <typename Value>
void TimedNets::add_delay(NetId net, Picoseconds delay, rtl::Wire<Value> CoreNets::Net::*wire,
                          std::deque<sc_core::sc_signal<Value>>& signals) {
  const std::string name = flat_name(nets_.netlist()[net].path());
  auto module =
      std::make_unique<rtl::DelayModule<Value>>((name + "_delay").c_str(), as_sc_time(delay));
  rtl::Wire<Value>& output = delayed_[net].*wire;
  if (!output.exists()) {
    output = signals.emplace_back(name.c_str());
  }
  (nets_[net].*wire).feed(module->in);
  output.drive_from(module->out);
  modules_.push_back(std::move(module));
}

template <typename Value>
void TimedNets::add_check(Endpoint endpoint, const rtl::Wire<Value>& q) {
  const Cell& cell = nets_.netlist()[endpoint.cell];
  const std::string name = flat_name(cell.path());
  auto check = std::make_unique<rtl::SetupCheck<Value>>((name + "_check").c_str(),
                                                        as_sc_time(endpoint.arrival));
  nets_.clock().feed(check->clk);
  q.feed(check->q);
  if (const auto* memory = cell.as<Memory>()) {
    nets_[memory->write.enable].bit.feed(check->write);
  }
  check->late(flags_.emplace_back((name + "_late").c_str()));
  watched_.push_back(endpoint.cell);
  modules_.push_back(std::move(check));
}

NetId TimedNets::latest_cell() const {
  const auto is_high = [](const auto& flag) { return flag.read(); };
  const auto first = std::find_if(flags_.begin(), flags_.end(), is_high);
  return first == flags_.end() ? kNoNet : watched_[first - flags_.begin()];
}

std::vector<Probe> TimedNets::probes(const std::string& root) const {
  std::vector<Probe> shown;
  for (NetId net = 0; net < size_of(delayed_); ++net) {
    const Cell& cell = nets_.netlist()[net];
    if (!cell.is_anonymous) {
      shown.push_back(delayed_[net].probe(root, cell));
    }
    if (const int place = index_in(watched_, net); place < size_of(watched_)) {
      shown.push_back({root + "." + cell.path() + "_late", {}, nullptr, &flags_[place].read()});
    }
  }
  shown.push_back({root + ".late", {}, nullptr, &late_.read()});
  return shown;
}

}  // namespace dctsim
