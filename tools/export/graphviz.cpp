#include "tools/export/graphviz.h"

#include <fmt/core.h>

#include <array>
#include <set>
#include <utility>

#include "models/design/folded_design.h"
#include "models/design/parallel_design.h"
#include "models/estimator/critical_path.h"
#include "models/netlist/adder_parts.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

constexpr const char* kStyle =
    R"(  rankdir=LR; newrank=true; splines=line; nodesep=0.16; ranksep=0.55;
  fontname="Helvetica"; fontsize=12; labelloc=b;
  node [fontname="Helvetica", fontsize=10, style=filled, fillcolor=white];
  edge [fontname="Helvetica", fontsize=10, arrowsize=0.6, color="#333333"];
)";

constexpr const char* kFlagColour = R"(color="#999999")";

std::string node_of(const Cell& cell) {
  std::string style = fmt::format(
      R"(shape=plaintext, style="", fontsize=12, width=0.3, height=0.25, label="{}")", cell.name);
  if (const auto* adder = cell.as<Adder>()) {
    style = fmt::format(
        R"(shape=circle, fixedsize=true, width=0.3, fontsize=14, fillcolor="#ffe3a8", label="{}")",
        adder->subtract ? "\u2212" : "+");
  } else if (cell.as<Register>() != nullptr) {
    style = fmt::format(
        R"(shape=box, fixedsize=true, width=0.26, height=0.26, fillcolor="#bcdcf5", label="{}")",
        cell.format.width);
  }
  return fmt::format("\"{0}\" [{1}, tooltip=\"{0}\"];\n", cell.path(), style);
}

std::string weight_text(int places) {
  return places == 0 ? ""
                     : fmt::format("label=\"{}{}\" ", places < 0 ? "\u00d71/" : "\u00d7",
                                   std::uint64_t{1} << std::abs(places));
}

std::string edges_of(const Netlist& netlist, const Cell& to, const Wiring& wiring,
                     const char* style = "") {
  std::string text;
  for (const Wiring::Piece& piece : wiring.pieces) {
    const Cell& from = netlist[piece.tap.source];
    const bool is_weighed = piece.is_whole() && !holds_state(to);
    const int places = piece.tap.shift + from.format.frac_bits - to.format.frac_bits;
    text += fmt::format("  \"{}\" -> \"{}\" [{}{}];\n", from.path(), to.path(),
                        weight_text(is_weighed ? places : 0), style);
  }
  return text;
}

std::string edges_into(const Netlist& netlist, const Cell& cell) {
  std::string text;
  const ByKind collect{
      [&](const Adder& adder) {
        text = edges_of(netlist, cell, adder.left) +
               edges_of(netlist, cell, adder.right, adder.subtract ? "style=dashed" : "");
      },
      [&](const Register& reg) { text = edges_of(netlist, cell, reg.input, "weight=8"); },
      [&](const OutputPort& port) { text = edges_of(netlist, cell, port.input, "weight=8"); },
      [](const auto& /*control or port*/) {},
  };
  std::visit(collect, cell.function);
  return text;
}

/// A stage's registers stand in one line.
std::string cluster_of(const Netlist& netlist, const std::string& scope) {
  std::string nodes;
  std::string in_line;
  for (const Cell& cell : netlist.cells) {
    if (cell.scope == scope && !cell.is_control && !cell.is_anonymous) {
      nodes += "    " + node_of(cell);
      in_line += holds_state(cell) ? fmt::format(" \"{}\";", cell.path()) : "";
    }
  }
  return fmt::format(
      "  subgraph \"cluster_{0}\" {{\n    label=\"{0}\"; labelloc=t; style=\"rounded,filled\"; "
      "color=\"#f1f1f1\";\n{1}    {{rank=same;{2}}}\n  }}\n",
      scope, nodes, in_line);
}

/// Every adder and every register.
std::string cells_dot(const Netlist& netlist) {
  std::string text;
  for (const std::vector<NetId>* ports : {&netlist.inputs.words, &netlist.outputs.words}) {
    text += "  {\n    rank=same;\n";
    for (const NetId port : *ports) {
      text += "    " + node_of(netlist[port]);
    }
    text += "  }\n";
  }
  for (const std::string& scope : netlist.scopes()) {
    text += cluster_of(netlist, scope);
  }
  for (const Cell& cell : netlist.cells) {
    text += !cell.is_control ? edges_into(netlist, cell) : "";
  }
  return text;
}

