#include "models/blocks/fold/folded_core.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "models/blocks/control/counter.h"
#include "models/support/lists.h"

namespace dctsim {
namespace {

Datapath product_datapath(const FoldedPass& pass) {
  const Format whole_numbers{pass.input.width, pass.input.is_signed};
  return size_datapath(pass.plan.graph, whole_numbers,
                       {{whole_numbers.lowest(), whole_numbers.highest()}}, false);
}

/// The last of the graph's stages ends at the terms' registers, or with one stage at the sums'.
Schedule product_schedule(const FoldedPass& pass, const Datapath& products) {
  return schedule_datapath(products, pass.timing, std::max(1, pass.stages - 1), pass.adder);
}

std::string stage_name(int stage) {
  return fmt::format("stage{}", stage);
}

/// Counts the beats that pass one stage, and decodes the count.
class BeatCounter {
 public:
  BeatCounter(Builder& builder, const Signal& valid, int beats, int interleaved)
      : valid_(valid), beats_(beats) {
    Signal step = valid;
    if (interleaved > 1) {
      step = is_at(valid, add_counter(builder, "turn", valid, interleaved), interleaved - 1);
    }
    count_ = add_counter(builder, "beat", step, beats);
  }

  /// High in the beats that pass a test, and if `only_if_valid`, low in idle cycles.
  Signal in_beats(const std::function<bool(int)>& passes, bool only_if_valid = false) {
    std::vector<std::int64_t> pattern(beats_);
    for (int beat = 0; beat < beats_; ++beat) {
      pattern[beat] = passes(beat) ? 1 : 0;
    }
    const auto [entry, is_new] = flags_.try_emplace({pattern, only_if_valid});
    if (is_new) {
      const auto highs = std::count(pattern.begin(), pattern.end(), 1);
      const Signal flag = highs % beats_ == 0 ? Signal(pattern.front()) : look_up(pattern, count_);
      entry->second = only_if_valid ? flag & valid_ : flag;
    }
    return entry->second;
  }

 private:
  Signal valid_;
  int beats_;
  Signal count_;
  std::map<std::pair<std::vector<std::int64_t>, bool>, Signal> flags_;
};

class FoldedCore {
 public:
  FoldedCore(Builder& builder, const FoldedPass& pass, int interleaved)
      : builder_(builder),
        pass_(pass),
        plan_(pass.plan),
        products_(product_datapath(pass)),
        interleaved_(interleaved),
        holds_sums_(pass.has_free_enables || builder.gates_clocks() || interleaved > 1) {}

  Bus build(const Bus& input) {
    const Schedule schedule = product_schedule(pass_, products_);
    Bus samples = add_input_register(input);
    if (plan_.mirrors) {
      const auto scope = builder_.enter(stage_name(1));
      samples.words = mirrored(samples.words, count_beats(samples.valid));
    }
    const Bus made = add_open_pipeline(builder_, products_, schedule, samples);
    const Terms terms = add_terms(made, schedule.stages);
    const auto scope = builder_.enter(stage_name(pass_.stages));
    Bus results{builder_.flag(builder_.delayed("valid_q", terms.ends_vector, 0)), {}};
    for (int row = 0; row < size_of(plan_.rows); ++row) {
      results.words.push_back(add_accumulator(row, terms));
    }
    return results;
  }

 private:
  /// What the accumulators get in one cycle.
  struct Terms {
    Signal valid;
    /// By row.
    std::vector<Signal> starts_vector;
    Signal ends_vector;
    std::vector<Signal> words;
  };

  /// How a row's sum becomes its result.
  struct Sizing {
    /// The sum's bits that lie below the result's lowest. If it is negative, zeros are added.
    int dropped;
    int width;
  };

  Bus add_input_register(const Bus& input) {
    const auto scope = builder_.enter(stage_name(0));
    Bus held;
    for (int lane = 0; lane < plan_.lanes(); ++lane) {
      const Register reg =
          passing(builder_, builder_.wiring(input.words[lane]), input.valid, "gclk");
      held.words.push_back(builder_.signal(builder_.add(
          fmt::format("x{}_q", lane), pass_.input, reg, false, products_.nodes[lane].readers)));
    }
    held.valid = builder_.flag(builder_.delayed("valid_q", builder_.signal(input.valid), 0));
    return held;
  }

