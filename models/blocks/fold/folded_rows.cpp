#include "models/blocks/fold/folded_rows.h"

#include <fmt/core.h>

#include "models/blocks/control/counter.h"
#include "models/support/lists.h"

namespace dctsim {
namespace {

/// The words of whichever bus is valid.
Bus merged(Builder& builder, const std::vector<Bus>& buses) {
  const auto scope = builder.enter("merge");
  Signal valid = 0;
  for (const Bus& bus : buses) {
    valid = valid | builder.signal(bus.valid);
  }
  Bus output{builder.flag(builder.named("row_valid", valid)), {}};
  for (int word = 0; word < size_of(buses.front().words); ++word) {
    const std::vector<Way> ways = mapped(buses, [&](const Bus& bus) {
      return Way{builder.signal(bus.valid), bus.words[word]};
    });
    const Format& format = ways.front().value.format;
    const Signal chosen{&builder, format, select(ways).resized(format.width).bits};
    output.words.push_back(builder.named(fmt::format("mux_{}", word), chosen));
  }
  return output;
}

}  // namespace

Signal aligned_to(const Format& format, const Signal& word) {
  const int low = word.format.frac_bits - format.frac_bits;
  return {word.builder, format, word.slice(low, format.width).bits};
}

Serial add_serialiser(Builder& builder, const Signal& load, const std::vector<Signal>& words) {
  if (words.size() == 1) {
    return {{builder.flag(load), words}, load};
  }
  const Signal valid = builder.wire("word_valid");
  const Signal count = add_counter(builder, "word", valid, size_of(words));
  builder.drive(valid, load | (count != 0));
  const NetId is_busy = builder.flag(valid);
  Signal next = words.back();
  for (int place = size_of(words) - 1; place > 0; --place) {
    const Register waiting = passing(builder, builder.wiring(next), is_busy, "gclk");
    const NetId net = builder.add(fmt::format("word{}_q", place), words[place].format, waiting);
    next = choose(load, words[place - 1], builder.signal(net));
  }
  return {{is_busy, {next}}, is_at(valid, count, size_of(words) - 1)};
}

Bus add_folded_rows(Builder& builder, const FoldedPass& pass, const Bus& columns,
                    int column_cycles) {
  const int cores = row_cores(size_of(columns.words), column_cycles);
  const int share = ceil_div(size_of(columns.words), cores);
  std::vector<Signal> words =
      mapped(columns.words, [&](const Signal& word) { return aligned_to(pass.input, word); });
  Signal load = builder.signal(columns.valid);
  std::vector<Bus> results;
  for (int core = 0; core < cores; ++core) {
    const auto scope = builder.enter(cores == 1 ? "rows" : fmt::format("rows{}", core));
    const auto end = words.begin() + std::min(share, size_of(words));
    const std::vector<Signal> own(words.begin(), end);
    words.erase(words.begin(), end);
    Bus feed;
    {
      const auto inner = builder.enter("feed");
      const Serial serial = add_serialiser(builder, load, own);
      feed = serial.bus;
      // Each core starts when the one before has had its words, so that the rows leave in order.
      for (int later = 0; later < size_of(words); ++later) {
        words[later] = add_held(builder, fmt::format("held{}_q", later), load, words[later]);
      }
      load = words.empty() ? load : builder.delayed("held_valid_q", serial.ends, 0);
    }
    results.push_back(add_folded_core(builder, pass, feed, size_of(own)));
  }
  return cores == 1 ? results.front() : merged(builder, results);
}

}  // namespace dctsim