/// Each adder once, however it is cut, with the stages that it spans.
std::string flow_graph_dot(const Architecture& design, const ParallelDesign& core) {
  const std::vector<StagePin> adder_stages = core.adder_stages(design);
  const AdderGraph& graph = design.algorithm.graph;
  const auto edge = [&](Term term, const std::string& to) {
    return term.is_zero()
               ? ""
               : fmt::format("  n{} -> {} [{}{}];\n", term.node, to, weight_text(term.shift),
                             term.negative ? "style=dashed" : "");
  };
  constexpr const char* kPort = R"(shape=plaintext, style="", fontsize=12, width=0.3, height=0.25)";
  std::string text;
  std::map<int, std::string> ranks;
  for (int node = 0; node < graph.nodes(); ++node) {
    std::string& rank = ranks[graph.depth_of({node})];
    if (node < graph.inputs()) {
      rank += fmt::format("    n{0} [{1}, label=x{0}];\n", node, kPort);
      continue;
    }
    const auto [left, right] = graph.sum(node);
    const auto& [first, last, place] = adder_stages.at(node - graph.inputs());
    rank += fmt::format(
        "    n{} [style=\"rounded,filled\", shape=box, height=0.28, width=0.6, margin=0.04, "
        "fillcolor=\"#ffe3a8\", label=\"{} {}{}\"];\n",
        node, right.negative ? "sub" : "add", first,
        last > first ? fmt::format("\u2013{}", last) : "");
    text += edge(left, fmt::format("n{}", node)) + edge(right, fmt::format("n{}", node));
  }
  for (int output = 0; output < design.outputs(); ++output) {
    ranks[graph.depth() + 1] += fmt::format("    y{} [{}];\n", output, kPort);
    text += edge(graph.outputs()[output], fmt::format("y{}", output));
  }
  for (const auto& [depth, nodes] : ranks) {
    text.insert(0, "  {\n    rank=same;\n" + nodes + "  }\n");
  }
  return text;
}

/// A table with a column for each stage and for the buffer.
std::string stages_table(const Architecture& design, const ParallelDesign& core,
                         const Netlist& netlist) {
  std::array<std::string, 4> rows = {"<td></td>", "<td></td>", "<td>adder bits</td>",
                                     "<td>register bits</td>"};
  for (const auto& [title, labels] : core.sections(design)) {
    rows[0] += fmt::format("<td colspan=\"{}\">{}</td>", labels.size(), title);
    rows[1] += "<td>" + joined(labels, "</td><td>") + "</td>";
  }
  for (const std::string& scope : netlist.scopes()) {
    int adder_bits = 0;
    int register_bits = 0;
    for (const Cell& cell : netlist.cells) {
      const int bits = cell.scope == scope ? cell.format.width : 0;
      adder_bits += cell.as<Adder>() != nullptr ? bits : 0;
      register_bits += holds_state(cell) ? bits : 0;
    }
    rows[2] += fmt::format("<td bgcolor=\"#ffe3a8\">{}</td>", adder_bits);
    rows[3] += fmt::format("<td bgcolor=\"#bcdcf5\">{}</td>", register_bits);
  }
  return fmt::format(
      "<table border=\"0\" cellborder=\"1\" cellspacing=\"0\" cellpadding=\"3\" color=\"#999999\">"
      "<tr>{}</tr></table>",
      joined({rows.begin(), rows.end()}, "</tr><tr>"));
}

std::string labelled_node(const Cell& cell) {
  const char* colour =
      holds_state(cell) ? "#bcdcf5" : (cell.as<Adder>() != nullptr ? "#ffe3a8" : "white");
  std::string size = cell.is_control ? "" : "\\n" + counted(cell.format.width, "bit");
  if (const auto* memory = cell.as<Memory>()) {
    size = fmt::format("\\n{} \u00d7 {} bits", memory->words, cell.format.width);
  }
  return fmt::format(
      "\"{}\" [shape=box, height=0.3, style=\"filled{}\", fillcolor=\"{}\", label=\"{}{}\"];\n",
      cell.path(), holds_state(cell) ? "" : ",rounded", colour, cell.name, size);
}

/// The node that a cell is drawn in: its own, or that of its bus or of the wrapped netlist.
std::string node_name(const Netlist& netlist, const Cell& cell) {
  if (netlist.is_wrapped(cell)) {
    return netlist.wrapped.value().scope;
  }
  return cell.lane().bus.empty() ? cell.path() : cell.lane().bus;
}

