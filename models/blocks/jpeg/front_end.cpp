#include <fmt/core.h>

#include "models/blocks/control/counter.h"
#include "models/blocks/control/tables.h"
#include "models/blocks/fold/folded_rows.h"
#include "models/blocks/jpeg/parts.h"

namespace dctsim::jpeg {
namespace {

/// The high bits of a sample from 0 to 255, less 128.
Signal centred(const Signal& sample, int bits) {
  return concat({~sample[7], sample.slice(8 - bits, bits - 1)}).as_signed();
}

Bus transformed(Builder& builder, const std::string& name, const FoldedPass& pass,
                const Format& word, const Bus& samples, int interleaved) {
  const auto scope = builder.enter(name);
  Bus results = add_folded_core(builder, pass, samples, interleaved);
  for (Signal& result : results.words) {
    result = aligned_to(word, result);
  }
  return results;
}

/// The results of one run, which wait for their turn.
struct Run {
  std::string name;
  Signal load;
  std::vector<Signal> words;
};

/// Gives the next of a run's words in each cycle that is its turn, once it has them.
Way add_waiting_run(Builder& builder, const Run& run, const Signal& has_turn,
                    const Signal& turn_ends) {
  const Signal gives = builder.wire(run.name + "_gives");
  builder.drive(gives,
                has_turn & add_flag(builder, run.name + "_waits", run.load, gives & turn_ends));
  const Signal moves = run.load | gives;
  Signal next = run.words.back();
  for (int place = size_of(run.words) - 1; place >= 0; --place) {
    next = add_held(builder, fmt::format("{}{}_q", run.name, place), moves,
                    choose(run.load, run.words[place], next));
  }
  return {gives, next};
}

/// The last runs of luma, Cb and Cr end together, so each has registers to wait in.
Bus in_order_of_blocks(Builder& builder, const Bus& luma, const Bus& chroma) {
  const Signal has_chroma = builder.signal(chroma.valid);
  const Signal is_red = add_counter(builder, "is_red", has_chroma, 2);
  const std::vector<Run> runs = {{"luma", builder.signal(luma.valid), luma.words},
                                 {"blue", has_chroma & ~is_red, chroma.words},
                                 {"red", has_chroma & is_red, chroma.words}};
  std::vector<int> owners;
  std::vector<bool> ends;
  for (const int owner : {0, 0, 1, 2}) {
    owners.insert(owners.end(), runs[owner].words.size(), owner);
    ends.resize(owners.size());
    ends.back() = true;
  }
  const Signal is_valid = builder.wire("word_valid");
  const Signal slot = add_counter(builder, "slot", is_valid, size_of(owners));
  const Signal turn_ends =
      tabulate(slot, size_of(owners), [&](int at) -> bool { return ends[at]; });
  std::vector<Way> ways;
  for (int owner = 0; owner < size_of(runs); ++owner) {
    const Signal has_turn =
        tabulate(slot, size_of(owners), [&](int at) { return owners[at] == owner; });
    ways.push_back(add_waiting_run(builder, runs[owner], has_turn, turn_ends));
  }
  builder.drive(is_valid, ways[0].flag | ways[1].flag | ways[2].flag);
  return {builder.flag(is_valid), {builder.named("word", select(ways))}};
}

/// Whether the word that the strip memory would read is of a line below the frame. If it reads
/// nothing then, it still gives the word above.
Signal is_below_frame(Builder& builder, const EncoderPlan& plan, const FrameState& frame,
                      const Signal& writes, const Signal& strip_ends) {
  const int last_lines = plan.frame.height % kSide;
  if (last_lines == 0) {
    return 0;
  }
  const Signal reads_last_strip = builder.reg("reads_last_strip", {}, 0);
  builder.drive_if(strip_ends, reads_last_strip, frame.is_filled);
  const Signal last_read = add_counter(builder, "last_line_read", writes, kSide);
  const Signal is_past =
      tabulate(last_read, kSide, [&](int line) { return (line + 1) % kSide >= last_lines; });
  return builder.named("repeats", reads_last_strip & is_past);
}

}  // namespace

Bus add_line_transform(Builder& builder, const std::vector<FoldedPass>& passes, const Format& word,
                       const Planes& planes) {
  const auto scope = builder.enter("lines");
  const auto bus_of = [&](const Samples& samples) {
    return Bus{builder.flag(samples.is_valid), {centred(samples.word, passes.front().input.width)}};
  };
  const Bus luma = transformed(builder, "luma", passes.front(), word, bus_of(planes.luma), 1);
  if (passes.size() == 1) {
    const auto inner = builder.enter("feed");
    return add_serialiser(builder, builder.signal(luma.valid), luma.words).bus;
  }
  const Bus chroma = transformed(builder, "chroma", passes.back(), word, bus_of(planes.chroma), 2);
  const auto inner = builder.enter("feed");
  return in_order_of_blocks(builder, luma, chroma);
}

/// Each new word goes where the last was read, so one strip of memory is enough. If a strip of N
/// words was written at the multiples of a stride, modulo N - 1, then its columns lie at the
/// multiples of an eighth of that stride. The last word always has the address N - 1.
Bus add_strip_memory(Builder& builder, const EncoderPlan& plan, const Bus& input,
                     const FrameState& frame) {
  const auto scope = builder.enter("strip");
  const int words_per_line = plan.words_per_line();
  const int words = kSide * words_per_line;
  const Format format = count_format(words);
  const Signal writes = builder.signal(input.valid);
  const Signal address = builder.reg("address", format, 0);
  const Signal stride = builder.reg("stride", format, 1);
  const Signal is_last = builder.named("is_last", has_reached(address, words - 1));

  const Signal sum = builder.named("ahead", address.resized(format.width + 1) + stride);
  const Signal wrapped = builder.named("wrapped", sum.slice(0, format.width) - (words - 1));
  // The low bits of N are zeros, so only the high ones need comparing.
  const int zeros = trailing_zeros(words);
  const Signal stepped =
      choose((sum >> zeros) < words >> zeros, sum.slice(0, format.width), wrapped);
  const Signal next = builder.named("next_address", choose(is_last, 0, stepped));
  builder.drive_if(writes, address, next);

  // Modulo N - 1, an eighth is N / 8.
  const Signal ends = builder.named("ends", writes & is_last);
  const Signal carried =
      tabulate(stride.slice(0, 3), kSide, [&](int low) { return low * words_per_line; });
  builder.drive_if(ends, stride,
                   builder.named("next_stride", carried.resized(format.width) + (stride >> 3)));

  // Reading is one word ahead of writing, so the two ports never meet.
  const Signal has_strip = builder.reg("has_strip", {}, 0);
  const Signal is_readable = choose(ends, ~frame.is_drained, has_strip);
  builder.drive(has_strip, is_readable);
  const Signal reads = builder.named("reads", writes & is_readable);
  const Signal repeats = is_below_frame(builder, plan, frame, writes, ends);
  Builder::MemoryPorts ports{writes, address, input.words.front(), reads & ~repeats, next};
  ports.never_collide = true;
  const Signal word = builder.memory("store", words, ports);
  return {builder.flag(builder.delayed("valid_q", reads, 0)), {word}};
}

}  // namespace dctsim::jpeg
