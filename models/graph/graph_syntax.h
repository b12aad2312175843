#pragma once

#include <optional>
#include <string>
#include <vector>

#include "models/graph/stage_pins.h"

namespace dctsim {

/// A line of a graph file.
struct GraphLine {
  /// With no name, it is 0.
  struct Operand {
    std::string name;
    int shift = 0;
    bool negative = false;
  };

  /// Such as `mine.graph, line 3`.
  std::string place;
  std::string name;
  /// One or two, to be added.
  std::vector<Operand> operands;
  /// What a lone operand is multiplied by.
  std::optional<double> factor;
  StagePin pin;
};

struct GraphLines {
  std::vector<GraphLine> lines;
  /// Of a line such as `stages 3`.
  std::optional<int> stages;
};

GraphLines parse_graph_lines(const std::string& text, const std::string& origin);

}  // namespace dctsim