/// By net, the named cells that it reads, directly or through anonymous ones.
std::vector<std::set<NetId>> named_sources(const Netlist& netlist) {
  std::vector<std::set<NetId>> sources(netlist.size());
  // State may read a later cell, whose sources the first pass has not found yet.
  for (int pass = 0; pass < 2; ++pass) {
    for (NetId net = 0; net < netlist.size(); ++net) {
      for (const NetId source : nets_read_by(netlist[net])) {
        const std::set<NetId> named =
            netlist[source].is_anonymous ? sources[source] : std::set{source};
        sources[net].insert(named.begin(), named.end());
      }
    }
  }
  return sources;
}

/// What one accumulator adds in one beat, such as `+ x0 - 0.5 x1`.
std::string term_text(const Architecture& design, int row, int beat) {
  std::string text;
  for (int lane = 0; lane < design.contract.lanes; ++lane) {
    const double weight = design.matrix().at(row, beat * design.contract.lanes + lane);
    if (weight != 0) {
      const std::string factor =
          std::abs(weight) == 1 ? "" : fmt::format("{}\u00b7", std::abs(weight));
      text += fmt::format(" {} {}x{}", weight < 0 ? "\u2212" : "+", factor, lane);
    }
  }
  return text;
}

/// A column for each beat of a vector, and a row for each accumulator.
std::string schedule_table(const Architecture& design) {
  std::string rows = design.is_2d() ? "<tr><td>beat of the column pass</td>" : "<tr><td>beat</td>";
  for (int beat = 0; beat < design.contract.beats_per_vector(); ++beat) {
    rows += fmt::format("<td>{}</td>", beat);
  }
  for (int row = 0; row < design.outputs(); ++row) {
    const Matrix::Row& entries = design.matrix().numerators()[row];
    if (std::count(entries.begin(), entries.end(), 0) == size_of(entries)) {
      continue;
    }
    rows += fmt::format("</tr><tr><td>acc_{}</td>", row);
    for (int beat = 0; beat < design.contract.beats_per_vector(); ++beat) {
      rows += fmt::format("<td bgcolor=\"#ffe3a8\">{} </td>", term_text(design, row, beat));
    }
  }
  return "<table border=\"0\" cellborder=\"1\" cellspacing=\"0\" cellpadding=\"3\" "
         "color=\"#999999\">" +
         rows + "</tr></table>";
}

/// `table`, if there is one, stands above the caption, and `note` below it.
std::string cells_and_arrows_dot(const Netlist& netlist, const std::string& name,
                                 const std::string& table, const std::string& note) {
  const std::vector<std::set<NetId>> sources = named_sources(netlist);
  std::map<std::string, std::set<std::string>> nodes_by_scope;
  std::set<std::string> arrows;
  const auto is_reset = [&](NetId net) {
    return net == netlist.reset ||
           (!holds_state(netlist[net]) && sources[net] == std::set{netlist.reset});
  };
  for (NetId net = 0; net < netlist.size(); ++net) {
    const Cell& cell = netlist[net];
    const std::string node = node_name(netlist, cell);
    if (cell.is_anonymous || is_reset(net)) {
      continue;
    }
    if (cell.is_port() || netlist.is_wrapped(cell)) {
      const char* style = cell.is_port() ? "shape=plaintext, style=\"\"" : "shape=box3d, height=1";
      nodes_by_scope[""].insert(fmt::format("\"{}\" [{}, fontsize=12];\n", node, style));
    } else {
      nodes_by_scope[cell.scope].insert(labelled_node(cell));
    }
    for (const NetId source : sources[net]) {
      const std::string from = node_name(netlist, netlist[source]);
      if (!is_reset(source) && from != node) {
        arrows.insert(fmt::format("  \"{}\" -> \"{}\" [{}];\n", from, node,
                                  netlist[source].is_control ? kFlagColour : ""));
      }
    }
  }
  std::string text = fmt::format(
      "digraph \"{0}\" {{\n{1}  splines=true;\n  label=<<table border=\"0\"><tr><td>{2}</td></tr>"
      "<tr><td>{0}. Blue boxes hold state, and grey arrows are flags. The clock and the reset are "
      "left out.<br/>{3}</td></tr></table>>;\n",
      name, kStyle, table, note);
  for (const auto& [scope, nodes] : nodes_by_scope) {
    const std::string lines = "    " + joined({nodes.begin(), nodes.end()}, "    ");
    text += scope.empty() ? lines
                          : fmt::format(
                                "  subgraph \"cluster_{0}\" {{\n    label=\"{0}\"; labelloc=t; "
                                "style=\"rounded,filled\"; color=\"#f1f1f1\";\n{1}  }}\n",
                                scope, lines);
  }
  return text + joined({arrows.begin(), arrows.end()}, "") + "}\n";
}

