#include "tlm/core_driver.h"

#include "models/rtl/core_nets.h"
#include "models/rtl/kernel.h"

namespace dctsim::bee3 {

CoreDriver::CoreDriver(const sc_core::sc_module_name& name, const Design& design, int fifo_depth,
                       Picoseconds clock_period)
    : sc_module(name),
      inputs(fifo_depth, design.architecture().inputs()),
      outputs(fifo_depth, design.architecture().outputs()),
      design_(design.architecture()),
      low_(as_sc_time(clock_period - clock_period / 2)),
      high_(as_sc_time(clock_period / 2)),
      pins_(design, false) {
  SC_METHOD(advance);
  sensitive << edge_due_;
  dont_initialize();
}

void CoreDriver::start_of_simulation() {
  monitor_ = ToggleMonitor(pins_.core.nets().probes("core"));
}

void CoreDriver::run() {
  if (has_work() && outputs.room() > 0) {
    clock(true);
  }
}

void CoreDriver::step() {
  if (outputs.room() > 0) {
    clock(false);
  }
}

void CoreDriver::reset() {
  inputs.clear();
  outputs.clear();
  vectors_in_block_ = 0;
  results_owed_ = 0;
  is_resetting_ = true;
  clock(false);
  is_resetting_ = false;
}

void CoreDriver::clock(bool keep_going) {
  keeps_going_ = keep_going;
  edge_due_.notify(sc_core::SC_ZERO_TIME);
  wait(stopped_);
}

/// A cycle presents inputs while the clock is low, rises, and collects outputs as it falls.
void CoreDriver::advance() {
  if (is_running_ && !pins_.clk.read()) {
    pins_.clk.write(true);
    edge_due_.notify(high_);
    return;
  }
  if (is_running_) {
    pins_.clk.write(false);
    collect_outputs();
  }
  is_stalled_ = has_work() && outputs.room() == 0;
  is_running_ = !is_running_ || (keeps_going_ && has_work() && !is_stalled_);
  if (is_running_) {
    present_inputs();
    edge_due_.notify(low_);
  } else {
    pins_.in_valid.write(false);
    stopped_.notify(sc_core::SC_ZERO_TIME);
  }
}

void CoreDriver::present_inputs() {
  if (before_cycle) {
    before_cycle(cycles_);
  }
  const bool has_vector = inputs.level() > 0 && idle_due_ == 0;
  idle_due_ = std::max(0, idle_due_ - 1);
  pins_.rst.write(is_resetting_);
  pins_.in_valid.write(has_vector);
  if (!has_vector) {
    return;
  }
  const std::int64_t* words = inputs.pop();
  for (int input = 0; input < design_.inputs(); ++input) {
    pins_.x[input].write(words[input]);
  }
  ++vectors_in_;
  if (++vectors_in_block_ == design_.vectors_per_block()) {
    vectors_in_block_ = 0;
    results_owed_ += design_.results_per_block();
    idle_due_ = design_.cycles_per_block() - design_.vectors_per_block();
  }
}

void CoreDriver::collect_outputs() {
  monitor_.sample();
  ++cycles_;
  if (!pins_.out_valid.read()) {
    return;
  }
  std::int64_t* words = outputs.push();
  for (int output = 0; output < design_.outputs(); ++output) {
    words[output] = pins_.y[output].read();
  }
  ++results_out_;
  --results_owed_;
}

std::vector<Probe> CoreDriver::probes(const std::string& scope) const {
  constexpr Format kLevel{18, true};
  std::vector<Probe> all = {
      {scope + ".cycle", {48, true}, &cycles_, nullptr},
      {scope + ".running", {}, nullptr, &is_running_},
      {scope + ".stalled", {}, nullptr, &is_stalled_},
      {scope + ".input_level", kLevel, &inputs.level(), nullptr},
      {scope + ".output_level", kLevel, &outputs.level(), nullptr},
      {scope + ".core.clk", {}, nullptr, &pins_.clk.read()},
  };
  const std::vector<Probe> nets = pins_.core.nets().probes(scope + ".core");
  all.insert(all.end(), nets.begin(), nets.end());
  return all;
}

}  // namespace dctsim::bee3
