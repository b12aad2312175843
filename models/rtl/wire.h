#pragma once

#include "models/rtl/signals.h"

namespace dctsim::rtl {

/// Where a net's value is: at a port of the module that holds the cells, or on a signal.
template <typename Value>
struct Wire {
  Wire() = default;
  Wire(sc_core::sc_in<Value>& port) : input(&port) {}
  Wire(sc_core::sc_out<Value>& port) : output(&port) {}
  Wire(sc_core::sc_signal_inout_if<Value>& channel) : signal(&channel) {}

  bool exists() const { return input != nullptr || output != nullptr || signal != nullptr; }

  void feed(sc_core::sc_port_b<sc_core::sc_signal_in_if<Value>>& port) const {
    if (signal != nullptr) {
      port(*signal);
    } else {
      port(*input);
    }
  }

  void drive_from(sc_core::sc_out<Value>& port) const {
    if (signal != nullptr) {
      port(*signal);
    } else {
      port(*output);
    }
  }

  const Value& value() const {
    if (signal != nullptr) {
      return signal->read();
    }
    return input != nullptr ? input->read() : output->read();
  }

  sc_core::sc_in<Value>* input = nullptr;
  sc_core::sc_out<Value>* output = nullptr;
  sc_core::sc_signal_inout_if<Value>* signal = nullptr;
};

/// What the ports of a netlist are connected to, in the order of Netlist::Side.
struct Pins {
  struct Side {
    std::vector<Wire<bool>> flags;
    std::vector<Wire<Word>> words;
  };

  Wire<bool> clock;
  Wire<bool> reset;
  Side inputs;
  Side outputs;
};

}  // namespace dctsim::rtl
