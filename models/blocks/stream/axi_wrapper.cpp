#include "models/blocks/stream/axi_wrapper.h"

#include <fmt/core.h>

#include "models/blocks/stream/axi_ports.h"
#include "models/blocks/stream/fifo.h"
#include "models/support/lists.h"

namespace dctsim {
namespace {

using AddPort = Signal (Builder::*)(const std::string&, const Format&, const BusLane&);

/// A port on `bus` for each of a core's words.
std::vector<Signal> add_lanes(Builder& builder, AddPort add_port, const std::string& bus,
                              const Netlist& core, const std::vector<NetId>& words) {
  BusLane lane{bus};
  for (const NetId word : words) {
    lane.bits = std::max(lane.bits, 8 * ceil_div(core[word].format.width, 8));
  }
  std::vector<Signal> ports;
  ports.reserve(words.size());
  for (const NetId word : words) {
    const std::string name = fmt::format("{}_{}", bus, ports.size());
    ports.push_back((builder.*add_port)(name, core[word].format, lane));
  }
  return ports;
}

struct Handshakes {
  /// A beat is taken, and one is given, at this cycle's end.
  Signal takes;
  Signal gives;
  /// A wire that the FIFO must drive.
  Signal has_result;
  Signal is_valid;
  Signal is_ready;
  Signal is_last;
};

/// High while a count of `modulus` steps is at its last one.
Signal is_last_of(Builder& builder, const std::string& name, const Signal& step, int modulus) {
  return modulus == 1 ? Signal(1) : add_counter(builder, name, step, modulus) == modulus - 1;
}

/// High in all but the `cycles` that follow a `start`.
Signal has_paused(Builder& builder, const Signal& start, int cycles) {
  if (cycles == 0) {
    return 1;
  }
  const Signal pause = builder.reg("pause", count_format(cycles + 1), 0);
  Signal is_over = pause == 0;
  builder.drive_if(start | ~is_over, pause,
                   choose(start, cycles, builder.named("less_pause", pause - 1)));
  return is_over;
}

Handshakes add_handshakes(Builder& builder, const CorePace& pace, const Signal& is_offered,
                          const Signal& is_awaited) {
  const auto scope = builder.enter("control");
  const Signal has_result = builder.wire("has_result");
  const Signal is_valid = builder.reset_port() & has_result;
  const Signal gives = builder.named("gives", is_valid & is_awaited);
  const Signal takes = builder.wire("takes");
  const Signal ends_block = is_last_of(builder, "vector_count", takes, pace.vectors);
  const Signal promises = builder.named("promises", takes & ends_block);

  // The results that are in the core or in the FIFO.
  const int depth = axi_fifo_depth(pace);
  const Signal owed = builder.reg("owed", count_format(depth + 1), 0);
  const Signal change = look_up({0, -1, pace.results, pace.results - 1}, concat({promises, gives}));
  builder.drive(owed, builder.named("next_owed", owed + change.slice(0, owed.width())));

  const Signal has_room = builder.named("has_room", owed <= depth - pace.results);
  const Signal is_running = builder.reset_port() & builder.delayed("running", 1, 0);
  const Signal is_ready =
      is_running & has_paused(builder, promises, pace.pause) & (~ends_block | has_room);
  builder.drive(takes, is_offered & is_ready);
  const Signal is_last = is_last_of(builder, "result_count", gives, pace.results);
  return {takes, gives, has_result, is_valid, is_ready, is_last};
}

}  // namespace

int axi_fifo_depth(const CorePace& pace) {
  // A result frees its place two cycles after it leaves the core. So beside a block's own results,
  // the FIFO needs a place for each earlier one that it still holds when that block ends.
  int depth = pace.results;
  for (int result = 0; result < pace.results; ++result) {
    depth += (pace.response_cycles + result + 1) / (pace.vectors + pace.pause);
  }
  return depth;
}

Netlist axi_wrapped(const Netlist& core, const CorePace& pace) {
  Builder builder(axi::kClockAndReset);
  const auto in_words = add_lanes(builder, &Builder::input, axi::kInData, core, core.inputs.words);
  const Signal in_valid = builder.input(axi::kInValid);
  const Signal in_ready = builder.output(axi::kInReady);
  const auto out_words =
      add_lanes(builder, &Builder::output, axi::kOutData, core, core.outputs.words);
  const Signal out_valid = builder.output(axi::kOutValid);
  const Signal out_ready = builder.input(axi::kOutReady);
  const Signal out_last = builder.output(axi::kOutLast);

  const Handshakes handshakes = add_handshakes(builder, pace, in_valid, out_ready);
  builder.drive(in_ready, handshakes.is_ready);
  builder.drive(out_valid, handshakes.is_valid);
  builder.drive(out_last, handshakes.is_last);

  std::map<std::string, Signal> core_inputs = {{"in_valid", handshakes.takes}};
  for (int word = 0; word < size_of(in_words); ++word) {
    core_inputs[core[core.inputs.words[word]].name] = in_words[word];
  }
  const std::map<std::string, Signal> core_outputs = builder.wrap("wrapped", core, core_inputs);
  const std::vector<Signal> result =
      mapped(core.outputs.words, [&](NetId word) { return core_outputs.at(core[word].name); });

  const auto scope = builder.enter("fifo");
  const FifoOutput fifo = add_fifo(builder, axi_fifo_depth(pace), result,
                                   core_outputs.at("out_valid"), handshakes.gives);
  builder.drive(handshakes.has_result, fifo.has_entry);
  for (int word = 0; word < size_of(out_words); ++word) {
    builder.drive(out_words[word], fifo.oldest[word]);
    builder.qualify(out_words[word], out_valid);
  }
  return builder.finish();
}

}  // namespace dctsim
