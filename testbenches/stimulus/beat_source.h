#pragma once

#include "testbenches/stimulus/stimulus.h"

namespace dctsim {

/// What one handshake of a stream carries.
struct Beat {
  Words words;
  bool is_last = false;
  /// The first pixel of a frame.
  bool is_first = false;
  /// A sensor's byte beyond the frame that the design takes.
  bool is_surplus = false;
  /// For the input that names an encoder's table.
  int quality_port = 0;
};

/// The beats that a sender offers, in order.
class BeatSource {
 public:
  virtual ~BeatSource() = default;

  /// Moves on to the next beat. False once there is none.
  virtual bool advance() = 0;
  virtual const Beat& beat() const = 0;
  /// The cycles that the sender leaves empty before it offers this beat. A sensor also rests after
  /// its last.
  virtual int idle_cycles() const = 0;
};

/// A vector in each beat, or for a folded design, as much of one as it has lanes.
class VectorBeats : public BeatSource {
 public:
  VectorBeats(VectorSource& source, const Architecture& design, Gap gap)
      : source_(source, design.inputs(), design.contract.lanes),
        gap_{gap.every * design.contract.beats_per_vector(), gap.cycles},
        waiting_(Lane::k64, design.contract.lanes, kAtOnce) {}

  bool advance() override {
    if (next_ == count_) {
      count_ = source_.read(waiting_, 0, kAtOnce);
      next_ = 0;
    }
    if (count_ == 0) {
      return false;
    }
    beat_.words = waiting_.column(next_++);
    idle_cycles_ = given_ > 0 && given_ % gap_.every == 0 ? gap_.cycles : 0;
    ++given_;
    return true;
  }

  const Beat& beat() const override { return beat_; }
  int idle_cycles() const override { return idle_cycles_; }

 private:
  static constexpr int kAtOnce = 256;

  LaneSource source_;
  Gap gap_;
  Stream waiting_;
  int count_ = 0;
  int next_ = 0;
  std::uint64_t given_ = 0;
  Beat beat_;
  int idle_cycles_ = 0;
};

}  // namespace dctsim
