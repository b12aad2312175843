#include "tools/export/syntax.h"

#include <fmt/core.h>

#include "models/support/text.h"

namespace dctsim {

Syntax::Syntax(const Module& module, bool has_delta_cycles)
    : module_(module),
      netlist_(module.netlist),
      has_late_clock_(has_delta_cycles && has_clock_gates(netlist_)) {}

std::string Syntax::clock_of(NetId gate) const {
  return gate != kNoNet ? name(gate) : netlist_.clock + (has_late_clock_ ? "_late" : "");
}

std::string Syntax::name(NetId net) const {
  const Cell& cell = netlist_[net];
  return signal_name(cell) + (cell.as<InputPort>() != nullptr && copies_input(cell) ? "_in" : "");
}

std::string Syntax::value(const Cell& cell, const Wiring& wiring) {
  const Bits bits = bits_of(netlist_, wiring, cell.format.width);
  return cell.is_control ? flag(bits[0]) : word(bits);
}

std::string indented_group(const std::string& lines) {
  return lines.empty() ? "" : "\n" + indented(lines);
}

std::string connection_list(const Connections& ports, const std::string& pattern,
                            const char* separator) {
  Texts items;
  items.reserve(ports.size());
  for (const auto& [port, signal] : ports) {
    items.push_back(fmt::format(fmt::runtime(pattern), port, signal));
  }
  return joined(items, separator);
}

std::string and_or(const Texts& operands, const std::string& term, const char* separator,
                   const std::string& zero) {
  Texts terms;
  for (std::size_t way = 0; way < operands.size(); way += 2) {
    const std::string& flag = operands[way];
    const std::string& word = operands[way + 1];
    terms.push_back(word == flag ? flag : filled(term, {{"FLAG", flag}, {"WORD", word}}));
  }
  return terms.empty() ? zero : joined(terms, separator);
}

}  // namespace dctsim
