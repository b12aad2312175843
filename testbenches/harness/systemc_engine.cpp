#include "testbenches/harness/systemc_engine.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "models/rtl/circuit.h"
#include "models/rtl/kernel.h"
#include "models/support/fail.h"
#include "testbenches/scoreboard/expected_ports.h"
#include "traces/toggle_monitor.h"

namespace dctsim {
namespace {

/// What shows why a register is late: the nets that it reads within a cycle, and then itself.
std::vector<std::string> late_signals(const Netlist& netlist, NetId cell) {
  std::vector<std::string> paths = {"bench.cycle", "core." + netlist.clock, "core.late"};
  for (const NetId net : fan_in(netlist, cell)) {
    paths.push_back("core." + netlist[net].path());
  }
  const std::string own = "core." + netlist[cell].path();
  paths.insert(paths.end(), {own, own + "_late"});
  return paths;
}

}  // namespace

/// Drives the inputs just after each rising edge, and samples at each falling edge.
class SystemCEngine::Bench : public sc_core::sc_module {
 public:
  SC_HAS_PROCESS(Bench);
  Bench(const sc_core::sc_module_name& name, const Netlist& netlist, Picoseconds period,
        const WaveformRequest& request, const Architecture* design)
      : sc_module(name),
        request_(request),
        high_(as_sc_time(period / 2)),
        low_(as_sc_time(period - period / 2)),
        circuit_("core", netlist, true, request.has_delays ? &design->target.timing : nullptr,
                 period) {
    SC_METHOD(make_edge);
    sensitive << edge_due_;
    dont_initialize();
    SC_METHOD(drive);
    sensitive << circuit_.clock.posedge_event();
    dont_initialize();
    if (request.is_wanted() && design != nullptr && !design->contract.can_stall()) {
      expected_.emplace(*design);
      SC_METHOD(compare);
      sensitive << expectation_moved_ << circuit_.outputs.flags[0];
      for (const auto& word : circuit_.outputs.words) {
        sensitive << word;
      }
    }
  }

  /// The clock starts high, so this cycle has only a falling edge; reset is sampled at its end.
  void run_reset_cycle() {
    edge_due_.notify(high_);
    start_kernel(high_ + low_);
  }

  void run_cycles(const Batch& inputs, Batch& outputs, int from, int end) {
    inputs_ = &inputs;
    outputs_ = &outputs;
    next_ = from;
    end_ = end;
    edge_due_.notify(sc_core::SC_ZERO_TIME);
    start_kernel(sc_core::sc_time::from_value((high_ + low_).value() * (end - from)));
  }

  void skip(std::uint64_t cycles) {
    cycle_ += static_cast<std::int64_t>(cycles);
    start_kernel(sc_core::sc_time::from_value((high_ + low_).value() * cycles));
  }

  bool has_seen_mismatch() const { return has_seen_mismatch_; }
  const Lateness& lateness() const { return lateness_; }

  /// Each output of a core is followed by what it should be.
  std::vector<Probe> probes() const {
    std::vector<Probe> all = {{"bench.cycle", {48, true}, &cycle_, nullptr}};
    int output = 0;
    for (const Probe& probe : circuit_.probes("core")) {
      all.push_back(probe);
      if (expected_ && probe.path == "core.out_valid") {
        all.push_back({probe.path + "_expected", {}, nullptr, &expected_->valid});
      } else if (expected_ && probe.path == "core.y" + std::to_string(output)) {
        all.push_back(
            {probe.path + "_expected", probe.format, &expected_->words[output++], nullptr});
      }
    }
    if (expected_) {
      all.push_back({"core.mismatch", {}, nullptr, &mismatch_});
    }
    return all;
  }

  Toggles toggles() const { return monitor_.toggles(); }

 private:
  void start_of_simulation() override { monitor_ = ToggleMonitor(circuit_.nets().all_probes()); }

  void make_edge() {
    const bool rises = !circuit_.clock.read();
    circuit_.clock.write(rises);
    if (rises) {
      edge_due_.notify(high_);
      return;
    }
    if (next_ < end_) {
      sample();
    }
    if (++next_ < end_) {
      edge_due_.notify(low_);
    }
  }

  void drive() {
    ++cycle_;
    circuit_.set_reset(inputs_->is_reset(next_));
    auto& [flags, words] = circuit_.inputs;
    for (int flag = 0; flag < size_of(flags); ++flag) {
      flags[flag].write(inputs_->flags.get(Batch::kFirstFlag + flag, next_) != 0);
    }
    for (int word = 0; word < size_of(words); ++word) {
      words[word].write(inputs_->words.get(word, next_));
    }
    if (expected_) {
      expected_->step(inputs_->is_reset(next_), inputs_->is_valid(next_),
                      inputs_->words.column(next_));
      expectation_moved_.notify(sc_core::SC_ZERO_TIME);
    }
  }

  void compare() {
    const ExpectedPorts& expected = expected_.value();
    const auto& [flags, words] = circuit_.outputs;
    mismatch_ = flags[0].read() != expected.valid;
    for (int output = 0; expected.valid && output < size_of(words); ++output) {
      mismatch_ = mismatch_ || words[output].read() != expected.words[output];
    }
  }

