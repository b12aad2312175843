#pragma once

#include <cstdint>
#include <memory>
#include <systemc>
#include <vector>

#include "dctsim/design.h"

namespace dctsim {

class CoreNets;

/// A design in RTL, with a module for each adder and register.
///
/// Inputs are sampled at the rising edge of `clk`. `rst` is synchronous and active high; it drops
/// the vectors in flight. A word on `x` is cut to the design's width. Words on `y` are
/// sign-extended, and Design::outputs() gives their fractional bits.
///
/// In 1-D, each vector `x` gives `y = T*x`. In 2-D, the columns of a block `A` go in, and the rows
/// of `T*A*T'` come out. A block that comes before Design::idle_cycles() have passed gets a
/// warning. With DesignOptions::lanes, a vector comes in several valid cycles, lowest samples
/// first.
class Core : public sc_core::sc_module {
 public:
  sc_core::sc_in<bool> clk{"clk"};
  sc_core::sc_in<bool> rst{"rst"};
  sc_core::sc_in<bool> in_valid{"in_valid"};
  sc_core::sc_vector<sc_core::sc_in<std::int64_t>> x;
  sc_core::sc_out<bool> out_valid{"out_valid"};
  sc_core::sc_vector<sc_core::sc_out<std::int64_t>> y;

  /// With kEstimated, the outputs and the traced nets change at their estimated arrivals on the
  /// design's target, and not at the clock's edge. The words stay right at any clock.
  enum class Delays { kNone, kEstimated };

  Core(const sc_core::sc_module_name& name, const Design& design, Delays delays = Delays::kNone);
  ~Core() override;

  /// With delays: whether the last rising edge came too soon for some register's new value, in the
  /// worst case of static timing. A trace file has this as `late`.
  bool is_late() const;

  /// Adds every net to a trace file. Call it before sc_start(), once for each file.
  void trace_nets(sc_core::sc_trace_file* file);

  /// Internal: this may change in any release.
  const CoreNets& nets() const { return *nets_; }

 private:
  struct Timed;

  void start_of_simulation() override;

  Design design_;
  std::unique_ptr<Timed> timed_;
  std::unique_ptr<CoreNets> nets_;
  std::unique_ptr<sc_core::sc_module> spacing_check_;
};

}  // namespace dctsim
