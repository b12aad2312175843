#include "testbenches/harness/stream_run.h"

#include <fmt/core.h>

#include <utility>

#include "models/support/dice.h"

namespace dctsim {
namespace {

/// After the last beat that is due, the receiver stays ready so long for any that is not.
constexpr int kClosingCycles = 4;
constexpr int kNoChannel = -1;

class StreamBench {
 public:
  StreamBench(const Netlist& netlist, Engine& engine, BeatSource& source, SequenceChecker& checker,
              const StreamPlan& plan)
      : engine_(engine),
        source_(source),
        checker_(checker),
        plan_(plan),
        dice_(plan.seed),
        inputs_({Lane::k64, 1}, netlist.inputs),
        outputs_({Lane::k64, 1}, netlist.outputs),
        in_valid_(channel_of(netlist, netlist.inputs, axi::kInValid)),
        in_ready_(channel_of(netlist, netlist.outputs, axi::kInReady)),
        out_valid_(channel_of(netlist, netlist.outputs, axi::kOutValid)),
        out_ready_(channel_of(netlist, netlist.inputs, axi::kOutReady)),
        out_last_(channel_of(netlist, netlist.outputs, axi::kOutLast)),
        in_first_(channel_of(netlist, netlist.inputs, axi::kInFirst)),
        in_last_(channel_of(netlist, netlist.inputs, axi::kInLast)),
        frame_sync_(channel_of(netlist, netlist.inputs, sensor::kFrameSync)),
        overrun_(channel_of(netlist, netlist.outputs, sensor::kOverrun)) {
    inputs_.cycles = 1;
    in_valid_ = has_sensor() ? channel_of(netlist, netlist.inputs, sensor::kLineValid) : in_valid_;
  }

  RunResult run() {
    fetch_beat();
    // AXI4 lets a sender start only in the second cycle after a reset.
    idle_due_ = 1;
    while (is_busy() && !has_hung()) {
      step(plan_.stalls == 0 || !dice_.chance(plan_.stalls));
    }
    for (int cycle = 0; cycle < kClosingCycles && !is_busy() && !has_sensor(); ++cycle) {
      step(true);
    }
    result_.verdict = checker_.verdict;
    result_.toggles = engine_.toggles();
    return result_;
  }

 private:
  /// kNoChannel if the netlist has no such port.
  static int channel_of(const Netlist& netlist, const Netlist::Side& side, const char* port) {
    const int place = netlist.flag_index(side, port);
    return place < 0 ? kNoChannel : Batch::kFirstFlag + place;
  }

  bool has_sensor() const { return overrun_ != kNoChannel; }
  bool is_busy() const { return has_beat_ || idle_due_ > 0 || checker_.awaits_more(); }
  bool is_high(int output_flag) const { return *outputs_.flags.at<std::int64_t>(output_flag) != 0; }
  void set_flag(int input_flag, bool level) {
    *inputs_.flags.at<std::int64_t>(input_flag) = level ? 1 : 0;
  }

  void fetch_beat() {
    has_beat_ = source_.advance();
    beat_ = &source_.beat();
    idle_due_ = has_beat_ || has_sensor() ? source_.idle_cycles() : 0;
  }

  void step(bool is_ready) {
    const bool offers = has_beat_ && idle_due_ == 0;
    const bool sender_rests = idle_due_ > 0;
    drive(offers, is_ready);
    engine_.run(inputs_, outputs_);
    if (plan_.observer) {
      plan_.observer(inputs_, outputs_);
    }
    if (has_sensor()) {
      watch_overrun();
    }
    const bool is_taken = offers && (has_sensor() || is_high(in_ready_));
    idle_due_ = std::max(0, idle_due_ - 1);
    if (is_taken) {
      take_input();
    } else if (offers) {
      ++result_.input_waits;
      result_.waits_in_frames += beat_->is_first ? 0 : 1;
    }
    const bool has_given = watch_output(is_ready);
    ++result_.cycles;
    if (is_taken || has_given || sender_rests) {
      still_since_ = result_.cycles;
      still_cycles_ = 0;
    } else if (is_ready) {
      ++still_cycles_;
    }
  }

