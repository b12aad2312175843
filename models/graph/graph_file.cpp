#include "models/graph/graph_file.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>

#include "models/graph/fewest.h"
#include "models/graph/graph_syntax.h"
#include "models/graph/linear_form.h"
#include "models/support/characters.h"
#include "models/support/fail.h"
#include "models/support/line_reader.h"
#include "models/support/lists.h"
#include "models/support/memo.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

constexpr int kLongestChain = 500;
constexpr int kMostWeightBits = 60;

/// The number of a name such as `x3` or `y0`.
std::optional<int> port_number(const GraphLine& line, const std::string& name, char letter) {
  if (name.size() < 2 || name[0] != letter ||
      !std::all_of(name.begin() + 1, name.end(), is_digit)) {
    return std::nullopt;
  }
  if (name.size() > 3 || (name.size() == 3 && name[1] == '0') ||
      std::stoi(name.substr(1)) >= Matrix::kMostLines) {
    fail("{}: {} is none of {}0 to {}{}", line.place, excerpt(name), letter, letter,
         Matrix::kMostLines - 1);
  }
  return std::stoi(name.substr(1));
}

/// A constant's size as an odd number times a power of two.
std::pair<std::int64_t, int> odd_part(double factor) {
  const auto scaled = std::llround(std::ldexp(std::abs(factor), Matrix::kMostEntryBits));
  const int zeros = trailing_zeros(scaled);
  return {scaled >> zeros, zeros - Matrix::kMostEntryBits};
}

/// From one input to each of its odd multiples. A file is parsed several times, and searched once.
AdderGraph multiples_graph(const std::vector<std::int64_t>& multiples) {
  static Memo<std::vector<std::int64_t>, AdderGraph> graphs;
  return graphs.of(multiples, [&] {
    return fewest_graph(
        Matrix(mapped(multiples, [](std::int64_t one) { return Matrix::Row{one}; }), 0));
  });
}

class GraphBuilder {
 public:
  GraphBuilder(const std::vector<GraphLine>& lines, const std::string& origin) {
    int inputs = 0;
    for (const GraphLine& line : lines) {
      declare(line);
      for (const GraphLine::Operand& operand : line.operands) {
        inputs = std::max(inputs, port_number(line, operand.name, 'x').value_or(-1) + 1);
      }
    }
    if (outputs_.empty() || inputs < 2) {
      fail("{} needs the output y0, and the inputs x0 and x1 at least", origin);
    }
    graph_ = AdderGraph(inputs);
    sizes_.resize(inputs);
    for (const GraphLine& line : lines) {
      value_of(line, 0);
    }
  }

  DrawnGraph build(std::optional<int> stages) {
    for (const auto& [number, line] : outputs_) {
      if (const int due = size_of(graph_.outputs()); number != due) {
        fail("{}: there is a y{}, but no y{}", line->place, number, due);
      }
      graph_.add_output(values_.at(line->name));
    }
    DrawnGraph drawn = DrawnGraph{graph_, {pins_, stages}}.first_outputs(size_of(outputs_));
    drawn.graph = without_negative_outputs(drawn.graph);
    const std::vector<std::vector<double>> rows = rows_of(drawn.graph);
    for (const auto& [number, line] : outputs_) {
      if (!std::all_of(rows[number].begin(), rows[number].end(), Matrix::is_representable)) {
        fail("{0}: {1} has a weight that is finer than 2^-{2}, or not below 2^{2}", line->place,
             line->name, Matrix::kMostEntryBits);
      }
    }
    return drawn;
  }

 private:
  /// Bounds on a node's weights: their sum, and their fractional bits.
  struct Size {
    double gain = 1;
    int frac_bits = 0;
  };

  void declare(const GraphLine& line) {
    if (port_number(line, line.name, 'x')) {
      fail("{}: {} is an input, so a result needs another name", line.place, line.name);
    }
    if (const auto [first, is_new] = lines_.try_emplace(line.name, &line); !is_new) {
      fail("{}: {} is defined a second time, after {}", line.place, excerpt(line.name),
           first->second->place);
    }
    if (const auto number = port_number(line, line.name, 'y')) {
      outputs_[*number] = &line;
    }
    if (line.factor.value_or(0) != 0) {
      add_once(multiples_[line.operands[0].name], odd_part(*line.factor).first);
    }
  }

