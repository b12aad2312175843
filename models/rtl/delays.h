#pragma once

#include <deque>
#include <systemc>

#include "models/rtl/signals.h"

/// The modules that give a netlist its estimated delays.
namespace dctsim::rtl {

/// A transport delay: `out` takes each value that `in` has settled on, a fixed time later.
template <typename Value>
class DelayModule : public sc_core::sc_module {
 public:
  sc_core::sc_in<Value> in{"in"};
  sc_core::sc_out<Value> out{"out"};

  SC_HAS_PROCESS(DelayModule);
  DelayModule(const sc_core::sc_module_name& name, const sc_core::sc_time& delay)
      : sc_module(name), delay_(delay) {
    SC_METHOD(take);
    sensitive << in;
    SC_METHOD(give);
    sensitive << next_is_due_;
    dont_initialize();
  }

 private:
  void take() {
    const sc_core::sc_time due = sc_core::sc_time_stamp() + delay_;
    if (!pending_.empty() && pending_.back().first == due) {
      pending_.pop_back();
    }
    pending_.emplace_back(due, in.read());
    next_is_due_.notify(pending_.front().first - sc_core::sc_time_stamp());
  }

  void give() {
    while (!pending_.empty() && pending_.front().first <= sc_core::sc_time_stamp()) {
      out.write(pending_.front().second);
      pending_.pop_front();
    }
    if (!pending_.empty()) {
      next_is_due_.notify(pending_.front().first - sc_core::sc_time_stamp());
    }
  }

  sc_core::sc_time delay_;
  std::deque<std::pair<sc_core::sc_time, Value>> pending_;
  sc_core::sc_event next_is_due_;
};

/// Watches one register or memory. `late` is high after an edge at which it took a new value,
/// though less than `arrival` had passed since the edge before.
template <typename Value>
class SetupCheck : public sc_core::sc_module {
 public:
  sc_core::sc_in<bool> clk{"clk"};
  sc_core::sc_in<Value> q{"q"};
  /// Only a memory has this, since a write need not change its output.
  sc_core::sc_port<sc_core::sc_signal_in_if<bool>, 1, sc_core::SC_ZERO_OR_MORE_BOUND> write{
      "write"};
  sc_core::sc_out<bool> late{"late"};

  SC_HAS_PROCESS(SetupCheck);
  SetupCheck(const sc_core::sc_module_name& name, const sc_core::sc_time& arrival)
      : sc_module(name), arrival_(arrival) {
    SC_METHOD(check);
    sensitive << clk.pos() << q;
    dont_initialize();
  }

 private:
  void check() {
    if (clk.posedge()) {
      is_too_soon_ = sc_core::sc_time_stamp() < ready_;
      ready_ = sc_core::sc_time_stamp() + arrival_;
    }
    late.write(is_too_soon_ && (q.event() || (write.size() > 0 && write->read())));
  }

  sc_core::sc_time arrival_;
  sc_core::sc_time ready_;
  bool is_too_soon_ = false;
};

}  // namespace dctsim::rtl
