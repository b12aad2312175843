#pragma once

#include <cstdint>
#include <systemc>

#include "models/netlist/netlist.h"
#include "models/rtl/ports.h"

/// One module for each kind of cell. A `Value` is a Word for data, or a bool for control.
namespace dctsim::rtl {

/// Widths are known only at run time, so a word travels extended, and each cell wraps its result.
using Word = std::int64_t;

/// Combinational: the sum follows its operands within the cycle.
class AdderModule : public sc_core::sc_module {
 public:
  In<Word> left{"left"};
  In<Word> right{"right"};
  In<Word> carry{"carry"};
  Out<Word> sum{"sum"};

  SC_HAS_PROCESS(AdderModule);
  AdderModule(const sc_core::sc_module_name& name, const Adder& adder, const Format& format)
      : sc_module(name), adder_(adder), format_(format) {
    SC_METHOD(add);
    sensitive << left << right << carry;
  }

 private:
  void add() {
    const std::uint64_t a = shifted(left.read(), adder_.left.shift);
    const std::uint64_t b = shifted(right.read(), adder_.right.shift);
    const std::uint64_t c = carry.read();
    sum.write(format_.wrap(adder_.subtract ? a - b - c : a + b + c));
  }

  Adder adder_;
  Format format_;
};

/// Takes `d` at each rising clock edge.
class RegisterModule : public sc_core::sc_module {
 public:
  In<bool> clk{"clk"};
  In<Word> d{"d"};
  Out<Word> q{"q"};

  SC_HAS_PROCESS(RegisterModule);
  RegisterModule(const sc_core::sc_module_name& name, int shift, const Format& format)
      : sc_module(name), shift_(shift), format_(format) {
    SC_METHOD(tick);
    sensitive << clk.pos();
    dont_initialize();
  }

 protected:
  virtual void tick() { q.write(format_.wrap(shifted(d.read(), shift_))); }

 private:
  int shift_;
  Format format_;
};

/// Takes `d` at the rising edges where `enable` is high, and holds its value at the others.
class EnabledRegisterModule : public RegisterModule {
 public:
  In<bool> enable{"enable"};

  using RegisterModule::RegisterModule;

 protected:
  void tick() override {
    if (enable.read()) {
      RegisterModule::tick();
    }
  }
};

/// A control register: takes `d` at each rising edge, or 0 if `rst` is high then.
class FlagModule : public sc_core::sc_module {
 public:
  In<bool> clk{"clk"};
  In<bool> rst{"rst"};
  In<bool> d{"d"};
  Out<bool> q{"q"};

  SC_HAS_PROCESS(FlagModule);
  explicit FlagModule(const sc_core::sc_module_name& name) : sc_module(name) {
    SC_METHOD(tick);
    sensitive << clk.pos();
    dont_initialize();
  }

 private:
  void tick() { q.write(d.read() && !rst.read()); }
};

/// Combinational, and free in hardware: puts bits of its inputs side by side.
template <typename Value>
class WiringModule : public sc_core::sc_module {
 public:
  sc_core::sc_vector<In<Value>> in;
  Out<Value> out{"out"};

  SC_HAS_PROCESS(WiringModule);
  WiringModule(const sc_core::sc_module_name& name, const Wiring& wiring, const Format& format)
      : sc_module(name), in("in", wiring.pieces.size()), pieces_(wiring.pieces), format_(format) {
    SC_METHOD(connect);
    for (auto& port : in) {
      sensitive << port;
    }
  }

 private:
  void connect() {
    std::uint64_t bits = 0;
    for (std::size_t index = 0; index < pieces_.size(); ++index) {
      const Wiring::Piece& piece = pieces_[index];
      bits |= shifted(in[index].read(), piece.tap.shift) & (low_mask(piece.count) << piece.low);
    }
    out.write(static_cast<Value>(format_.wrap(bits)));
  }

  std::vector<Wiring::Piece> pieces_;
  Format format_;
};

/// Combinational: the OR of the inputs whose select is high.
template <typename Value>
class MultiplexerModule : public sc_core::sc_module {
 public:
  sc_core::sc_vector<In<bool>> select;
  sc_core::sc_vector<In<Value>> in;
  Out<Value> out{"out"};

  SC_HAS_PROCESS(MultiplexerModule);
  MultiplexerModule(const sc_core::sc_module_name& name, const Multiplexer& multiplexer,
                    const Format& format)
      : sc_module(name),
        select("select", multiplexer.ways.size()),
        in("in", multiplexer.ways.size()),
        ways_(multiplexer.ways),
        format_(format) {
    SC_METHOD(choose);
    for (std::size_t way = 0; way < ways_.size(); ++way) {
      sensitive << select[way] << in[way];
    }
  }

 private:
  void choose() {
    std::uint64_t bits = 0;
    for (std::size_t way = 0; way < ways_.size(); ++way) {
      bits |= select[way].read() ? shifted(in[way].read(), ways_[way].input.shift) : 0;
    }
    out.write(static_cast<Value>(format_.wrap(bits)));
  }

  std::vector<Multiplexer::Way> ways_;
  Format format_;
};

/// Steps at the rising edges where `enable` is high. `rst` clears it.
class CounterModule : public sc_core::sc_module {
 public:
  In<bool> clk{"clk"};
  In<bool> rst{"rst"};
  In<bool> enable{"enable"};
  Out<Word> count{"count"};

  SC_HAS_PROCESS(CounterModule);
  CounterModule(const sc_core::sc_module_name& name, int modulus)
      : sc_module(name), modulus_(modulus) {
    SC_METHOD(tick);
    sensitive << clk.pos();
    dont_initialize();
  }

 private:
  void tick() {
    if (rst.read()) {
      count.write(0);
    } else if (enable.read()) {
      count.write((count.read() + 1) % modulus_);
    }
  }

  int modulus_;
};

/// Combinational: high while `enable` is high and `in` has the awaited value.
class ComparatorModule : public sc_core::sc_module {
 public:
  In<bool> enable{"enable"};
  In<Word> in{"in"};
  Out<bool> match{"match"};

  SC_HAS_PROCESS(ComparatorModule);
  ComparatorModule(const sc_core::sc_module_name& name, Word awaited)
      : sc_module(name), awaited_(awaited) {
    SC_METHOD(compare);
    sensitive << enable << in;
  }

 private:
  void compare() { match.write(enable.read() && in.read() == awaited_); }

  Word awaited_;
};

}  // namespace dctsim::rtl
