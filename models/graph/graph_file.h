#pragma once

#include <string>
#include <vector>

#include "models/graph/adder_graph.h"
#include "models/graph/stage_pins.h"
#include "models/transform/catalogue.h"

/// A graph file has an adder, a product or an output on each line, in any order, such as
/// `c = (a << 1) - (b >> 2) @ 2`, `d = c * 0.75` or `y1 = -d`.
namespace dctsim {

struct DrawnGraph {
  AdderGraph graph;
  StagePins pins;

  /// With only the adders that they need.
  DrawnGraph first_outputs(int count) const;
};

/// The adders as they are drawn, less those that no output needs, in the form that hardware takes.
/// An Error names `origin` and the line.
DrawnGraph parse_graph(const std::string& text, const std::string& origin);

/// Named after its file.
Transform read_graph_file(const std::string& path);

/// The text from which parse_graph() makes the same graph.
std::string graph_text(const AdderGraph& graph, const std::vector<std::string>& comments = {},
                       const StagePins& pins = {});

}  // namespace dctsim