  void drive(bool offers, bool is_ready) {
    set_flag(in_valid_, offers);
    set_flag(out_ready_, is_ready);
    if (has_sensor()) {
      // It is high from a frame's first byte to its last.
      set_flag(frame_sync_, offers || (has_beat_ && !beat_->is_first));
    }
    if (!offers) {
      return;
    }
    for (int word = 0; word < inputs_.words.channels(); ++word) {
      *inputs_.words.at<std::int64_t>(word) =
          word < size_of(beat_->words) ? beat_->words[word] : beat_->quality_port;
    }
    if (in_first_ != kNoChannel) {
      set_flag(in_first_, beat_->is_first);
      set_flag(in_last_, beat_->is_last);
    }
  }

  void take_input() {
    if (beat_->is_first) {
      place_ = {place_.frame + 1, result_.cycles};
    }
    place_.line += std::exchange(place_.ends_line, beat_->is_last) ? 1 : 0;
    if (!beat_->is_surplus) {
      checker_.accept(*beat_);
      if (plan_.on_input) {
        plan_.on_input(*beat_);
      }
      ++result_.vectors;
      result_.input_cycles = result_.cycles;
    }
    fetch_beat();
  }

  void watch_overrun() {
    if (!is_high(overrun_) || std::exchange(place_.has_overrun, true)) {
      return;
    }
    const bool is_dropped = result_.cycles == place_.first_cycle + 1;
    checker_.expect_loss(place_.frame, is_dropped);
    ++result_.overruns;
    report(result_.cycles, sensor::kOverrun, "0",
           fmt::format(
               "1: a byte is lost in frame {}, line {}, counting from 0, {}", place_.frame,
               place_.line,
               is_dropped
                   ? "since the file before it has not ended"
                   : "and its file is cut short. Longer --blanking helps, and so do fewer bytes"));
  }

  /// Returns whether the design has made progress. A stream of beats that nobody waits for is none.
  bool watch_output(bool is_ready) {
    if (!stalled_ && !is_high(out_valid_)) {
      return false;
    }
    const bool is_awaited = checker_.awaits_more();
    std::optional<Beat> offered;
    if (is_high(out_valid_)) {
      offered = {outputs_.words.column(0), is_high(out_last_)};
    }
    const bool is_kept = offered && stalled_ && offered->words == stalled_->words &&
                         offered->is_last == stalled_->is_last;
    if (stalled_ && !is_kept) {
      report(result_.cycles, offered ? axi::kOutData : axi::kOutValid,
             "no change until the beat is taken", "a change");
    }
    const bool is_given = offered && is_ready;
    if (is_given) {
      checker_.check(*offered, result_.cycles);
      result_.tail_cycles = result_.cycles - result_.input_cycles;
      if (plan_.on_output) {
        plan_.on_output(*offered);
      }
    }
    stalled_ = is_ready ? std::nullopt : std::move(offered);
    return is_given && (is_awaited || checker_.verdict.mismatches == 0);
  }

  bool has_hung() {
    if (still_cycles_ < plan_.patience) {
      return false;
    }
    report(still_since_, checker_.awaits_more() ? axi::kOutValid : axi::kInReady, "1",
           fmt::format("0 from then until cycle {}: the design hangs", result_.cycles - 1));
    return true;
  }

  void report(std::uint64_t cycle, const char* port, const char* expected,
              const std::string& found) {
    if (checker_.verdict.count_mismatch(cycle)) {
      checker_.verdict.first_mismatch = {cycle, port, expected, found};
    }
  }

  Engine& engine_;
  BeatSource& source_;
  SequenceChecker& checker_;
  const StreamPlan& plan_;
  Dice dice_;
  Batch inputs_;
  Batch outputs_;
  /// The channels of the flags.
  int in_valid_;
  int in_ready_;
  int out_valid_;
  int out_ready_;
  int out_last_;
  int in_first_;
  int in_last_;
  int frame_sync_;
  int overrun_;

  /// Where in its frame the last beat that went in was.
  struct {
    int frame = -1;
    std::uint64_t first_cycle = 0;
    int line = 0;
    bool ends_line = false;
    bool has_overrun = false;
  } place_;
  RunResult result_;
  bool has_beat_ = false;
  const Beat* beat_ = nullptr;
  int idle_due_ = 0;
  /// The beat that the receiver has refused in the last cycle.
  std::optional<Beat> stalled_;
  /// Since when no beat has moved, and in how many of those cycles the receiver was ready.
  std::uint64_t still_since_ = 0;
  int still_cycles_ = 0;
};

}  // namespace

RunResult run_stream(const Netlist& netlist, Engine& engine, BeatSource& source,
                     SequenceChecker& checker, const StreamPlan& plan) {
  return StreamBench(netlist, engine, source, checker, plan).run();
}

}  // namespace dctsim
