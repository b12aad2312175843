#include "models/blocks/pipeline/schedule.h"

#include <algorithm>
#include <climits>
#include <map>
#include <set>

#include "models/blocks/pipeline/bit_graph.h"
#include "models/blocks/pipeline/difference_program.h"
#include "models/support/fail.h"
#include "models/support/lists.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

constexpr int kNone = BitGraph::kNone;
constexpr int kOrigin = DifferenceProgram::kOrigin;

/// Huge datapaths are cut only at every few bits, which bounds the size of the flow problem.
int segment_length(const Datapath& datapath) {
  constexpr int kMostSegments = 6000;
  const int bits = total_of(datapath.nodes, [](const auto& node) { return node.format.width; });
  return std::min(ceil_div(bits, kMostSegments), BitGraph::kWhole - 1);
}

/// Throws an Error for a pin that would hold at no clock.
void check_pins(const BitGraph& graph, int stages) {
  std::vector<const BitGraph::Segment*> latest_source(graph.segments.size());
  for (int index = 0; index < size_of(graph.segments); ++index) {
    const BitGraph::Segment& segment = graph.segments[index];
    const BitGraph::Segment* source = latest_source[index];
    if (segment.pinned_stage > stages) {
      fail("{}: this adder is pinned to stage {}, and the pipeline has only {}", segment.pin->place,
           segment.pinned_stage, counted(stages, "stage"));
    }
    if (segment.pin != nullptr && source != nullptr &&
        source->pinned_stage > segment.pinned_stage) {
      const std::string cause = fmt::format(
          "{}: this adder is pinned to stage {}, but it needs a sum from stage {}, at {}",
          segment.pin->place, segment.pinned_stage, source->pinned_stage, source->pin->place);
      if (segment.pin->last >= source->pin->first) {
        throw CutPinsClash(cause);
      }
      throw Error(cause);
    }
    source = segment.pin != nullptr ? &segment : source;
    for (const int successor : source == nullptr ? std::vector<int>() : segment.successors) {
      const BitGraph::Segment*& known = latest_source[successor];
      known = known == nullptr || known->pinned_stage < source->pinned_stage ? source : known;
    }
  }
}

/// The stages that a period needs, by putting each segment in the first stage where it fits.
/// INT_MAX if that is past a pin.
int stages_needed(const BitGraph& graph, Picoseconds period) {
  StageTimer timer(graph);
  std::vector<int> stages(graph.segments.size(), 1);
  int last = 1;
  for (int segment = 0; segment < size_of(stages); ++segment) {
    const int pinned = graph.segments[segment].pinned_stage;
    stages[segment] = std::max(stages[segment], pinned);
    if (timer.place(segment, stages[segment], true) > period) {
      timer.place(segment, ++stages[segment], true);
    }
    if (pinned > 0 && stages[segment] > pinned) {
      return INT_MAX;
    }
    for (const int successor : graph.segments[segment].successors) {
      stages[successor] = std::max(stages[successor], stages[segment]);
    }
    last = std::max(last, stages[segment]);
  }
  return last;
}

