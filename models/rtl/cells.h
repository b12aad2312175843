#pragma once

#include <memory>
#include <string>
#include <systemc>
#include <vector>

#include "models/netlist/memory_model.h"
#include "models/rtl/kernel.h"
#include "models/rtl/wired_in.h"

/// One module for each kind of cell, each with its own process. A `Value` is a Word for data, or a
/// bool for control.
namespace dctsim::rtl {

/// A port that a cell has only if the netlist connects it.
inline std::unique_ptr<sc_core::sc_in<bool>> flag_port_if(bool is_needed, const char* name) {
  return is_needed ? std::make_unique<sc_core::sc_in<bool>>(name) : nullptr;
}

/// Combinational: the sum follows its operands.
class AdderModule : public sc_core::sc_module {
 public:
  WiredIn left;
  WiredIn right;
  WiredIn carry;
  sc_core::sc_out<Word> sum{"sum"};

  SC_HAS_PROCESS(AdderModule);
  AdderModule(const sc_core::sc_module_name& name, const Netlist& netlist, const Adder& adder,
              const Format& format)
      : sc_module(name),
        left("left", netlist, adder.left),
        right("right", netlist, adder.right),
        carry("carry", netlist, adder.carry),
        subtracts_(adder.subtract),
        format_(format) {
    SC_METHOD(add);
    sensitive << left << right << carry;
  }

 private:
  void add() {
    sum.write(format_.wrap(sum_of(left.read(), right.read(), carry.read(), subtracts_)));
  }

  bool subtracts_;
  Format format_;
};

/// Combinational: any other logic, and the wires that drive an output.
template <typename Value>
class OperationModule : public sc_core::sc_module {
 public:
  std::vector<std::unique_ptr<WiredIn>> in;
  sc_core::sc_out<Value> out{"out"};

  SC_HAS_PROCESS(OperationModule);
  OperationModule(const sc_core::sc_module_name& name, const Netlist& netlist, Operation operation,
                  const Format& format)
      : sc_module(name), operation_(std::move(operation)), format_(format) {
    SC_METHOD(compute);
    for (const Operand& operand : operation_.operands) {
      const std::string port = "in_" + std::to_string(in.size());
      in.push_back(std::make_unique<WiredIn>(port.c_str(), netlist, operand.wiring));
      sensitive << *in.back();
    }
  }

 private:
  void compute() {
    const auto read = [this](int operand) { return in[operand]->read(); };
    out.write(static_cast<Value>(format_.wrap(evaluate(operation_, read))));
  }

  Operation operation_;
  Format format_;
};

/// Takes `d` at each rising clock edge. With an `enable`, it holds its value while that is low.
/// With a `reset`, it takes its reset value while that is high.
template <typename Value>
class RegisterModule : public sc_core::sc_module {
 public:
  sc_core::sc_in<bool> clk{"clk"};
  std::unique_ptr<sc_core::sc_in<bool>> enable;
  std::unique_ptr<sc_core::sc_in<bool>> reset;
  WiredIn d;
  sc_core::sc_out<Value> q{"q"};

  SC_HAS_PROCESS(RegisterModule);
  RegisterModule(const sc_core::sc_module_name& name, const Netlist& netlist, const Register& reg,
                 const Format& format)
      : sc_module(name),
        enable(flag_port_if(reg.needs_logic_to_hold(), "enable")),
        reset(flag_port_if(reg.reset != kNoNet, "reset")),
        d("d", netlist, reg.input),
        reset_value_(reg.reset_value),
        format_(format) {
    SC_METHOD(tick);
    sensitive << clk.pos();
    dont_initialize();
  }

 private:
  void tick() {
    if (reset && reset->read()) {
      q.write(static_cast<Value>(format_.wrap(reset_value_)));
    } else if (!enable || enable->read()) {
      q.write(static_cast<Value>(format_.wrap(d.read())));
    }
  }

  std::uint64_t reset_value_;
  Format format_;
};

/// Writes and reads at each rising clock edge.
class MemoryModule : public sc_core::sc_module {
 public:
  sc_core::sc_in<bool> clk{"clk"};
  sc_core::sc_in<bool> write{"write"};
  WiredIn write_address;
  WiredIn data;
  std::unique_ptr<sc_core::sc_in<bool>> read;
  WiredIn read_address;
  sc_core::sc_out<Word> q{"q"};

  SC_HAS_PROCESS(MemoryModule);
  MemoryModule(const sc_core::sc_module_name& name, const Netlist& netlist, const Memory& memory,
               const Cell& cell)
      : sc_module(name),
        write_address("write_address", netlist, memory.write.address),
        data("data", netlist, memory.data),
        read(flag_port_if(memory.read.enable != kNoNet, "read")),
        read_address("read_address", netlist, memory.read.address),
        words_(cell) {
    SC_METHOD(tick);
    sensitive << clk.pos();
    dont_initialize();
  }

 private:
  void tick() {
    try {
      q.write(words_.tick({write.read(), write_address.read()}, data.read(),
                          {!read || read->read(), read_address.read()}));
    } catch (const CheckFailed& bad_address) {
      SC_REPORT_ERROR(kFailedCheck, bad_address.what());
    }
  }

  MemoryModel words_;
};

/// Passes each pulse of the clock that starts while `enable` is high, as a latch and an AND do.
class ClockGateModule : public sc_core::sc_module {
 public:
  sc_core::sc_in<bool> clk{"clk"};
  sc_core::sc_in<bool> enable{"enable"};
  sc_core::sc_out<bool> gated{"gated"};

  SC_HAS_PROCESS(ClockGateModule);
  explicit ClockGateModule(const sc_core::sc_module_name& name) : sc_module(name) {
    SC_METHOD(follow);
    sensitive << clk;
    dont_initialize();
  }

 private:
  void follow() { gated.write(clk.read() && enable.read()); }
};

}  // namespace dctsim::rtl