  /// Stages that see the same valid bit share a counter.
  BeatCounter& count_beats(NetId valid) {
    return counters_
        .try_emplace(valid, builder_, builder_.signal(valid), plan_.beats(), interleaved_)
        .first->second;
  }

  std::vector<Signal> mirrored(const std::vector<Signal>& samples, BeatCounter& beats) {
    const Signal is_reversed = beats.in_beats([&](int beat) { return plan_.is_mirrored(beat); });
    std::vector<Signal> lanes;
    lanes.reserve(samples.size());
    for (int lane = 0; lane < size_of(samples); ++lane) {
      lanes.push_back(builder_.named(fmt::format("lane_{}", lane),
                                     choose(is_reversed, samples.rbegin()[lane], samples[lane])));
    }
    return lanes;
  }

  Terms add_terms(const Bus& products, int stage) {
    const auto scope = builder_.enter(stage_name(stage));
    BeatCounter& beats = count_beats(products.valid);
    const int last = plan_.beats() - 1;
    const Signal is_first =
        builder_.named("first_beat", beats.in_beats([](int beat) { return beat == 0; }));
    Terms terms{builder_.signal(products.valid), std::vector(plan_.rows.size(), is_first),
                beats.in_beats([&](int beat) { return beat == last; }, true)};
    for (int row = 0; row < size_of(plan_.rows); ++row) {
      Signal term = chosen_term(plan_.rows[row].terms, products.words, beats);
      term = term.resized(std::min(term.width(), sizing_of(row).width));
      terms.words.push_back(term.constant() ? term
                                            : builder_.named(fmt::format("term_{}", row), term));
    }
    return pass_.stages > 1 ? registered(terms) : terms;
  }

  /// A negative term is only inverted. The accumulator makes up for that when it starts.
  Signal chosen_term(const std::vector<Term>& terms, const std::vector<Signal>& products,
                     BeatCounter& beats) const {
    const auto when = [&](const std::function<bool(Term)>& test) {
      const auto in_beat = [&](int beat) { return !terms[beat].is_zero() && test(terms[beat]); };
      return beats.in_beats(in_beat, !holds_sums_);
    };
    std::map<std::pair<int, int>, Way> by_magnitude;
    for (const Term term : terms) {
      if (!term.is_zero()) {
        const auto is_alike = [&](Term other) {
          return other.node == term.node && other.shift == term.shift;
        };
        by_magnitude[{term.node, term.shift}] = {when(is_alike), products[term.node] << term.shift};
      }
    }
    const std::vector<Way> ways =
        mapped(by_magnitude, [](const auto& entry) { return entry.second; });
    const Signal is_negative = when([](Term term) { return term.negative; });
    const bool may_be_zero = when([](Term /*any*/) { return true; }).constant() != 1;
    if (ways.size() == 1 && may_be_zero) {
      const Signal is_positive = when([](Term term) { return !term.negative; });
      return select({{is_positive, ways[0].value}, {is_negative, ~ways[0].value}});
    }
    const Signal magnitude = ways.size() == 2 && !may_be_zero
                                 ? choose(ways[0].flag, ways[0].value, ways[1].value)
                                 : select(ways);
    return magnitude ^ is_negative.as_signed().resized(magnitude.width());
  }

  Terms registered(Terms terms) {
    const NetId valid = builder_.flag(terms.valid);
    for (int row = 0; row < size_of(terms.words); ++row) {
      if (Signal& term = terms.words[row]; !term.constant()) {
        term =
            builder_.signal(builder_.add(fmt::format("term_{}_q", row), term.format,
                                         passing(builder_, builder_.wiring(term), valid, "gclk")));
      }
    }
    terms.starts_vector = registered_starts(terms.starts_vector.front());
    terms.ends_vector = builder_.delayed("last_beat_q", terms.ends_vector, 0);
    if (holds_sums_) {
      terms.valid = builder_.delayed("valid_q", terms.valid, 0);
    }
    return terms;
  }

