#pragma once

#include <systemc>

/// Ports and signals that spare the cells SystemC's virtual calls, which are most of their time.
namespace dctsim::rtl {

/// A net inside a core. The netlist gives it one driver, so the kernel need not check each write.
template <typename Value>
class Signal final : public sc_core::sc_signal<Value, sc_core::SC_UNCHECKED_WRITERS> {
 public:
  using sc_core::sc_signal<Value, sc_core::SC_UNCHECKED_WRITERS>::sc_signal;
};

template <typename Value>
class In : public sc_core::sc_in<Value> {
 public:
  using sc_core::sc_in<Value>::sc_in;

  const Value& read() const { return *value_; }

 private:
  void end_of_elaboration() override {
    sc_core::sc_in<Value>::end_of_elaboration();
    value_ = &sc_core::sc_in<Value>::read();
  }

  const Value* value_ = nullptr;
};

template <typename Value>
class Out : public sc_core::sc_out<Value> {
 public:
  using sc_core::sc_out<Value>::sc_out;

  void write(const Value& value) {
    if (inner_ != nullptr) {
      inner_->write(value);
    } else {
      sc_core::sc_out<Value>::write(value);
    }
  }

 private:
  void end_of_elaboration() override {
    sc_core::sc_out<Value>::end_of_elaboration();
    inner_ = dynamic_cast<Signal<Value>*>(this->get_interface());
  }

  /// Null if the port drives a signal outside the core.
  Signal<Value>* inner_ = nullptr;
};

}  // namespace dctsim::rtl