Picoseconds shortest_period(const BitGraph& graph, int stages) {
  StageTimer apart(graph);
  StageTimer together(graph);
  Picoseconds low = 0;
  Picoseconds high = 0;
  for (int segment = 0; segment < size_of(graph.segments); ++segment) {
    low = std::max(low, apart.place(segment, segment, true));
    high = std::max(high, together.place(segment, 1, true));
  }
  while (low < high) {
    const Picoseconds middle = (low + high) / 2;
    if (stages_needed(graph, middle) <= stages) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return high;
}

/// Register placement as a difference program, with a variable for each segment's stage.
class Placement {
 public:
  Placement(const BitGraph& graph, int stages) : graph_(graph), stages_(stages) {
    for (int segment = 0; segment < size_of(graph.segments); ++segment) {
      const int stage = program_.add_variable();
      const int pinned = graph.segments[segment].pinned_stage;
      program_.require(kOrigin, stage, std::max(1, pinned));
      program_.require(stage, kOrigin, pinned > 0 ? -pinned : -stages);
      if (graph.segments[segment].continues) {
        program_.charge(stage - 1, stage, 1);
      }
    }
    charge_delay_lines();
  }

  /// Keeps each segment at least `gap` stages after those that it reads.
  void order(int gap) {
    for (int segment = 0; segment < size_of(graph_.segments); ++segment) {
      for (const int successor : graph_.segments[segment].successors) {
        program_.require(variable(segment), variable(successor), gap);
      }
    }
  }

  /// Puts a register on every path that takes longer than `period`.
  void cut_slow_paths(Picoseconds period) {
    StageTimer timer(graph_);
    for (int start = 0; start < size_of(graph_.segments); ++start) {
      for (std::set<int> reached = {start}; !reached.empty(); reached.erase(reached.begin())) {
        const int segment = *reached.begin();
        const std::vector<int>& successors = graph_.segments[segment].successors;
        if (timer.place(segment, start, segment == start) > period) {
          program_.require(variable(start), variable(segment), 1);
        } else {
          reached.insert(successors.begin(), successors.end());
        }
      }
    }
  }

  std::vector<Schedule::Life> solve() const {
    const std::vector<int> values = program_.solve();
    std::vector<Schedule::Life> lives;
    for (const BitGraph::Bit& bit : graph_.bits) {
      const int made = values[variable(bit.segment)];
      int last_read = bit.feeds_output ? stages_ + 1 : made;
      for (const int reader : bit.readers) {
        last_read = std::max(last_read, values[variable(reader)]);
      }
      lives.push_back({made, last_read});
    }
    return lives;
  }

 private:
  static int variable(int segment) { return segment == kNone ? kOrigin : segment + 1; }

  /// A bit costs one register for each stage up to its last reader, however many readers it has.
  void charge_delay_lines() {
    std::map<std::vector<int>, int> last_of_readers;
    for (const BitGraph::Bit& bit : graph_.bits) {
      if (bit.feeds_output) {
        program_.charge(variable(bit.segment), kOrigin, 1);
      } else if (!bit.readers.empty()) {
        const auto [entry, is_new] = last_of_readers.try_emplace(bit.readers);
        if (is_new) {
          entry->second = last_of(bit.readers);
        }
        program_.charge(variable(bit.segment), entry->second, 1);
      }
    }
  }

  int last_of(const std::vector<int>& readers) {
    if (readers.size() == 1) {
      return variable(readers.front());
    }
    const int last = program_.add_variable();
    for (const int reader : readers) {
      program_.require(variable(reader), last, 0);
    }
    return last;
  }

  const BitGraph& graph_;
  int stages_;
  DifferenceProgram program_;
};

}  // namespace

Schedule schedule_datapath(const Datapath& datapath, const Timing& timing, int stages,
                           AdderKind adder, const std::vector<StagePin>& pins) {
  const auto any_pin = [&](auto test) { return std::any_of(pins.begin(), pins.end(), test); };
  const bool must_cut = any_pin([](const StagePin& pin) { return pin.last > pin.first; });
  const auto bit_graph = [&](bool is_cut) {
    BitGraph graph(datapath, timing, is_cut ? segment_length(datapath) : BitGraph::kWhole, adder);
    graph.pin(datapath, pins);
    return graph;
  };
  BitGraph graph = bit_graph(must_cut);
  check_pins(graph, stages);
  if (stages > datapath.depth && !must_cut) {
    BitGraph cut = bit_graph(true);
    if (shortest_period(cut, stages) <= shortest_period(graph, stages)) {
      graph = std::move(cut);
    }
  }
  const Picoseconds period = shortest_period(graph, stages);

  Placement placement(graph, stages);
  if (stages == datapath.depth && !any_pin(std::mem_fn(&StagePin::is_set))) {
    placement.order(1);
  } else {
    placement.order(0);
    placement.cut_slow_paths(period);
  }
  const std::vector<Schedule::Life> lives = placement.solve();

  Schedule schedule{stages, stages_needed(graph, period), period, {}, graph.is_cut, adder};
  for (int node = 0; node < size_of(datapath.nodes); ++node) {
    const auto first = lives.begin() + graph.node_starts[node];
    schedule.bits.emplace_back(first, first + datapath.nodes[node].format.width);
  }
  return schedule;
}

}  // namespace dctsim
