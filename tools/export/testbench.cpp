#include "tools/export/testbench.h"

#include <fmt/format.h>

#include "models/support/resources.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

std::string start_lines(const Module& module, const BenchSyntax& syntax) {
  const std::vector<PortField> fields = input_fields(module.netlist);
  std::vector<std::string> lines;
  for (const StartStep& step : start_steps(module)) {
    std::string line = "    ";
    for (int port = 0; port < size_of(fields) && fields[port].cell.is_control; ++port) {
      line += fmt::format(fmt::runtime(syntax.setting), fields[port].port, step.inputs[port]);
    }
    lines.push_back(line + fmt::format("idle({});", step.cycles));
  }
  return joined(lines, "\n");
}

}  // namespace

std::string print_testbench(const Module& module, const BenchRun& run, const BenchSyntax& syntax) {
  const Netlist& netlist = module.netlist;
  std::vector<std::string> declarations;
  std::vector<std::string> connections;
  std::vector<std::string> reads;
  std::vector<std::string> compares;
  for (const ModulePort& port : module_ports(netlist)) {
    declarations.push_back("  " + syntax.declaration(port));
    connections.push_back("    " + fmt::format(fmt::runtime(syntax.connection), port.name));
  }
  for (const PortField& field : input_fields(netlist)) {
    reads.push_back("      " + syntax.read(field));
  }
  for (const PortField& field : output_fields(netlist)) {
    const NetId valid = field.cell.as<OutputPort>()->valid;
    const std::string condition = valid == kNoNet ? syntax.always : netlist[valid].name;
    compares.push_back("      " + syntax.compare(field, condition));
  }
  if (module.gives_files) {
    declarations.push_back(filled(syntax.saving_declarations, {{"MODULE", module.name}}));
    compares.push_back(filled(syntax.saving, {{"MODULE", module.name}}));
  }
  const std::string wrapped =
      netlist.wrapped ? module.wrapped_name + syntax.source_ending + " " : "";
  return filled(resource(syntax.template_file),
                {{"MODULE", module.name},
                 {"SOURCES", wrapped + module.name + syntax.source_ending},
                 {"CLOCK", netlist.clock},
                 {"CYCLES", std::to_string(run.cycles)},
                 {"HIGH_PS", std::to_string(run.clock_period / 2)},
                 {"LOW_PS", std::to_string(run.clock_period - run.clock_period / 2)},
                 {"START", start_lines(module, syntax)},
                 {"DECLARATIONS", joined(declarations, "\n")},
                 {"CONNECTIONS", joined(connections, syntax.connection_separator)},
                 {"READS", joined(reads, "\n")},
                 {"COMPARES", joined(compares, "\n")}});
}

PortValues port_values(const Netlist& netlist, const Batch& inputs, const Batch& outputs,
                       int cycle) {
  const auto flags_and_words = [&](const Batch& batch) {
    Words values = batch.flags.column(cycle);
    const Words words = batch.words.column(cycle);
    values.insert(values.end(), words.begin(), words.end());
    return values;
  };
  PortValues values{flags_and_words(inputs), flags_and_words(outputs)};
  values.inputs[Batch::kReset] ^= netlist.is_reset_low ? 1 : 0;
  values.outputs.erase(values.outputs.begin() + Batch::kReset);
  return values;
}

std::string vector_lines(const Netlist& netlist, const Batch& inputs, const Batch& outputs) {
  const std::vector<PortField> input_ports = input_fields(netlist);
  const std::vector<PortField> output_ports = output_fields(netlist);
  std::string text;
  const auto append = [&](const std::vector<PortField>& ports, const Words& values) {
    for (int port = 0; port < size_of(ports); ++port) {
      const int width = ports[port].width;
      fmt::format_to(std::back_inserter(text), "{:0{}x} ", values[port] & low_mask(width),
                     ceil_div(width, 4));
    }
  };
  for (int cycle = 0; cycle < inputs.cycles; ++cycle) {
    const PortValues values = port_values(netlist, inputs, outputs, cycle);
    append(input_ports, values.inputs);
    append(output_ports, values.outputs);
    text.back() = '\n';
  }
  return text;
}

std::vector<StartStep> start_steps(const Module& module) {
  const Netlist& netlist = module.netlist;
  StartStep reset{Words(input_fields(netlist).size()), 1};
  reset.inputs[Batch::kReset] = netlist.is_reset_low ? 0 : 1;
  if (module.flush_cycles == 0) {
    return {reset};
  }
  StartStep flush{reset.inputs, module.flush_cycles};
  flush.inputs[Batch::kReset] ^= 1;
  std::fill_n(flush.inputs.begin() + Batch::kFirstFlag, netlist.inputs.flags.size(), 1);
  return {reset, flush, reset};
}

}  // namespace dctsim
