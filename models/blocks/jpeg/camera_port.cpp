#include "models/blocks/control/counter.h"
#include "models/blocks/jpeg/parts.h"

namespace dctsim::jpeg {
namespace {

/// What the pins announce, a cycle before the registers behind them have the byte.
struct SyncEvents {
  Signal line_starts;
  Signal has_edge;
  Signal frame_starts;
};

struct PortState {
  Signal has_byte;
  /// The line's bytes are still wanted.
  Signal is_in_line;
  Signal has_pixel;
  Signal is_cut;
  Signal overrun;
};

/// A frame that starts before the last one's file has ended is dropped whole. One that loses a
/// byte, has a short line or meets an edge of the frame signal is cut.
void follow_frames(Builder& builder, const SyncEvents& sync, const PortState& port,
                   const FrameState& frame) {
  const auto scope = builder.enter("camera");
  const Signal is_lost = builder.named("is_lost", port.has_pixel & ~frame.is_ready);
  const Signal is_short = builder.named("is_short", port.is_in_line & ~port.has_byte);
  const Signal is_in_frame = builder.reg("in_frame", {}, 0);
  const Signal goes_on = is_in_frame & ~(sync.has_edge | is_lost | is_short | frame.is_whole);
  const Signal next_in_frame = goes_on | (sync.frame_starts & ~frame.is_open);
  builder.drive(is_in_frame, next_in_frame);
  builder.drive(port.is_in_line,
                next_in_frame & (sync.line_starts | (port.is_in_line & ~frame.ends_line)));
  builder.drive(port.is_cut, frame.is_open & ~(frame.is_whole | is_in_frame));

  const Signal overrun = builder.reg("overrun_q", {}, 0);
  builder.drive(overrun, choose(sync.frame_starts, frame.is_open, overrun | is_lost));
  builder.drive(port.overrun, overrun);
}

}  // namespace

Inlet add_camera_port(Builder& builder, const EncoderPlan& plan) {
  const Signal data = builder.input(sensor::kData, {8});
  const Signal href = builder.input(sensor::kLineValid);
  const Signal vsync = builder.input(sensor::kFrameSync);
  PortState port;
  port.overrun = builder.output(sensor::kOverrun);

  const auto scope = builder.enter("camera");
  // These three ignore the reset, so that its end is taken for no edge.
  Signal pixel = builder.delayed("data_q", data);
  port.has_byte = builder.delayed("href_q", href);
  const Signal last_vsync = builder.delayed("vsync_q", vsync);

  SyncEvents sync{builder.named("line_starts", href & ~port.has_byte),
                  builder.named("vsync_edge", vsync ^ last_vsync)};
  const Signal was_armed = builder.reg("armed", {}, 0);
  const Signal is_armed = was_armed | sync.has_edge;
  builder.drive(was_armed, is_armed & ~sync.line_starts);
  sync.frame_starts = builder.named("frame_starts", is_armed & sync.line_starts);

  port.is_in_line = builder.reg("in_line", {}, 0);
  port.is_cut = builder.reg("cut", {}, 0);
  port.has_pixel = port.is_in_line & port.has_byte;
  if (bytes_per_pixel(plan.camera) == 2) {
    const Signal is_second = builder.reg("is_second", {}, 0);
    builder.drive(is_second, port.has_pixel & ~is_second);
    port.has_pixel = port.has_pixel & is_second;
    const Signal first = builder.delayed("first_byte_q", pixel);
    pixel = plan.camera == PixelFormat::kYuyv ? concat({pixel, first}) : concat({first, pixel});
  }
  const auto connect = [&builder, sync, port](const FrameState& frame) {
    follow_frames(builder, sync, port, frame);
  };
  return {pixel, port.has_pixel, 1, port.is_cut, connect, bytes_per_pixel(plan.camera)};
}

}  // namespace dctsim::jpeg
