#include "models/blocks/control/counter.h"
#include "models/blocks/jpeg/parts.h"

namespace dctsim::jpeg {
namespace {

/// Counts a frame's steps: in one register, or where the ends of lines matter, in columns and
/// lines. It stays at 0 for the first pixel, so it is 2 behind the number of the step being made.
class StepCount {
 public:
  StepCount(Builder& builder, const EncoderPlan& plan, int last_step, const Signal& is_open,
            const Signal& steps) {
    if (!plan.counts_lines()) {
      period_ = last_step;
      low_ = builder.reg("count", count_format(last_step));
      builder.drive(low_, choose(is_open, builder.named("next_count", low_ + steps), 0));
      return;
    }
    period_ = plan.padded().width;
    low_ = builder.reg("column", count_format(period_));
    line_ = builder.reg("line", count_format(last_step / period_ + 1));
    const Signal wraps = builder.named("wraps", steps & has_reached(low_, period_ - 1));
    const Signal counts_on = is_open & ~wraps;
    builder.drive(low_, choose(counts_on, builder.named("next_column", low_ + steps), 0));
    builder.drive(line_, choose(is_open, builder.named("next_line", line_ + wraps), 0));
  }

  /// First high at this step, counted from 1.
  Signal reaches(int step) const {
    const Signal is_in_line = has_reached(line_, (step - 2) / period_);
    return is_in_line & has_reached(low_, (step - 2) % period_);
  }
  Signal is_at_step_of_line(int step) const { return low_ == step - 2; }

 private:
  int period_ = 0;
  Signal low_;
  Signal line_ = 0;
};

}  // namespace

FrameState add_frame_control(Builder& builder, const EncoderPlan& plan, const Inlet& inlet,
                             const Signal& has_room, const Signal& file_ends) {
  const auto scope = builder.enter("frame");
  const FrameSize padded = plan.padded();
  const int with_flush = padded.pixels() + kSide * padded.width;
  FrameState frame;
  frame.file_ends = file_ends;
  const Signal may_step = builder.reg("may_step", {}, 0);
  frame.is_open = builder.reg("open", {}, 0);
  const Signal steps = builder.wire("steps");

  const StepCount count(builder, plan, with_flush + kSettlingCycles, frame.is_open, steps);
  const auto flag_after = [&](const std::string& name, int step) {
    Signal flag = builder.reg(name);
    builder.drive(flag, frame.is_open & (flag | (steps & count.reaches(step))));
    return flag;
  };
  frame.is_whole = flag_after("whole", padded.width * plan.frame.height - plan.line_padding());
  if (padded.height > plan.frame.height) {
    frame.is_filled = flag_after("filled", padded.pixels());
  }
  frame.is_drained = flag_after("drained", with_flush);
  frame.is_settled = flag_after("settled", with_flush + kSettlingCycles) | inlet.is_cut;

  const Signal pads = plan.line_padding() > 0 ? builder.reg("pads", {}, 0) : 0;
  frame.is_ready = may_step & ~(frame.is_whole | pads);
  frame.takes = frame.is_ready & inlet.is_valid & (frame.is_open | inlet.is_first);
  if (plan.counts_lines()) {
    frame.ends_line = frame.takes & count.is_at_step_of_line(plan.frame.width);
  }
  if (!pads.constant()) {
    const Signal is_done = inlet.is_cut | (may_step & count.is_at_step_of_line(padded.width));
    builder.drive(pads, frame.ends_line | (pads & ~is_done));
  }
  frame.has_pixel = builder.named(
      "has_pixel", frame.takes | (may_step & (frame.is_whole | pads) & ~frame.is_drained));
  builder.drive(steps, frame.has_pixel | frame.is_drained);
  builder.drive(may_step, plan.is_colour() ? has_room & ~frame.has_pixel : has_room);
  builder.drive(frame.is_open, frame.takes | (frame.is_open & ~file_ends));
  frame.starts = builder.named("starts", frame.takes & ~frame.is_open);
  return frame;
}

Samples add_line_padding(Builder& builder, const EncoderPlan& plan, const FrameState& frame,
                         const Signal& pixel) {
  if (plan.line_padding() == 0) {
    return {frame.has_pixel, pixel};
  }
  const auto scope = builder.enter("frame");
  const Signal is_valid = builder.delayed("valid_q", frame.has_pixel, 0);
  if (plan.camera == PixelFormat::kRgb565) {
    return {is_valid, add_held(builder, "pixel_q", frame.takes, pixel)};
  }
  const Signal luma = add_held(builder, "luma_q", frame.takes, pixel.slice(0, 8));
  if (!plan.is_colour()) {
    return {is_valid, luma};
  }
  // Past the line's end, its last Cb and Cr take turns.
  const Signal chroma = builder.reg("chroma_q", {8});
  const Signal other = add_held(builder, "other_chroma_q", frame.has_pixel, chroma);
  builder.drive_if(frame.has_pixel, chroma, choose(frame.takes, pixel.slice(8, 8), other));
  return {is_valid, concat({chroma, luma})};
}

}  // namespace dctsim::jpeg