std::string unmarked_dot(const Architecture& design, const Netlist& netlist,
                         const std::string& name, const std::string& note) {
  const auto* const core = design.as<ParallelDesign>();
  if (core == nullptr) {
    const bool has_schedule = design.as<FoldedDesign>() != nullptr;
    return cells_and_arrows_dot(netlist, name, has_schedule ? schedule_table(design) : "",
                                note + ".");
  }
  const std::vector<Cell>& cells = netlist.cells;
  const auto is_cut = [](const Cell& cell) {
    return cell.as<Adder>() != nullptr && cell.as<Adder>()->is_among_slices;
  };
  const std::string opening = fmt::format("digraph \"{}\" {{\n{}", name, kStyle);
  if (!design.is_2d() && !design.options.has_shifts() &&
      std::none_of(cells.begin(), cells.end(), is_cut)) {
    return fmt::format(
        "{}  label=\"\\n{}. Boxes are registers, with their bits. Dashed operands are "
        "subtracted.\\n{}.\";\n{}}}\n",
        opening, name, note, cells_dot(netlist));
  }
  std::vector<std::string> sentences = roundings(design.options);
  sentences.insert(sentences.begin(),
                   {fmt::format("{}. {}An adder shows its stages{}", name,
                                design.is_2d() ? "Both cores have these adders. " : "",
                                design.is_2d() ? " in the column core" : ""),
                    "Dashed operands are subtracted. Stage 0 is the input register"});
  sentences.push_back(note);
  return fmt::format(
      "{}  ranksep=0.8; splines=true;\n  label=<<table "
      "border=\"0\"><tr><td>{}</td></tr><tr><td>{}.</td></tr></table>>;\n{}}}\n",
      opening, stages_table(design, *core, netlist), joined(sentences, ".<br/>"),
      flow_graph_dot(design, *core));
}

/// The node that a drawing has for a cell; empty if it has none. A flow graph has one for all the
/// slices of an adder, whose name starts like `add_7`.
std::string node_in(const std::string& dot, const Architecture& design, const Cell& cell) {
  std::string node = fmt::format("\"{}\"", cell.path());
  const std::vector<std::string> parts = split(cell.name, '_');
  if (!contains(dot, node + " [") && is_one_of(parts.front(), "add sub neg") &&
      !holds_state(cell) && design.as<ParallelDesign>() != nullptr &&
      contains(cell.scope, "stage")) {
    node = fmt::format("n{}", design.inputs() + std::stoi(parts.at(1)));
  }
  return contains(dot, " " + node + " [") ? node : "";
}

std::string with_path_marked(std::string dot, const Architecture& design,
                             const CriticalPath& path) {
  constexpr const char* kRed = R"(color="#d00000", penwidth=2.4)";
  std::string marks;
  std::string before;
  for (const CriticalPath::Step& step : path.steps) {
    if (const std::string node = node_in(dot, design, design.netlist[step.cell]); !node.empty()) {
      marks += fmt::format("  {} [{}];\n", node, kRed);
      const std::string arrow = fmt::format("  {} -> {} [", std::exchange(before, node), node);
      dot = replaced(dot, fmt::format("{}{}", arrow, kFlagColour), arrow);
      dot = replaced(dot, arrow, fmt::format("{}{} ", arrow, kRed));
    }
  }
  return dot.insert(dot.rfind('}'), marks);
}

}  // namespace

std::string netlist_dot(const Netlist& netlist, const std::string& name) {
  return cells_and_arrows_dot(netlist, name, "", "");
}

std::string architecture_dot(const Architecture& design, const std::string& name) {
  const Netlist netlist = with_whole_adders(design.netlist);
  const CriticalPath path = find_critical_path(netlist, design.target.timing);
  const std::string note = fmt::format(
      "In red: the estimated critical path, {:.3f} ns from {} to {}", in_ns(path.delay()),
      netlist[path.steps.front().cell].path(), netlist[path.steps.back().cell].path());
  return with_path_marked(unmarked_dot(design, netlist, name, note), design, path);
}

}  // namespace dctsim
