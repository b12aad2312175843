#pragma once

#include <vector>

#include "models/graph/adder_graph.h"
#include "models/graph/format.h"
#include "models/graph/linear_form.h"

namespace dctsim {

/// An adder graph in integer words, each as wide as its range needs. Taps name nodes.
struct Datapath {
  struct Node {
    Format format;
    /// The adders that read it.
    int readers = 0;
    Tap left;
    Tap right;
    bool subtract = false;

    /// The lowest bit that needs logic. Below it, one operand's bits pass straight through.
    int first_logic_bit() const;
  };

  struct Output {
    Format format;
    Tap tap;
    Range range;
    /// The bounds of what truncation adds to the exact value.
    double least_error = 0;
    double most_error = 0;
  };

  int inputs = 0;
  std::vector<Node> nodes;
  std::vector<Output> outputs;
};

/// The narrowest word for a range. Throws an Error past Format::kWidest.
Format narrowest_format(Range range, bool always_signed, int frac_bits);

/// Sizes a graph whose signs are resolved. In any one cycle, all inputs lie within the same one of
/// `input_ranges`.
Datapath size_datapath(const AdderGraph& graph, const Format& input,
                       const std::vector<Range>& input_ranges, bool truncate);

}  // namespace dctsim
