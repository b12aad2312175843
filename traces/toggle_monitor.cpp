#include "traces/toggle_monitor.h"

namespace dctsim {

ToggleMonitor::ToggleMonitor(const std::vector<Probe>& probes) {
  for (const Probe& probe : probes) {
    watches_.push_back({probe.word, probe.bit, low_mask(probe.format.width)});
  }
}

void ToggleMonitor::sample() {
  for (Watch& watch : watches_) {
    const std::uint64_t value = watch.word != nullptr ? *watch.word : std::int64_t{*watch.bit};
    watch.toggles += __builtin_popcountll((value ^ watch.last) & watch.mask);
    watch.last = value;
  }
}

Toggles ToggleMonitor::toggles() const {
  Toggles counts;
  for (const Watch& watch : watches_) {
    counts.push_back(watch.toggles);
  }
  return counts;
}

}  // namespace dctsim
