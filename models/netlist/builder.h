#pragma once

#include <map>
#include <set>
#include <string>

#include "models/netlist/signal.h"

namespace dctsim {

/// The names of a netlist's clock and of its synchronous reset.
struct ClockAndReset {
  std::string clock = "clk";
  std::string reset = "rst";
  bool is_reset_low = false;
};

/// Makes a netlist from code that reads like RTL. Wires, registers and outputs are declared, and
/// then driven once each, in any order; so a register can feed the logic that gives its next value.
/// A driven signal keeps the low bits of what drives it. See signal.h for the operators.
class Builder {
 public:
  /// Cells that are made while it lives lie in its scope.
  class [[nodiscard]] Scope {
   public:
    Scope(Builder& builder, const std::string& name);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() { builder_.scope_ = outer_; }

   private:
    Builder& builder_;
    std::string outer_;
  };

  struct MemoryPorts {
    Signal write_enable;
    Signal write_address;
    Signal data;
    Signal read_enable = 1;
    Signal read_address;
    bool is_transparent = false;
    bool never_collide = false;
  };

  explicit Builder(const ClockAndReset& names = {});
  Builder(const Builder&) = delete;
  Builder& operator=(const Builder&) = delete;

  Scope enter(const std::string& name) { return {*this, name}; }

  /// High while the reset is asserted, whichever level that is at the port.
  Signal reset();
  /// From now on, this is the reset that new registers get.
  void reset_by(const Signal& flag) { reset_ = flag; }
  Signal reset_port() { return signal(netlist_.reset); }

  /// Ports come in the order of these calls. The default format is that of a flag.
  Signal input(const std::string& name, const Format& format = {}, const BusLane& lane = {});
  Signal output(const std::string& name, const Format& format = {}, const BusLane& lane = {});
  /// The output matters only while another, `valid`, is high.
  void qualify(const Signal& output, const Signal& valid);

  Signal wire(const std::string& name, const Format& format = {});
  /// Without a reset value, a register ignores the reset.
  Signal reg(const std::string& name, const Format& format = {},
             std::optional<std::int64_t> reset_value = std::nullopt);

  void drive(const Signal& target, const Signal& value);
  /// Drives a register, which holds while `enable` is low.
  void drive_if(const Signal& enable, const Signal& reg, const Signal& value);
  /// From now on, a register that is driven with an enable and has no reset gets a gated clock.
  void gate_clocks(bool is_wanted) { gates_clocks_ = is_wanted; }
  bool gates_clocks() const { return gates_clocks_; }

  /// A register of `value`, declared and driven at once.
  Signal delayed(const std::string& name, const Signal& value,
                 std::optional<std::int64_t> reset_value = std::nullopt);
  /// Gives the result of an expression a name, and so a place in the waveform.
  Signal named(const std::string& name, const Signal& value);
  /// The same for `left + right`, whose adder, if it needs one, is of this kind.
  Signal named_sum(const std::string& name, const Signal& left, const Signal& right,
                   AdderKind kind);
  /// The word that was read, in the format of the data.
  Signal memory(const std::string& name, int words, const MemoryPorts& ports,
                std::vector<std::uint64_t> contents = {});

  /// Builds in a whole netlist, on this clock and reset. Takes its inputs, and gives its outputs,
  /// by their names.
  std::map<std::string, Signal> wrap(const std::string& scope, const Netlist& inner,
                                     const std::map<std::string, Signal>& inputs);

  /// Builds adders from their parts, drops the logic that nothing reads, orders the cells, and
  /// verifies the result.
  Netlist finish();

  // For generators that lay out their own cells, such as the pipeline's.

  NetId add(const std::string& name, const Format& format, Function function,
            bool is_control = false, int readers = 0);
  /// A register that must hold while `enable` is low. If it needs a new gate, that gets the name.
  Register holding(const Wiring& input, NetId enable, const std::string& gate_name);
  /// A cell with no name of its own.
  Signal anonymous(const Format& format, Function function);

  Signal signal(NetId net);
  Wiring wiring(const Signal& value) const { return join(netlist_, value.bits); }
  /// The net of a one-bit signal. Unless that is a flag already, a wire makes it one.
  NetId flag(const Signal& value);
  const Netlist& netlist() const { return netlist_; }

 private:
  Signal declare(const std::string& name, const Format& format, Function function);
  NetId whole_net(const Signal& value) const;
  NetId enable_of(const Signal& enable) { return enable.constant() == 1 ? kNoNet : flag(enable); }
  NetId take_undriven(const Signal& target);

  Netlist netlist_;
  std::string scope_;
  std::set<NetId> undriven_;
  std::optional<Signal> reset_;
  bool gates_clocks_ = false;
  /// By enable.
  std::map<NetId, NetId> gates_;
};

}  // namespace dctsim