  void count_lateness(const TimedNets& nets) {
    const auto cycle = static_cast<std::uint64_t>(cycle_);
    const bool is_shown = cycle >= request_.first_cycle && cycle <= request_.last_cycle;
    if (is_shown && nets.latest_cell() != kNoNet && ++lateness_.edges == 1) {
      lateness_ = {1, cycle, nets.latest_cell()};
    }
  }

  void sample() {
    monitor_.sample();
    if (const TimedNets* nets = circuit_.timed_nets()) {
      count_lateness(*nets);
    }
    has_seen_mismatch_ = has_seen_mismatch_ || mismatch_;
    const auto& [flags, words] = circuit_.outputs;
    for (int flag = 0; flag < size_of(flags); ++flag) {
      outputs_->flags.set(Batch::kFirstFlag + flag, next_, flags[flag].read() ? 1 : 0);
    }
    for (int word = 0; word < size_of(words); ++word) {
      outputs_->words.set(word, next_, words[word].read());
    }
  }

  WaveformRequest request_;
  sc_core::sc_time high_;
  sc_core::sc_time low_;
  Circuit circuit_;
  ToggleMonitor monitor_;
  sc_core::sc_event edge_due_;
  std::optional<ExpectedPorts> expected_;
  sc_core::sc_event expectation_moved_;
  Lateness lateness_;
  bool mismatch_ = false;
  bool has_seen_mismatch_ = false;
  const Batch* inputs_ = nullptr;
  Batch* outputs_ = nullptr;
  int next_ = 0;
  int end_ = 0;
  std::int64_t cycle_ = -1;
};

SystemCEngine::SystemCEngine(const Design& design, Picoseconds clock_period,
                             const WaveformRequest& request)
    : SystemCEngine(design.architecture().netlist, clock_period, request, &design.architecture()) {
  design_ = design;
}

SystemCEngine::SystemCEngine(const Netlist& netlist, Picoseconds clock_period,
                             const WaveformRequest& request, const Architecture* design)
    : netlist_(netlist), clock_period_(clock_period), request_(request) {
  const Picoseconds high = clock_period / 2;
  prepare_kernel(request.is_wanted() ? 1 : std::gcd(high, clock_period - high));
  if (request.is_wanted()) {
    waveform_.emplace(request);
  }
  bench_ = std::make_unique<Bench>(sc_core::sc_gen_unique_name("bench"), netlist, clock_period,
                                   request, design);
}

SystemCEngine::~SystemCEngine() = default;

/// Only the first call does anything.
void SystemCEngine::reset() {
  if (std::exchange(is_reset_, true)) {
    return;
  }
  if (sc_core::sc_get_status() == sc_core::SC_ELABORATION) {
    start_kernel(sc_core::SC_ZERO_TIME);
  }
  if (waveform_ && request_.first_cycle == 0) {
    waveform_->start(bench_->probes(), clock_period_);
  }
  bench_->run_reset_cycle();
}

void SystemCEngine::run(const Batch& inputs, Batch& outputs) {
  outputs.cycles = inputs.cycles;
  run_part(inputs, outputs, 0, inputs.cycles);
}

void SystemCEngine::skip(std::uint64_t cycles) {
  if (static_cast<double>(cycles_ + cycles) * static_cast<double>(clock_period_) > 9e18) {
    fail("cycle {} is too late for a waveform's time in ps; use a shorter --clock-ns",
         cycles_ + cycles);
  }
  reset();
  if (cycles > 0) {
    bench_->skip(cycles);
    cycles_ += cycles;
  }
}

void SystemCEngine::run_part(const Batch& inputs, Batch& outputs, int from, int end) {
  reset();
  for (int done = from; done < end;) {
    if (waveform_ && cycles_ == request_.first_cycle && !waveform_->has_started()) {
      waveform_->start(bench_->probes(), clock_period_);
    }
    // Pause where the waveform starts or stops.
    std::uint64_t count = end - done;
    for (const std::uint64_t border : {request_.first_cycle, request_.last_cycle + 1}) {
      count = border > cycles_ ? std::min(count, border - cycles_) : count;
    }
    bench_->run_cycles(inputs, outputs, done, done + static_cast<int>(count));
    done += static_cast<int>(count);
    cycles_ += count;
    if (waveform_ && cycles_ > request_.last_cycle) {
      waveform_->stop();
    }
  }
}

Toggles SystemCEngine::toggles() const {
  return bench_->toggles();
}

void SystemCEngine::commit_waveform(RunResult& run) {
  const std::optional<Mismatch>& mismatch = run.verdict.first_mismatch;
  if (bench_->has_seen_mismatch() && !mismatch) {
    throw std::logic_error("the waveform has a mismatch that the run has not");
  }
  const Lateness& lateness = bench_->lateness();
  run.lateness = request_.has_delays ? std::optional(lateness) : std::nullopt;
  if (waveform_ && lateness.edges > 0 && !mismatch) {
    waveform_->commit(run.cycles, lateness.first_cycle,
                      late_signals(netlist_, lateness.first_cell));
  } else if (waveform_) {
    waveform_->commit(run.cycles, mismatch ? std::optional(mismatch->cycle) : std::nullopt);
  }
}

}  // namespace dctsim
