#include "traces/toggle_monitor.h"

namespace dctsim {

ToggleMonitor::ToggleMonitor(const std::vector<Probe>& probes) {
  for (const Probe& probe : probes) {
    watches_.push_back({probe.word, probe.bit, low_mask(probe.format.width), probe.is_clock});
  }
}

void ToggleMonitor::sample() {
  for (Watch& watch : watches_) {
    const std::uint64_t value = watch.word != nullptr ? *watch.word : std::int64_t{*watch.bit};
    watch.toggles += count_ones((value ^ watch.last) & watch.mask);
    watch.last = watch.is_clock ? 0 : value;
  }
}

Toggles ToggleMonitor::toggles() const {
  Toggles counts;
  for (const Watch& watch : watches_) {
    counts.push_back(watch.is_clock ? 2 * watch.toggles : watch.toggles);
  }
  return counts;
}

}  // namespace dctsim
