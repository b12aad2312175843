#pragma once

#include <memory>
#include <string>
#include <vector>

#include "models/graph/adder_graph.h"
#include "models/support/json.h"

namespace dctsim {

struct Architecture;

/// A line of a report.
struct Fact {
  std::string label;
  std::string text;
};

/// What differs from one kind of design to another. An object holds the plans that do not depend
/// on the depth of the pipeline, and each `design` is one that it belongs to.
class DesignKind {
 public:
  virtual ~DesignKind() = default;

  /// The depth if the options give none, and the most that it can have.
  virtual int usual_stages(const Architecture& design) const = 0;
  virtual int most_stages() const = 0;
  /// Gives a design that has its stages its netlist, its contract and any warnings.
  virtual void build(Architecture& design) const = 0;

  /// The graph that the first pass has in hardware, and all the adders of that pass.
  virtual const AdderGraph& graph(const Architecture& design) const = 0;
  virtual int adders(const Architecture& design) const { return graph(design).adders(); }

  /// For a text report: what follows the design's name, and the lines below that.
  virtual std::string title(const Architecture& design) const = 0;
  virtual std::vector<Fact> facts(const Architecture& design) const = 0;
  /// Adds its own keys to the `design` of a JSON report.
  virtual void add_facts(const Architecture& design, Json& report) const = 0;
  /// What an exported module computes and how to drive it, with `//` before each line. If it wraps
  /// another, that is named `inner`.
  virtual std::string comment(const Architecture& design, const std::string& inner) const = 0;
};

}  // namespace dctsim