  Term value_of(const GraphLine& line, int chain) {
    if (const auto known = values_.find(line.name); known != values_.end()) {
      return known->second;
    }
    if (!begun_.insert(line.name).second) {
      fail("{}: {} is in a loop: it depends on itself", line.place, excerpt(line.name));
    }
    std::vector<Term> terms;
    for (const GraphLine::Operand& operand : line.operands) {
      if (const Term term = term_of(line, operand, chain); !term.is_zero()) {
        terms.push_back(term);
      }
    }
    const int earlier_nodes = graph_.nodes();
    Term value = terms.empty() ? Term{} : terms[0];
    if (terms.size() == 2) {
      value = sum_of(line, terms[0], terms[1]);
    } else if (line.factor) {
      value = product_of(line, value, *line.factor);
    }
    // An output's sign may yet cost nothing.
    const bool is_output = port_number(line, line.name, 'y').has_value();
    value = is_output && !line.pin.is_set() ? value : positive(line, value);
    if (line.pin.is_set()) {
      const bool has_adder = line.factor ? !value.is_zero() && value.node != terms[0].node
                                         : value.node >= earlier_nodes;
      pin(line, has_adder ? value.node : Term::kZero);
    }
    return values_[line.name] = value;
  }

  void pin(const GraphLine& line, int node) {
    if (node == Term::kZero) {
      fail("{}: {} takes no adder, so it cannot be pinned to a stage", line.place,
           excerpt(line.name));
    }
    StagePin& pin = pins_[node - graph_.inputs()];
    if (pin.is_set() && (pin.first != line.pin.first || pin.last != line.pin.last)) {
      fail("{}: {} has the same adder as {}, which is in another stage", line.place,
           excerpt(line.name), pin.place);
    }
    pin = line.pin;
  }

  /// All the products of one name share their adders. Each is a whole multiple, shifted once.
  Term product_of(const GraphLine& line, Term term, double factor) {
    if (term.is_zero() || factor == 0) {
      return {};
    }
    const std::string& name = line.operands[0].name;
    if (term.shift < 0) {
      fail("{}: {} is a right shift, whose floor a product would lose; multiply its source instead",
           line.place, excerpt(name));
    }
    const std::vector<std::int64_t>& multiples = multiples_.at(name);
    if (products_.count(name) == 0) {
      products_[name] = splice(line, multiples_graph(multiples), term.node);
    }
    const auto [odd, shift] = odd_part(factor);
    const Term multiple = products_[name][index_in(multiples, odd)];
    const Term whole = multiple.scaled(term.shift, term.negative != (factor < 0));
    // The sign comes before a right shift, so that truncation gives the floor of the product.
    const Term product =
        (whole.shift + shift < 0 ? positive(line, whole) : whole).scaled(shift, false);
    size_of_term(line, product);
    return product;
  }

  /// Adds a graph of one input, and returns its outputs.
  std::vector<Term> splice(const GraphLine& line, const AdderGraph& part, int input) {
    std::vector<int> nodes = {input};
    const auto renumbered = [&](Term term) {
      term.node = term.is_zero() ? term.node : nodes[term.node];
      return term;
    };
    for (const auto [left, right] : part.sums()) {
      nodes.push_back(add_node(line, renumbered(left), renumbered(right)).node);
    }
    return mapped(part.outputs(), renumbered);
  }

  Term term_of(const GraphLine& line, const GraphLine::Operand& operand, int chain) {
    Term term;
    if (const auto input = port_number(line, operand.name, 'x')) {
      term = {*input};
    } else if (lines_.count(operand.name) > 0 && chain < kLongestChain) {
      term = value_of(*lines_.at(operand.name), chain + 1);
    } else if (!operand.name.empty()) {
      fail("{}: {} is {}", line.place, excerpt(operand.name),
           chain < kLongestChain ? "not defined" : "at the end of too long a chain");
    }
    if (term.shift < 0 && operand.shift > 0) {
      fail("{}: {} is a right shift, whose floor a left shift would lose; shift its source instead",
           line.place, excerpt(operand.name));
    }
    term =
        (operand.shift < 0 ? positive(line, term) : term).scaled(operand.shift, operand.negative);
    size_of_term(line, term);
    return term;
  }

  Size size_of_term(const GraphLine& line, Term term) const {
    if (term.is_zero()) {
      return {0, 0};
    }
    const auto [gain, frac_bits] = sizes_[term.node];
    const Size size{std::ldexp(gain, term.shift), std::max(0, frac_bits - term.shift)};
    if (std::max(size.gain, 1.0) > std::ldexp(1, kMostWeightBits - size.frac_bits)) {
      fail("{}: the weights of {} need more than {} bits", line.place, excerpt(line.name),
           kMostWeightBits);
    }
    return size;
  }

  Term add_node(const GraphLine& line, Term left, Term right) {
    const Size one = size_of_term(line, left);
    const Size other = size_of_term(line, right);
    sizes_.push_back({one.gain + other.gain, std::max(one.frac_bits, other.frac_bits)});
    pins_.emplace_back();
    return {graph_.add_node({left, right})};
  }

  Term sum_of(const GraphLine& line, Term one, Term other) {
    if (one.negative && other.negative) {
      return add_node(line, one.scaled(0, true), other.scaled(0, true)).scaled(0, true);
    }
    return one.negative ? add_node(line, other, one) : add_node(line, one, other);
  }

  Term positive(const GraphLine& line, Term term) {
    return term.negative && !term.is_zero() ? add_node(line, {}, term) : term;
  }

