// The compiled part of the Python package. Its other files turn keywords and arrays into these
// calls.

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "dctsim/commands.h"
#include "models/support/fail.h"
#include "models/support/text.h"
#include "tools/cli/shared_options.h"
#include "tools/export/graphviz.h"
#include "tools/python/worker.h"
#include "tools/readers/formats/open_table.h"

/// SystemC's library refers to this, and never calls it here.
extern "C" PYBIND11_EXPORT int sc_main(int /*argc*/, char* /*argv*/[]) {
  return 2;
}

namespace dctsim::python {
namespace {

namespace py = pybind11;
using Values = cli::Arguments::Values;

/// What `Design(...)` takes, in the form of a command.
const cli::Command& design_command() {
  static const cli::Command command{
      "sim", "A design to simulate, estimate and export", "", {cli::design_group("sim")}};
  return command;
}

Reply run(const std::string& name, const Values& values, const std::vector<std::string>& operands) {
  return run_in_worker([&](cli::Outcome& outcome) {
    const cli::Command& command = cli::find_command(name);
    command.run(cli::Arguments(command, values, operands), outcome);
  });
}

/// The options of a design that a run does not have yet. The run may repeat one, but not change it.
Values options_to_add(const cli::Arguments& design, const cli::Arguments& run) {
  Values values;
  for (const cli::Option& option : design_command().options()) {
    const std::string& name = option.name;
    const bool is_repeated =
        design.has(name) && (option.value.empty() || design.texts(name) == run.texts(name));
    if (run.has(name) && !is_repeated) {
      const std::string config = printable(run.text("config"));
      fail("{}{} would change the hardware; make another Design with it", replaced(name, "-", "_"),
           config.empty() ? "" : ", as a keyword or in " + config + ",");
    }
    if (design.has(name) && !run.has(name)) {
      values[name] = design.texts(name);
    }
  }
  return values;
}

/// `origins` are the files that the design was made from.
Reply run_design(const std::string& name, const Values& values, const Values& design,
                 const std::vector<std::string>& origins) {
  return run_in_worker([&](cli::Outcome& outcome) {
    const cli::Command& command = cli::find_command(name);
    cli::Arguments arguments(command, values, {});
    arguments.add_values(options_to_add(cli::Arguments(design_command(), design, {}), arguments));
    arguments.set_other_inputs(origins);
    command.run(arguments, outcome);
  });
}

std::tuple<Reply, std::optional<Design>, DesignSpec> build(const Values& values) {
  api::DesignRequest request;
  std::optional<Design> design;
  const Reply reply = run_here([&](cli::Outcome& outcome) {
    request = cli::read_design(cli::Arguments(design_command(), values, {}), outcome);
    design = api::build(request, outcome);
  });
  return {reply, design, request.options};
}

/// `words` is a contiguous array of int64. `results` is shared memory, which the worker can write.
Reply simulate_array(const Design& design, const py::buffer& words, const py::buffer& results,
                     bool uses_systemc) {
  const py::buffer_info from = words.request();
  const py::buffer_info to = results.request(true);
  const api::ArrayRequest request{
      static_cast<const std::int64_t*>(from.ptr),
      static_cast<std::uint64_t>(from.size / design.architecture().inputs()),
      static_cast<double*>(to.ptr), uses_systemc ? EngineKind::kSystemC : EngineKind::kFast,
      Progress::Show::kAlways};
  return run_in_worker([&](cli::Outcome& outcome) { api::sim_array(design, request, outcome); });
}

std::string diagram_of(const Design& design) {
  const Architecture& built = design.architecture();
  return built.contract.can_stall() ? netlist_dot(built.netlist, "design")
                                    : architecture_dot(built, "design");
}

void bind_tables(py::module_& module) {
  py::class_<cli::Option>(module, "Option")
      .def_readonly("name", &cli::Option::name)
      .def_readonly("value", &cli::Option::value)
      .def_readonly("help", &cli::Option::help)
      .def_readonly("repeats", &cli::Option::repeats);
  py::class_<cli::Command>(module, "Command")
      .def_readonly("name", &cli::Command::name)
      .def_readonly("summary", &cli::Command::summary)
      .def_readonly("operands", &cli::Command::operands)
      .def_property_readonly("options", &cli::Command::options);
  module.attr("commands") = cli::commands();
  module.attr("design_command") = design_command();
  module.attr("version") = version();
}

/// What a Design needs in order to do without its files.
void bind_sources(py::module_& module) {
  using Options = DesignSpec;
  py::class_<Options>(module, "DesignSpec")
      .def_property_readonly("name", [](const Options& read) { return py::bytes(read.design); })
      .def_readonly("matrix", &Options::matrix)
      .def_property_readonly("flow_graph",
                             [](const Options& read) { return py::bytes(read.flow_graph); })
      .def_property_readonly("has_target_file", [](const Options& read) {
        return !match_name(read.target, built_in_targets());
      });
  module.def("file_of", [](const std::string& path) { return py::bytes(TablePath(path).file); });
}

void bind_design(py::module_& module) {
  py::class_<Port>(module, "Port")
      .def_readonly("name", &Port::name)
      .def_readonly("width", &Port::width)
      .def_readonly("is_signed", &Port::is_signed)
      .def_readonly("frac_bits", &Port::frac_bits);
  py::class_<Design>(module, "Design")
      .def_property_readonly("name", &Design::name)
      .def_property_readonly("inputs", &Design::inputs)
      .def_property_readonly("outputs", &Design::outputs)
      .def_property_readonly("matrix", &Design::matrix)
      .def_property_readonly("latency_cycles", &Design::latency_cycles)
      .def_property_readonly("is_2d",
                             [](const Design& design) { return design.architecture().is_2d(); })
      .def_property_readonly(
          "is_encoder",
          [](const Design& design) { return design.architecture().contract.gives_files; })
      .def("diagram", diagram_of)
      .def("simulate", simulate_array);
  module.def("build", build);
}

}  // namespace
}  // namespace dctsim::python

PYBIND11_MODULE(_native, module) {  // NOLINT: the macro's own names and variables
  using namespace dctsim::python;
  // Messages may quote a file's name, which need not be UTF-8.
  const auto as_bytes = [](std::vector<std::string> Reply::*messages) {
    return [messages](const Reply& reply) {
      return std::vector<py::bytes>((reply.*messages).begin(), (reply.*messages).end());
    };
  };
  py::class_<Reply>(module, "Reply")
      .def_property_readonly("report", [](const Reply& reply) { return py::bytes(reply.report); })
      .def_property_readonly("warnings", as_bytes(&Reply::warnings))
      .def_property_readonly("failures", as_bytes(&Reply::failures))
      .def_property_readonly("errors", as_bytes(&Reply::errors));
  bind_tables(module);
  bind_sources(module);
  bind_design(module);
  module.def("run", run);
  module.def("run_design", run_design);
}
