#pragma once

#include "models/design/option_table.h"
#include "models/support/shard.h"
#include "models/transform/catalogue.h"
#include "tools/api/api.h"
#include "tools/cli/arguments.h"

/// The options that several commands have, and their readers.
namespace dctsim::cli {

/// A command's `own` options, and then shared ones by name.
std::vector<Option> shared(const std::vector<std::string>& names, std::vector<Option> own = {});

OptionGroup general_group(std::vector<Option> own = {});

/// The option of a row of design_options(), or the one that lists its values for a sweep.
Option option_for(const DesignOption& row, bool as_axis = false);
/// The options that choose a matrix, and then the rows that a command takes.
OptionGroup design_group(const std::string& command,
                         std::vector<Option> matrix_options = shared({"design", "matrix",
                                                                      "graph-file", "round-bits"}));

/// One value of a row, given to the option `name`. A flag's is `off` or `on`.
Setting parse_setting(const DesignOption& row, const std::string& name, const std::string& text);

/// The options of the design, apart from its matrix and from a sweep's axes.
DesignSpec read_design_settings(const Arguments& arguments, bool has_axes = false,
                                bool has_coding = true);

std::optional<int> read_round_bits(const Arguments& arguments);
/// The files of `--matrix`, and then those of `--graph-file`.
std::vector<Transform> read_matrices(const Arguments& arguments, const Outcome& outcome);

/// For commands that take several: the designs of `--design` and then of each file.
std::vector<Option> own_design_lists();
std::vector<std::string> read_design_names(const Arguments& arguments,
                                           const std::vector<std::string>& more_names = {});
std::vector<DesignSpec> read_design_list(const Arguments& arguments, const DesignSpec& settings,
                                         const Outcome& outcome,
                                         const std::vector<std::string>& more_names = {});

/// The one design of a command, with its matrix and any planted fault.
api::DesignRequest read_design(const Arguments& arguments, const Outcome& outcome);

/// The options that choose a flow's library. `help` says what the files of `--liberty` are.
std::vector<Option> library_options(const char* help);
api::FlowRequest read_flow(const Arguments& arguments);

ImageReading read_image_reading(const Arguments& arguments);

/// Reads images as the options say, and passes on their notes and warnings.
Images read_images(const std::vector<std::string>& paths, const Arguments& arguments,
                   Outcome& outcome);

/// Those of `--images`, or else the test picture.
std::vector<std::string> chosen_images(const Arguments& arguments);
/// The same, but none if there are none.
std::vector<std::string> given_images(const Arguments& arguments);

bool wants_encoder(const Arguments& arguments);
/// If `--quality` is a sweep's axis, it is not read.
Coding read_coding(const Arguments& arguments, bool has_quality_axis = false);
Shard read_shard(const Arguments& arguments);

/// A workload without, and with, the images of `--images`.
Workload read_vectors(const Arguments& arguments, const Outcome& outcome);
Workload read_workload(const Arguments& arguments, Outcome& outcome);

WaveformRequest read_waveform(const Arguments& arguments);

/// Reads whichever options of a run the command has, and refuses an output that is an input.
SimulationPlan read_plan(const Arguments& arguments, Outcome& outcome);

std::optional<double> read_pixel_rate(const Arguments& arguments);
EngineKind read_engine(const Arguments& arguments, EngineKind otherwise);
int read_jobs(const Arguments& arguments);

/// The files that the options name as inputs.
std::vector<std::string> input_paths(const Arguments& arguments);

}  // namespace dctsim::cli
