#include "traces/waveform.h"

#include <sysc/tracing/sc_tracing_ids.h>

#include <fstream>
#include <systemc>
#include <utility>

#include "models/rtl/kernel.h"
#include "models/support/fail.h"
#include "models/support/input_file.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

/// SystemC adds this to the name that it is given.
constexpr std::string_view kExtension = ".vcd";

/// The way to the waveform from the folder that the layout is really in, should its name be a link.
std::string vcd_from_layout(const WaveformRequest& request) {
  namespace fs = std::filesystem;
  std::error_code error;
  const fs::path vcd = fs::absolute(request.vcd_path, error);
  const fs::path home = fs::canonical(request.gtkw_path(), error).parent_path();
  const fs::path way = error ? "" : fs::relative(vcd.parent_path(), home, error);
  return (way / vcd.filename()).lexically_normal();
}

}  // namespace

Waveform::Waveform(const WaveformRequest& request)
    : request_(request), vcd_(request.vcd_path, kExtension) {
  if (vcd_.draft_path().empty()) {
    scratch_.emplace(std::filesystem::temp_directory_path() / "dctsim.vcd", kExtension);
  } else {
    layout_.emplace(request.gtkw_path());
  }
}

Waveform::~Waveform() {
  // A run that fails before its first cycle leaves an empty trace, which is no second error.
  sc_core::sc_report_handler::set_actions(sc_core::SC_ID_TRACING_CLOSE_EMPTY_FILE_,
                                          sc_core::SC_DO_NOTHING);
  stop();
}

const std::string& Waveform::recording_path() const {
  return scratch_ ? scratch_->draft_path() : vcd_.draft_path();
}

void Waveform::start(std::vector<Probe> probes, Picoseconds clock_period) {
  probes_ = std::move(probes);
  view_ = {simulated_time(), clock_period, request_.has_delays};
  const std::string& path = recording_path();
  file_ =
      sc_core::sc_create_vcd_trace_file(path.substr(0, path.size() - kExtension.size()).c_str());
  file_->set_time_unit(1, sc_core::SC_PS);
  for (const Probe& probe : probes_) {
    probe.trace(file_);
  }
}

void Waveform::stop() {
  if (file_ != nullptr) {
    stop_time_ = simulated_time();
    sc_core::sc_close_vcd_trace_file(std::exchange(file_, nullptr));
  }
}

void Waveform::commit(std::uint64_t cycles, std::optional<std::uint64_t> marked_cycle,
                      const std::vector<std::string>& first_paths) {
  if (!has_started()) {
    request_.require_within(std::min(cycles, request_.first_cycle));
  }
  stop();
  check_complete();
  stamp_initial_values();
  if (scratch_) {
    InputFile recording(recording_path());
    for (std::string chunk; recording.append_to(chunk, 1 << 16); chunk.clear()) {
      vcd_.write(chunk);
    }
    vcd_.commit();
    return;
  }
  if (marked_cycle && *marked_cycle >= request_.first_cycle &&
      *marked_cycle <= request_.last_cycle) {
    view_.marker = static_cast<Picoseconds>(*marked_cycle + 1) * view_.clock_period;
  }
  view_.first_paths = first_paths;
  layout_->write(gtkwave_layout(vcd_from_layout(request_), probes_, view_));
  vcd_.commit();
  layout_->commit();
}

/// SystemC ignores write errors, but a whole file ends with the time at which it was closed.
void Waveform::check_complete() const {
  const std::string ending = fmt::format("#{}\n", stop_time_);
  std::ifstream file(recording_path(), std::ios::binary);
  std::string found(ending.size(), '\0');
  file.seekg(-static_cast<std::streamoff>(ending.size()), std::ios::end);
  file.read(found.data(), static_cast<std::streamsize>(found.size()));
  if (found != ending) {
    fail("cannot write {}: the disk is full, or the file is over a size limit",
         printable(request_.vcd_path));
  }
}

/// SystemC gives the time of the first values only in a comment, so viewers would draw them from
/// time 0. This writes the time over that comment.
void Waveform::stamp_initial_values() const {
  std::fstream file(recording_path(), std::ios::in | std::ios::out | std::ios::binary);
  std::string line;
  while (std::getline(file, line) && !starts_with(line, "$enddefinitions")) {
  }
  const std::streamoff from = file.tellg();
  std::streamoff to = from;
  while (std::getline(file, line) && line != "$dumpvars") {
    to = file.tellg();
  }
  const std::string stamp = fmt::format("\n#{}\n", view_.start);
  const std::string filler = "$comment initial values";
  const std::streamoff room = to - from - size_of(stamp) - size_of(filler);
  file.seekp(from);
  file << filler << fmt::format("{:>{}}", "$end", room) << stamp << std::flush;
  if (!file) {
    fail("cannot write {}", printable(request_.vcd_path));
  }
}

}  // namespace dctsim
