#include "models/blocks/control/counter.h"
#include "models/blocks/control/tables.h"
#include "models/blocks/jpeg/parts.h"

namespace dctsim::jpeg {
namespace {

/// Where in the scan the block at the gate lies.
struct BlockPlace {
  /// Its low bits are the place in a group.
  Signal count = 0;
  /// A restart marker must come before it.
  Signal owes_marker = 0;
};

BlockPlace count_blocks(Builder& builder, const EncoderPlan& plan, const Signal& ends_block,
                        const Signal& restarts) {
  const bool has_markers = plan.groups_in_interval() < plan.groups();
  const int period =
      size_of(plan.planes_of_group()) * (has_markers ? plan.groups_in_interval() : 1);
  BlockPlace place;
  if (period > 1) {
    place.count = add_counter(builder, "block", ends_block, period);
  }
  if (has_markers) {
    const Signal ends_interval = ends_block & has_reached(place.count, period - 1);
    place.owes_marker = add_flag(builder, "owes_marker", ends_interval, restarts);
  }
  return place;
}

}  // namespace

Symbols add_block_gate(Builder& builder, const EncoderPlan& plan, const FrameState& frame,
                       const Symbols& symbols, ScanControl& scan) {
  const auto scope = builder.enter("gate");
  const Signal reset = builder.reset();
  builder.reset_by(reset | ~frame.is_open);
  const Signal is_ready = builder.wire("ready");
  const Signal passes = builder.wire("passes");
  const Signal takes = builder.wire("takes");
  const Signal is_valid = add_flag(builder, "valid_q", passes, is_ready);
  const BlockPlace place = count_blocks(builder, plan, takes & symbols.ends_block, scan.restarts);

  Signal may_start = ~place.owes_marker;
  Signal keeps_ac = 1;
  if (plan.max_bytes) {
    builder.drive(scan.starts_block, takes & symbols.is_dc);
    may_start = builder.delayed("may_start", may_start & scan.is_idle & ~(is_valid | takes), 0);
    keeps_ac = add_held(builder, "keeps_ac", scan.starts_block, scan.allows_ac);
  }
  if (!place.owes_marker.constant()) {
    const Signal is_waiting = place.owes_marker & symbols.is_valid & ~is_valid;
    scan.asks_restart = builder.delayed("asks_restart", is_waiting & ~scan.restarts, 0);
  }
  builder.reset_by(reset);

  const Signal has_room = is_ready | ~is_valid;
  const Signal accepts = has_room & (may_start | ~symbols.is_dc);
  builder.drive(symbols.is_ready, accepts);
  builder.drive(takes, symbols.is_valid & accepts);
  // A level of 0 in place of a block's last symbol ends the block.
  builder.drive(passes, takes & (keeps_ac | symbols.is_dc | symbols.ends_block));
  const Signal is_kept = choose(symbols.is_dc, scan.allows_dc, keeps_ac);
  if (plan.max_bytes) {
    builder.drive(scan.drops_symbol, takes & ~(is_kept | symbols.ends_block));
  }

  const std::vector<int> planes = plan.planes_of_group();
  const auto is_dc_of = [&](int plane) {
    return symbols.is_dc & tabulate(place.count.slice(0, 2), size_of(planes),
                                    [&](int block) { return planes[block] == plane; });
  };
  const Signal difference =
      add_dc_difference(builder, plan, symbols.level,
                        {is_dc_of, takes & scan.allows_dc, frame.is_open & ~place.owes_marker});
  const Signal coded = difference - difference[difference.width() - 1];
  const auto held = [&](const char* name, const Signal& value) {
    return value.constant() ? value : add_held(builder, name, has_room, value);
  };
  return {is_valid,
          is_ready,
          held("run_q", symbols.run),
          held("level_q", choose(is_kept, coded, 0)),
          held("is_dc_q", symbols.is_dc),
          held("is_chroma_q", symbols.is_chroma),
          symbols.is_empty & ~is_valid};
}

}  // namespace dctsim::jpeg
