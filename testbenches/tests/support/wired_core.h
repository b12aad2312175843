#pragma once

#include "dctsim/core.h"

namespace dctsim {

/// A core with a signal on each of its pins, as children of the module that holds it.
struct WiredCore {
  explicit WiredCore(const Design& design)
      : x("x", design.inputs().size()), y("y", design.outputs().size()), core("core", design) {
    core.clk(clk);
    core.rst(rst);
    core.in_valid(in_valid);
    core.x.bind(x);
    core.out_valid(out_valid);
    core.y.bind(y);
  }

  sc_core::sc_signal<bool> clk{"clk"};
  sc_core::sc_signal<bool> rst{"rst"};
  sc_core::sc_signal<bool> in_valid{"in_valid"};
  sc_core::sc_signal<bool> out_valid{"out_valid"};
  sc_core::sc_vector<sc_core::sc_signal<std::int64_t>> x;
  sc_core::sc_vector<sc_core::sc_signal<std::int64_t>> y;
  Core core;
};

}  // namespace dctsim
