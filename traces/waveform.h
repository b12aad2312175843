#pragma once

#include <optional>
#include <vector>

#include "models/rtl/probe.h"
#include "models/support/output_file.h"
#include "traces/gtkwave.h"
#include "traces/waveform_request.h"

namespace dctsim {

/// A VCD file, written by SystemC over one stretch of a simulation, and its GTKWave layout.
class Waveform {
 public:
  explicit Waveform(const WaveformRequest& request);
  Waveform(const Waveform&) = delete;
  Waveform& operator=(const Waveform&) = delete;
  ~Waveform();

  /// Starts recording at the present simulated time.
  void start(std::vector<Probe> probes, Picoseconds clock_period);
  void stop();

  bool has_started() const { return !probes_.empty(); }

  /// Stops, and puts both files in place. `cycles` is the length of the run. The layout opens
  /// on `marked_cycle`, if the waveform has it, with the signals of `first_paths` on top.
  void commit(std::uint64_t cycles, std::optional<std::uint64_t> marked_cycle = std::nullopt,
              const std::vector<std::string>& first_paths = {});

 private:
  const std::string& recording_path() const;
  void check_complete() const;
  void stamp_initial_values() const;

  WaveformRequest request_;
  OutputFile vcd_;
  std::optional<OutputFile> layout_;
  /// SystemC cannot write to a pipe or a device, so for those it records here first.
  std::optional<OutputFile> scratch_;
  std::vector<Probe> probes_;
  FirstView view_;
  Picoseconds stop_time_ = 0;
  sc_core::sc_trace_file* file_ = nullptr;
};

}  // namespace dctsim
