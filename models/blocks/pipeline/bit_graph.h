#pragma once

#include <vector>

#include "models/estimator/timing.h"
#include "models/graph/datapath.h"
#include "models/graph/stage_pins.h"

namespace dctsim {

/// A datapath bit by bit. The bits of each adder are grouped into segments, the units that the
/// scheduler puts in stages. Bits and segments are numbered in the order of their dependencies.
struct BitGraph {
  static constexpr int kNone = -1;
  /// A segment length that leaves every adder whole.
  static constexpr int kWhole = Format::kWidest;

  struct Operand {
    int bit = kNone;
    Picoseconds wire = 0;
  };

  struct Bit {
    /// kNone for a bit of an input.
    int segment = kNone;
    Operand left;
    Operand right;
    /// When operands that come straight from registers reach the adder.
    Picoseconds launch = 0;
    /// As Timing::add_bit() takes it.
    int place = 0;
    /// Its column in a carry network: the bits with logic below it.
    int column = 0;
    bool has_logic = false;
    bool takes_carry = false;
    bool gives_carry = false;
    bool feeds_output = false;
    /// The segments that read it.
    std::vector<int> readers;
  };

  struct Segment {
    int first_bit = 0;
    int end_bit = 0;
    /// It takes a carry from the segment before.
    bool continues = false;
    std::vector<int> successors;
    /// Null, or what fixes its stage.
    const StagePin* pin = nullptr;
    int pinned_stage = 0;
  };

  BitGraph(const Datapath& datapath, const Timing& delays, int segment_length,
           AdderKind adder = AdderKind::kInferred);

  /// Fixes the first and the last segment of each pinned adder. The pins must outlive the graph.
  void pin(const Datapath& datapath, const std::vector<StagePin>& pins);

  Timing timing;
  std::optional<AdderKind> network;
  bool is_cut;
  std::vector<Bit> bits;
  std::vector<Segment> segments;
  /// The number of each node's lowest bit.
  std::vector<int> node_starts;

 private:
  void add_adder(const Datapath& datapath, const Datapath::Node& node, int segment_length);
  Operand operand(const Datapath& datapath, Tap tap, int position) const;
  void link_segments();
};

/// Arrival times within a stage, worked out one segment at a time.
class StageTimer {
 public:
  explicit StageTimer(const BitGraph& graph);

  /// Times a segment in the stage named `label`, which it shares with the earlier segments that
  /// were timed under that label. Returns the clock period that it needs. Without
  /// `from_registers`, only paths through those earlier segments count.
  Picoseconds place(int segment, int label, bool from_registers);

 private:
  bool is_in(int bit, int label) const;
  Picoseconds arrival(const BitGraph::Operand& operand, int label) const;
  Picoseconds carry_by_network(AdderKind network, int top, int label) const;

  /// When a bit's operands arrive, and when a carry that it takes from a register does.
  struct Inputs {
    Picoseconds operands;
    Picoseconds stored_carry;
  };

  const BitGraph& graph_;
  std::vector<int> labels_;
  std::vector<Inputs> inputs_;
  std::vector<BitArrival> arrivals_;
};

}  // namespace dctsim
