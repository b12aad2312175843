#include "tlm/host/platform.h"

#include <fmt/core.h>

#include "models/rtl/kernel.h"
#include "models/support/text.h"
#include "tlm/board/backplane.h"

namespace dctsim::bee3 {

Platform::Platform(const Design& design, const HilOptions& options, double clock_ns,
                   const WaveformRequest& request, const Binder& bind)
    : design_(design),
      options_(options),
      model_(link_model(options)),
      request_(request),
      host_("host", design.architecture(), options, model_),
      link_("link", model_, options),
      bridge_("bridge", options.fpgas),
      board_("board", design, {options.fpgas, options.fifo_depth, clock_ns}) {
  const Binder directly = [](Initiator& from, tlm::tlm_target_socket<>& to) {
    from.socket.bind(to);
  };
  const Binder& connect = bind ? bind : directly;
  connect(host_.to_link, link_.socket);
  connect(link_.to_bridge, bridge_.socket);
  connect(bridge_.to_board, board_.socket);
  for (int fpga = 0; fpga < options.fpgas; ++fpga) {
    board_.backplane().driver(fpga).configure(options);
  }
  if (request.is_wanted()) {
    waveform_.emplace(request);
    board_.backplane().driver(0).before_cycle = [this](std::uint64_t cycle) {
      follow_window(cycle);
    };
  }
  run_kernel(0);
  if (waveform_) {
    follow_window(0);
  }
}

void Platform::follow_window(std::uint64_t cycle) {
  if (cycle == request_.first_cycle && !waveform_->has_started()) {
    waveform_->start(probes(), board_.backplane().clock_period());
  }
  if (cycle > request_.last_cycle) {
    waveform_->stop();
  }
}

std::vector<Probe> Platform::probes() const {
  std::vector<Probe> all;
  for (int fpga = 0; fpga < options_.fpgas; ++fpga) {
    for (const std::vector<Probe>& some :
         {host_.channel(fpga).probes("host." + fpga_name(fpga)),
          board_.backplane().driver(fpga).probes(fpga_name(fpga))}) {
      all.insert(all.end(), some.begin(), some.end());
    }
  }
  return all;
}

bool Platform::stream(const Traffic& traffic) {
  host_.stream(traffic);
  return !host_.dead_fpga();
}

void Platform::commit_waveform() {
  if (waveform_) {
    // The last changes reach the file only once time moves on.
    run_kernel(board_.backplane().clock_period());
    waveform_->commit(board_.backplane().driver(0).cycles());
  }
}

std::uint64_t Platform::core_cycles() const {
  std::uint64_t cycles = 0;
  for (int fpga = 0; fpga < options_.fpgas; ++fpga) {
    cycles += board_.backplane().driver(fpga).cycles();
  }
  return cycles;
}

Toggles Platform::toggles() const {
  Toggles sum(design_.architecture().netlist.size());
  for (int fpga = 0; fpga < options_.fpgas; ++fpga) {
    const Toggles own = board_.backplane().driver(fpga).toggles();
    std::transform(sum.begin(), sum.end(), own.begin(), sum.begin(), std::plus());
  }
  return sum;
}

LinkReport Platform::report() const {
  LinkReport report{options_, model_.description, sc_core::sc_time_stamp().to_seconds()};
  report.options.link = model_.name;
  double vectors = 0;
  for (int fpga = 0; fpga < options_.fpgas; ++fpga) {
    const CoreDriver& driver = board_.backplane().driver(fpga);
    vectors += static_cast<double>(driver.vectors_in());
    report.input_high_water = std::max(report.input_high_water, driver.inputs.high_water());
    report.output_high_water = std::max(report.output_high_water, driver.outputs.high_water());
    report.frames += host_.channel(fpga).frames();
    report.retries += host_.channel(fpga).retries();
  }
  report.median_latency_s = as_sc_time(host_.latencies().median()).to_seconds();
  report.worst_latency_s = as_sc_time(host_.latencies().worst()).to_seconds();
  report.bottleneck = "none";
  if (report.seconds > 0) {
    const double period_s = as_sc_time(board_.backplane().clock_period()).to_seconds();
    // A frame's last vector may be short, and a sensor's vectors are of bytes.
    const Architecture& design = design_.architecture();
    const double filling = 1.0 * design.contract.samples_per_unit() /
                           (WordLayout(design).vectors_per_block * design.inputs());
    report.vectors_per_s = filling * vectors / report.seconds;
    report.link_utilisation = link_.busiest_wire().to_seconds() / report.seconds;
    report.core_utilisation = report.vectors_per_s * design.contract.beats_per_vector() *
                              design.contract.words_per_sample * period_s / options_.fpgas;
    add_time_shares(report);
  }
  if (const auto dead = host_.dead_fpga()) {
    report.failure = fmt::format(
        "time-out on the {} link: FPGA {} did not answer a frame in {} attempts", model_.name,
        static_cast<char>('A' + *dead), with_commas(Channel::kMostAttempts));
  }
  return report;
}

void Platform::add_time_shares(LinkReport& report) const {
  std::map<std::string, double>& shares = report.time_shares;
  shares["link rate"] = link_.wire_time().to_seconds();
  shares["link latency"] = link_.flight_time().to_seconds();
  shares["core"] = 1e-12 * static_cast<double>(core_cycles() * board_.backplane().clock_period());
  for (int fpga = 0; fpga < options_.fpgas; ++fpga) {
    shares["time-outs"] += host_.channel(fpga).time_timed_out().to_seconds();
  }
  double total = 0;
  double largest = 0;
  for (const auto& [cause, seconds] : shares) {
    total += seconds;
    report.bottleneck = seconds > largest ? cause : report.bottleneck;
    largest = std::max(largest, seconds);
  }
  for (auto& [cause, share] : shares) {
    share /= total;
  }
}

}  // namespace dctsim::bee3
