#include "tlm/board/core_driver.h"

#include <algorithm>
#include <utility>

#include "models/engines/fast_engine.h"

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
      core_("core", design_.netlist, false),
      stand_in_inputs_({Lane::k64, 1}, design_.netlist.inputs),
      stand_in_outputs_({Lane::k64, 1}, design_.netlist.outputs),
      blanking_(contract_.least_blanking),
      quality_port_(contract_.usual_quality_port) {
  // State starts at 0, which is a bare core's reset value. AXI4-Stream needs the reset itself.
  is_resetting_ = contract_.can_stall();
  SC_METHOD(advance);
  sensitive << edge_due_;
  dont_initialize();
}

void CoreDriver::configure(const HilOptions& options) {
  blanking_ = options.blanking.value_or(blanking_);
  quality_port_ = options.quality_port.empty() ? quality_port_ : options.quality_port;
  if (options.is_trial && contract_.can_stall()) {
    stand_in_ = make_fast_engine(design_.netlist, {Lane::k64, 1});
    stand_in_inputs_.cycles = 1;
  }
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
  // A sensor's line has no pauses, so its clock must wait for the next byte.
  if (outputs.room() > 0 && (has_work() || !contract_.has_sensor())) {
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
  if (is_running_ && !is_clock_high_) {
    raise_clock();
    schedule_edge(high_);
    return;
  }
  if (is_running_) {
    is_clock_high_ = false;
    core_.clock.write(false);
    if (!stand_in_) {
      monitor_.sample();
    }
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

void CoreDriver::raise_clock() {
  is_clock_high_ = true;
  if (stand_in_) {
    stand_in_->run(stand_in_inputs_, stand_in_outputs_);
  } else {
    core_.clock.write(true);
  }
  // A handshake counts at the rising edge, so its ports are read just before it.
  if (contract_.can_stall()) {
    collect_outputs();
    if (offers_beat_ && (contract_.has_sensor() || is_high(axi::kInReady))) {
      take_beat();
    }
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
  // A sensor's frame would be dropped if it came before the last file has ended.
  const bool must_wait =
      idle_due_ > 0 || is_resetting_ || (contract_.has_sensor() && blocks_owed_ > 0);
  offers_beat_ = (inputs.level() > 0 || !samples_.empty()) && !must_wait;
  idle_due_ = std::max(0, idle_due_ - 1);
  stand_in_inputs_.flags.fill(Batch::kReset, 0, 1, is_resetting_ ? 1 : 0);
  core_.set_reset(std::exchange(is_resetting_, false));
  if (offers_beat_ && samples_.empty()) {
    const std::int64_t* words = inputs.pop();
    samples_.assign(words, words + design_.inputs());
    ++vectors_in_;
  }
  for (int lane = 0; offers_beat_ && lane < contract_.lanes; ++lane) {
    set_word(lane, samples_[lane]);
  }
  if (offers_beat_ && !quality_port_.empty()) {
    set_word(contract_.lanes, quality_port_.front());
  }
  if (contract_.can_stall()) {
    present_flags();
    return;
  }
  core_.inputs.flags[0].write(offers_beat_);
  if (offers_beat_) {
    take_beat();
  }
}

void CoreDriver::present_flags() {
  set_flag(contract_.in_valid(), offers_beat_);
  set_flag(axi::kInFirst, beats_in_block_ == 0);
  set_flag(axi::kInLast, (beats_in_block_ + 1) % beats_in_line() == 0);
  set_flag(sensor::kFrameSync, offers_beat_ || beats_in_block_ > 0);
  set_flag(axi::kOutReady, true);
}

int CoreDriver::beats_in_line() const {
  return contract_.frame ? contract_.frame->width * contract_.words_per_sample
                         : contract_.beats_per_block();
}

void CoreDriver::take_beat() {
  samples_.erase(samples_.begin(), samples_.begin() + contract_.lanes);
  if (++beats_in_block_ % beats_in_line() == 0) {
    idle_due_ = blanking_.cycles;
  }
  if (beats_in_block_ == contract_.words_per_unit() / contract_.lanes) {
    samples_.clear();
    beats_in_block_ = 0;
    ++blocks_owed_;
    if (!quality_port_.empty()) {
      std::rotate(quality_port_.begin(), quality_port_.begin() + 1, quality_port_.end());
    }
    idle_due_ += contract_.pause_cycles + blanking_.lines * (beats_in_line() + blanking_.cycles);
  }
}

void CoreDriver::collect_outputs() {
  if (!is_high(contract_.out_valid())) {
    return;
  }
  std::int64_t* words = outputs.push();
  for (int output = 0; output < size_of(core_.outputs.words); ++output) {
    words[output] =
        stand_in_ ? stand_in_outputs_.words.get(output, 0) : core_.outputs.words[output].read();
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

void CoreDriver::set_word(int input_word, std::int64_t value) {
  if (stand_in_) {
    stand_in_inputs_.words.fill(input_word, 0, 1, value);
  } else {
    core_.inputs.words[input_word].write(value);
  }
}

/// A design need not have every optional port of its protocol.
void CoreDriver::set_flag(const char* input_flag, bool level) {
  const int place = design_.netlist.flag_index(design_.netlist.inputs, input_flag);
  if (place >= 0 && stand_in_) {
    stand_in_inputs_.flags.fill(Batch::kFirstFlag + place, 0, 1, level ? 1 : 0);
  } else if (place >= 0) {
    core_.inputs.flags[place].write(level);
  }
}

bool CoreDriver::is_high(const char* output_flag) const {
  const int place = design_.netlist.flag_index(design_.netlist.outputs, output_flag);
  return stand_in_ ? stand_in_outputs_.flags.get(Batch::kFirstFlag + place, 0) != 0
                   : core_.outputs.flags[place].read();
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
