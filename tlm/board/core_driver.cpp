#include "tlm/board/core_driver.h"

#include <utility>

namespace dctsim::bee3 {

CoreDriver::CoreDriver(const sc_core::sc_module_name& name, const Design& design, int fifo_depth,
                       Picoseconds clock_period)
    : sc_module(name),
      inputs(fifo_depth, design.architecture().inputs()),
      outputs(fifo_depth, size_of(WordLayout(design.architecture()).results)),
      design_(design.architecture()),
      contract_(design_.contract),
      layout_(design_),
      low_(clock_period - clock_period / 2),
      high_(clock_period / 2),
      core_("core", design_.netlist, false) {
  // State starts at 0, which is a bare core's reset value. AXI4-Stream needs the reset itself.
  is_resetting_ = contract_.can_stall();
  SC_METHOD(advance);
  sensitive << edge_due_;
  dont_initialize();
}

void CoreDriver::start_of_simulation() {
  monitor_ = ToggleMonitor(core_.nets().all_probes());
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
  samples_.clear();
  beats_in_block_ = 0;
  results_in_block_ = 0;
  blocks_owed_ = 0;
  is_resetting_ = true;
  clock(false);
}

void CoreDriver::await_stop() {
  if (is_running_) {
    wait(stopped_);
  }
}

void CoreDriver::clock(bool keep_going) {
  keeps_going_ = keep_going;
  edge_due_.notify(sc_core::SC_ZERO_TIME);
  wait(stopped_);
}

/// A cycle presents inputs while the clock is low, rises, and collects outputs as it falls.
void CoreDriver::advance() {
  if (deltas_left_ > 0) {
    --deltas_left_;
    edge_due_.notify(sc_core::SC_ZERO_TIME);
    return;
  }
  if (is_running_ && !core_.clock.read()) {
    // A handshake counts at the rising edge, so its ports are read just before it.
    if (contract_.can_stall()) {
      collect_outputs();
      if (core_.inputs.flags[0].read() && is_high(axi::kInReady)) {
        take_beat();
      }
    }
    core_.clock.write(true);
    schedule_edge(high_);
    return;
  }
  if (is_running_) {
    core_.clock.write(false);
    monitor_.sample();
    ++cycles_;
    if (!contract_.can_stall()) {
      collect_outputs();
    }
  }
  is_stalled_ = has_work() && outputs.room() == 0;
  is_running_ = !is_running_ || (keeps_going_ && has_work() && !is_stalled_);
  if (is_running_) {
    present_inputs();
    schedule_edge(low_);
  } else {
    core_.inputs.flags[0].write(false);
    stopped_.notify(sc_core::SC_ZERO_TIME);
  }
}

/// A half period that rounds to no time lasts until the logic has settled.
void CoreDriver::schedule_edge(Picoseconds half_period) {
  const sc_core::sc_time delay = rounder_.round(half_period);
  deltas_left_ = delay == sc_core::SC_ZERO_TIME ? core_.settling_deltas() : 0;
  edge_due_.notify(delay);
}

void CoreDriver::present_inputs() {
  if (before_cycle) {
    before_cycle(cycles_);
  }
  const bool has_beat =
      (inputs.level() > 0 || !samples_.empty()) && idle_due_ == 0 && !is_resetting_;
  idle_due_ = std::max(0, idle_due_ - 1);
  core_.set_reset(std::exchange(is_resetting_, false));
  core_.inputs.flags[0].write(has_beat);
  if (has_beat && samples_.empty()) {
    const std::int64_t* words = inputs.pop();
    samples_.assign(words, words + design_.inputs());
    ++vectors_in_;
  }
  for (int lane = 0; has_beat && lane < contract_.lanes; ++lane) {
    core_.inputs.words[lane].write(samples_[lane]);
  }
  if (contract_.can_stall()) {
    const int beats_in_line =
        contract_.frame ? contract_.frame->width : contract_.beats_per_block();
    set_flag(axi::kInFirst, beats_in_block_ == 0);
    set_flag(axi::kInLast, (beats_in_block_ + 1) % beats_in_line == 0);
    set_flag(axi::kOutReady, true);
  } else if (has_beat) {
    take_beat();
  }
}

void CoreDriver::take_beat() {
  samples_.erase(samples_.begin(), samples_.begin() + contract_.lanes);
  if (++beats_in_block_ == layout_.vectors_per_block * contract_.beats_per_vector()) {
    beats_in_block_ = 0;
    ++blocks_owed_;
    idle_due_ = contract_.pause_cycles;
  }
}

void CoreDriver::collect_outputs() {
  if (!is_high(contract_.out_valid())) {
    return;
  }
  std::int64_t* words = outputs.push();
  for (int output = 0; output < size_of(core_.outputs.words); ++output) {
    words[output] = core_.outputs.words[output].read();
  }
  if (contract_.gives_files) {
    words[1] = is_high(axi::kOutLast) ? 1 : 0;
  }
  ++results_out_;
  if (layout_.ends_block(words, ++results_in_block_)) {
    results_in_block_ = 0;
    --blocks_owed_;
  }
}

/// A design need not have every optional port of its protocol.
void CoreDriver::set_flag(const char* input_flag, bool level) {
  if (const int place = design_.netlist.flag_index(design_.netlist.inputs, input_flag);
      place >= 0) {
    core_.inputs.flags[place].write(level);
  }
}

bool CoreDriver::is_high(const char* output_flag) const {
  return core_.outputs.flags[design_.netlist.flag_index(design_.netlist.outputs, output_flag)]
      .read();
}

std::vector<Probe> CoreDriver::probes(const std::string& scope) const {
  constexpr Format kLevel{18, true};
  std::vector<Probe> all = {
      {scope + ".cycle", {48, true}, &cycles_, nullptr},
      {scope + ".running", {}, nullptr, &is_running_},
      {scope + ".stalled", {}, nullptr, &is_stalled_},
      {scope + ".input_level", kLevel, &inputs.level(), nullptr},
      {scope + ".output_level", kLevel, &outputs.level(), nullptr},
  };
  const std::vector<Probe> nets = core_.probes(scope + ".core");
  all.insert(all.end(), nets.begin(), nets.end());
  return all;
}

}  // namespace dctsim::bee3
