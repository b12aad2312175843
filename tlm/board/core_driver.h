#pragma once

#include <deque>
#include <functional>

#include "models/design/architecture.h"
#include "models/engines/batch/engine.h"
#include "models/rtl/circuit.h"
#include "tlm/board/fifo.h"
#include "tlm/transport/hil_options.h"
#include "tlm/transport/tick_rounder.h"
#include "tlm/transport/word_layout.h"
#include "traces/toggle_monitor.h"

namespace dctsim::bee3 {

/// The FIFOs and the gated clock around a core's pins. The core has no way to stall, so its clock
/// stops instead: it ticks only while the output FIFO has room for a result. A stopped clock also
/// costs no time to simulate.
class CoreDriver : public sc_core::sc_module {
 public:
  SC_HAS_PROCESS(CoreDriver);
  CoreDriver(const sc_core::sc_module_name& name, const Design& design, int fifo_depth,
             Picoseconds clock_period);

  /// Before the first cycle.
  void configure(const HilOptions& options);

  // These four wait, so they need a thread process.
  /// Ticks until every vector has gone through, or the output FIFO is full.
  void run();
  /// Ticks once, unless the output FIFO is full.
  void step();
  /// Empties the FIFOs, and ticks once with the reset high.
  void reset();
  void await_stop();

  bool is_running() const { return is_running_; }
  bool has_work() const { return inputs.level() > 0 || !samples_.empty() || blocks_owed_ > 0; }
  std::uint64_t cycles() const { return cycles_; }
  std::uint64_t vectors_in() const { return vectors_in_; }
  std::uint64_t results_out() const { return results_out_; }
  Toggles toggles() const { return monitor_.toggles(); }

  /// The handshakes, the FIFO levels and the core's nets.
  std::vector<Probe> probes(const std::string& scope) const;

  Fifo inputs;
  Fifo outputs;
  /// Called before each cycle, with its number.
  std::function<void(std::uint64_t)> before_cycle;

 private:
  void start_of_simulation() override;
  void clock(bool keep_going);
  void advance();
  void schedule_edge(Picoseconds half_period);
  void present_inputs();
  void present_flags();
  int beats_in_line() const;
  void raise_clock();
  void take_beat();
  void collect_outputs();
  void set_word(int input_word, std::int64_t value);
  void set_flag(const char* input_flag, bool level);
  bool is_high(const char* output_flag) const;

  const Architecture& design_;
  const Contract& contract_;
  WordLayout layout_;
  Picoseconds low_;
  Picoseconds high_;
  TickRounder rounder_;
  int deltas_left_ = 0;
  Circuit core_;
  ToggleMonitor monitor_;
  /// In a trial, this runs in place of `core_`, from the same pins.
  std::unique_ptr<Engine> stand_in_;
  Batch stand_in_inputs_;
  Batch stand_in_outputs_;
  Blanking blanking_;
  /// The next frame's is the first.
  std::vector<int> quality_port_;
  sc_core::sc_event edge_due_;
  sc_core::sc_event stopped_;
  bool is_running_ = false;
  bool is_clock_high_ = false;
  bool keeps_going_ = false;
  bool is_resetting_ = false;
  bool is_stalled_ = false;
  /// What a folded core has yet to get of the latest vector.
  std::deque<std::int64_t> samples_;
  int beats_in_block_ = 0;
  bool offers_beat_ = false;
  int idle_due_ = 0;
  int results_in_block_ = 0;
  int blocks_owed_ = 0;
  std::int64_t cycles_ = 0;
  std::uint64_t vectors_in_ = 0;
  std::uint64_t results_out_ = 0;
};

}  // namespace dctsim::bee3