  /// The flag steers every bit of every accumulator, so in CMOS each few rows get a copy.
  std::vector<Signal> registered_starts(const Signal& is_first) {
    const int rows = size_of(plan_.rows);
    if (pass_.has_free_enables) {
      return std::vector(rows, builder_.delayed("first_beat_q", is_first));
    }
    return copies_of("first_beat_q", builder_.flag(is_first), rows, sizing_of(0).width);
  }

  /// A flag a cycle later, for each of so many words.
  std::vector<Signal> copies_of(const std::string& name, NetId flag, int words, int word_bits) {
    return mapped(add_spread_flag(builder_, name, flag, words, word_bits),
                  [&](NetId copy) { return builder_.signal(copy); });
  }

  /// Sums may wrap on the way, since the result is known to fit.
  Sizing sizing_of(int row) const {
    const Format& result = pass_.outputs[row];
    const int frac_bits = pass_.input.frac_bits - plan_.rows[row].exponent;
    // To drop more bits than the sum has would change nothing.
    int widest = 0;
    for (const Term term : plan_.rows[row].terms) {
      widest = term.is_zero()
                   ? widest
                   : std::max(widest, products_.outputs[term.node].format.width + term.shift);
    }
    const int dropped =
        std::min(frac_bits - result.frac_bits + pass_.shift, widest + ceil_log2(plan_.beats()) + 1);
    return {dropped, std::max(1, result.width + dropped)};
  }

  /// In CMOS an enable is a multiplexer for each bit, and one flip-flop for those of all the rings
  /// would set the clock.
  std::vector<Signal> ring_enables(int row, const Signal& valid, int width) {
    if (interleaved_ == 1 || pass_.has_free_enables || builder_.gates_clocks()) {
      return std::vector(interleaved_, holds_sums_ ? valid : 1);
    }
    const NetId early = early_valid(builder_, builder_.flag(valid));
    return copies_of(fmt::format("adds_{}", row), early, interleaved_, width);
  }

  Signal add_accumulator(int row, const Terms& terms) {
    const Format& result = pass_.outputs[row];
    if (terms.words[row].constant() == 0) {
      return {nullptr, result, Bits(result.width)};
    }
    const auto [dropped, width] = sizing_of(row);
    const std::vector<Term>& schedule = plan_.rows[row].terms;
    // The start value rounds the result, and turns each inverted term into a negated one.
    const std::int64_t half =
        pass_.to_nearest && dropped > 0 ? std::int64_t{1} << (dropped - 1) : 0;
    const std::int64_t start = half + std::count_if(schedule.begin(), schedule.end(),
                                                    [](Term term) { return term.negative; });

    const Format format{width, true, pass_.input.frac_bits - plan_.rows[row].exponent};
    std::vector<Signal> ring;
    for (int place = 0; place < interleaved_; ++place) {
      const std::string suffix = place == 0 ? "" : std::to_string(place + 1);
      ring.push_back(builder_.reg(fmt::format("acc_{}_q{}", row, suffix), format));
    }
    const Signal so_far = choose(terms.starts_vector[row], format.wrap(start), ring.back());
    Signal next = builder_.named_sum(fmt::format("acc_{}", row), so_far,
                                     terms.words[row].resized(width), pass_.adder);
    const std::vector<Signal> enables = ring_enables(row, terms.valid, width);
    for (int place = 0; place < interleaved_; ++place) {
      builder_.drive_if(enables[place], ring[place], next);
      next = ring[place];
    }
    return {&builder_, result, ring.front().slice(dropped, result.width).bits};
  }

  Builder& builder_;
  const FoldedPass& pass_;
  const FoldPlan& plan_;
  Datapath products_;
  int interleaved_;
  /// The accumulators have enables. Otherwise their terms are zero in idle cycles.
  bool holds_sums_;
  /// By the valid bit that they count.
  std::map<NetId, BeatCounter> counters_;
};

}  // namespace

int useful_stages(const FoldedPass& pass) {
  const Datapath products = product_datapath(pass);
  return products.depth == 0
             ? 2
             : 1 + std::max(products.depth + 1, product_schedule(pass, products).useful_stages);
}

Bus add_folded_core(Builder& builder, const FoldedPass& pass, const Bus& input, int interleaved) {
  return FoldedCore(builder, pass, interleaved).build(input);
}

}  // namespace dctsim
