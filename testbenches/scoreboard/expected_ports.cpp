#include "testbenches/scoreboard/expected_ports.h"

namespace dctsim {

void ExpectedPorts::step(bool is_reset, bool is_valid, const Words& beat) {
  ++cycle_;
  valid = !due_cycles_.empty() && due_cycles_.front() <= cycle_;
  if (valid) {
    const Words due = products_.take_expected();
    std::copy(due.begin(), due.end(), words.begin());
    due_cycles_.pop_front();
  }
  if (is_reset) {
    products_.reset();
    due_cycles_.clear();
    beats_in_block_ = 0;
  } else if (is_valid) {
    products_.accept_beat(beat);
    beats_in_block_ = (beats_in_block_ + 1) % design_.contract.beats_per_block();
    for (int result = 0; beats_in_block_ == 0 && result < design_.contract.results_per_block;
         ++result) {
      due_cycles_.push_back(cycle_ + design_.contract.response_cycles + result);
    }
  }
}

}  // namespace dctsim