  /// A difference that only a negative output reads is turned round. Any other needs a negation.
  static AdderGraph without_negative_outputs(const AdderGraph& graph) {
    std::vector<int> readers(graph.nodes());
    for (const Term term : graph.terms()) {
      readers[std::max(term.node, 0)] += term.is_zero() ? 0 : 1;
    }
    std::vector<Sum> sums = graph.sums();
    std::vector<Term> outputs = graph.outputs();
    for (Term& output : outputs) {
      if (!output.negative || output.is_zero()) {
        continue;
      }
      const int index = output.node - graph.inputs();
      if (index >= 0 && readers[output.node] == 1 && output.shift >= 0 &&
          sums[index].right.negative && !sums[index].left.is_zero()) {
        sums[index] = {sums[index].right.scaled(0, true), sums[index].left.scaled(0, true)};
        output.negative = false;
      } else {
        sums.push_back({{}, output});
        output = {graph.inputs() + size_of(sums) - 1};
      }
    }
    return AdderGraph(graph.inputs(), sums, outputs);
  }

  std::map<std::string, const GraphLine*> lines_;
  std::map<int, const GraphLine*> outputs_;
  std::set<std::string> begun_;
  std::map<std::string, Term> values_;
  AdderGraph graph_;
  std::vector<Size> sizes_;
  std::vector<StagePin> pins_;
  /// By the name that is multiplied: the odd parts of its factors, and what gives each.
  std::map<std::string, std::vector<std::int64_t>> multiples_;
  std::map<std::string, std::vector<Term>> products_;
};

std::string term_text(const AdderGraph& graph, Term term) {
  if (term.is_zero()) {
    return "0";
  }
  std::string name = term.node < graph.inputs() ? fmt::format("x{}", term.node)
                                                : fmt::format("n{}", term.node - graph.inputs());
  if (term.shift == 0) {
    return name;
  }
  return fmt::format("({} {} {})", name, term.shift > 0 ? "<<" : ">>", std::abs(term.shift));
}

std::string pin_text(const StagePins& pins, int sum) {
  if (sum >= size_of(pins.by_sum) || !pins.by_sum[sum].is_set()) {
    return "";
  }
  const auto& [first, last, place] = pins.by_sum[sum];
  return fmt::format(" @ {}{}", first, last > first ? fmt::format("..{}", last) : "");
}

}  // namespace

DrawnGraph DrawnGraph::first_outputs(int count) const {
  AdderGraph pruned = graph;
  pruned.set_outputs({graph.outputs().begin(), graph.outputs().begin() + count});
  const std::vector<bool> is_live = pruned.live_nodes();
  DrawnGraph kept{pruned.without_dead_nodes(), {{}, pins.stages}};
  for (int sum = 0; sum < size_of(pins.by_sum); ++sum) {
    if (is_live[graph.inputs() + sum]) {
      kept.pins.by_sum.push_back(pins.by_sum[sum]);
    }
  }
  return kept;
}

DrawnGraph parse_graph(const std::string& text, const std::string& origin) {
  const GraphLines file = parse_graph_lines(text, origin);
  return GraphBuilder(file.lines, origin).build(file.stages);
}

Transform read_graph_file(const std::string& path) {
  LineReader reader(path);
  reader.limit_to(16);
  std::string text;
  while (const auto line = reader.next()) {
    text.append(*line).push_back('\n');
  }
  const AdderGraph graph = parse_graph(text, reader.name()).graph;
  const std::string name = path == "-" ? "graph" : std::filesystem::path(path).stem().string();
  return {printable(name), reader.name(), Matrix::from_values(rows_of(graph)), text};
}

std::string graph_text(const AdderGraph& graph, const std::vector<std::string>& comments,
                       const StagePins& pins) {
  std::string text = pins.stages || pins.highest() > 0 ? "version 2\n" : "version 1\n";
  text += pins.stages ? fmt::format("stages {}\n", *pins.stages) : "";
  for (const std::string& comment : comments) {
    text += "# " + printable(comment) + "\n";
  }
  for (int index = 0; index < size_of(graph.sums()); ++index) {
    const auto [left, right] = graph.sums()[index];
    const std::string first =
        left.is_zero() ? "-" : term_text(graph, left) + (right.negative ? " - " : " + ");
    text +=
        fmt::format("n{} = {}{}{}\n", index, first, term_text(graph, right), pin_text(pins, index));
  }
  for (int output = 0; output < size_of(graph.outputs()); ++output) {
    text += fmt::format("y{} = {}\n", output, term_text(graph, graph.outputs()[output]));
  }
  const std::vector<Term> terms = graph.terms();
  const int last = graph.inputs() - 1;
  if (std::none_of(terms.begin(), terms.end(), [&](Term term) { return term.node == last; })) {
    text += fmt::format("unused = x{0} + x{0}  # only to name the last input\n", last);
  }
  return text;
}

}  // namespace dctsim
