#pragma once

#include <systemc>

#include <utility>
#include "models/design/architecture.h"

namespace dctsim::rtl {

/// An assertion, and no hardware: it warns, once, of a block that follows another too closely.
class SpacingCheck : public sc_core::sc_module {
 public:
  sc_core::sc_in<bool> clk{"clk"};
  sc_core::sc_in<bool> rst{"rst"};
  sc_core::sc_in<bool> in_valid{"in_valid"};

  SC_HAS_PROCESS(SpacingCheck);
  SpacingCheck(const sc_core::sc_module_name& name, const Architecture& design)
      : sc_module(name),
        block_(design.contract.beats_per_block()),
        idle_(design.contract.pause_cycles) {
    SC_METHOD(tick);
    sensitive << clk.pos();
    dont_initialize();
  }

 private:
  void tick() {
    if (rst.read()) {
      taken_ = idle_due_ = 0;
    } else if (!in_valid.read()) {
      idle_due_ = std::max(0, idle_due_ - 1);
    } else {
      if (idle_due_ > 0 && !std::exchange(has_warned_, true)) {
        warn();
      }
      taken_ = (taken_ + 1) % block_;
      idle_due_ = taken_ == 0 ? idle_ : 0;
    }
  }

  void warn() const {
    const std::string text = "this design needs " + std::to_string(idle_) +
                             " idle cycles after each block, or its results are wrong";
    SC_REPORT_WARNING("/dctsim/idle_cycles", text.c_str());
  }

  int block_;
  int idle_;
  int taken_ = 0;
  int idle_due_ = 0;
  bool has_warned_ = false;
};

}  // namespace dctsim::rtl
