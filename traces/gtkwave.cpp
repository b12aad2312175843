#include "traces/gtkwave.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "models/support/text.h"

namespace dctsim {
namespace {

// GTKWave's trace flags.
constexpr std::uint64_t kDecimal = 0x4;
constexpr std::uint64_t kBinary = 0x8;
constexpr std::uint64_t kRightJustified = 0x20;
constexpr std::uint64_t kBlank = 0x200;
constexpr std::uint64_t kSignedDecimal = 0x400;
constexpr std::uint64_t kGroupBegin = 0x800000;
constexpr std::uint64_t kGroupEnd = 0x1000000;
constexpr std::uint64_t kFixedPoint = 0x40000000;

std::string scope_of(const Probe& probe) {
  return probe.path.substr(0, probe.path.rfind('.'));
}

std::string trace_lines(const Probe& probe) {
  const Format& format = probe.format;
  if (format.width == 1) {
    return fmt::format("@{:x}\nSystemC.{}\n", kRightJustified | kBinary, probe.path);
  }
  const bool has_fraction = format.frac_bits > 0;
  const std::uint64_t flags = kRightJustified | (format.is_signed ? kSignedDecimal : kDecimal) |
                              (has_fraction ? kFixedPoint : 0);
  return fmt::format("@{:x}\n{}SystemC.{}[{}:0]\n", flags,
                     has_fraction ? fmt::format("[fpshift_count] {}\n", format.frac_bits) : "",
                     probe.path, format.width - 1);
}

std::string group_lines(const std::string& title, const std::string& traces) {
  return fmt::format("@{0:x}\n-{1}\n{2}@{3:x}\n-{1}\n", kGroupBegin | kBlank, title, traces,
                     kGroupEnd | kBlank);
}

/// GTKWave looks for the waveform beside the save file only if that names both. It follows the way
/// from one folder to the other, and ignores the save file's own name. It takes what is between the
/// outer quotes as it stands, up to a line break; `./` keeps it from seeing a drive letter.
std::string file_lines(const std::string& vcd_path) {
  return fmt::format("[dumpfile] \"./{}\"\n[savefile] \"./layout.gtkw\"\n",
                     replaced(replaced(vcd_path, "\n", "?"), "\r", "?"));
}

}  // namespace

std::string gtkwave_layout(const std::string& vcd_path, const std::vector<Probe>& probes,
                           const FirstView& view) {
  // At this zoom a cycle is about 60 pixels wide, or with delays 200.
  const double zoom =
      -std::log2((view.has_delays ? 1 : 3.3) * static_cast<double>(view.clock_period));
  const Picoseconds lead = (view.has_delays ? 2 : 8) * view.clock_period;
  std::string text = file_lines(vcd_path);
  text += fmt::format(
      "[timestart] {}\n[size] 1400 900\n*{:.3f} {}\n[sst_expanded] 0\n"
      "[signals_width] 220\n",
      std::max(view.start, view.marker - lead), zoom, view.marker);

  std::string first;
  for (const std::string& path : view.first_paths) {
    for (const Probe& probe : probes) {
      first += probe.path == path ? trace_lines(probe) : "";
    }
  }
  text += first.empty() ? "" : group_lines("at the marker", first);

  std::vector<std::string> scopes;
  for (const Probe& probe : probes) {
    if (std::find(scopes.begin(), scopes.end(), scope_of(probe)) == scopes.end()) {
      scopes.push_back(scope_of(probe));
    }
  }
  for (const std::string& scope : scopes) {
    std::string traces;
    for (const Probe& probe : probes) {
      traces += scope_of(probe) == scope ? trace_lines(probe) : "";
    }
    text += group_lines(scope, traces);
  }
  return text;
}

}  // namespace dctsim
