#pragma once

#include "models/design/option_table.h"
#include "tools/pictures/image_reading.h"
#include "tools/study/workload.h"

/// What a sweep stores so that its points can be built and run again.
namespace dctsim {

class JsonReader;

/// A workload, with the names by which its images can be read again.
struct SweepWorkload : Workload {
  /// Files and folders. A stored workload has only these, and no `images` yet.
  std::vector<std::string> image_paths;
  ImageReading reading;
};

/// All that is needed to build a point and to run it.
struct PointSetup {
  DesignSpec options;
  SweepWorkload workload;
};

/// The part that all points share. A sweep of a release up to 1.2.0 has no `transforms`.
struct SweepInputs {
  /// By name. Only `matrix` and `flow_graph` count, and they are empty for the catalogue's.
  std::map<std::string, DesignSpec> transforms;
  SweepWorkload workload;

  PointSetup setup_for(DesignSpec asked) const;
};

/// The name of the transform, and every option of the table.
Json options_json(const DesignSpec& options);
Json inputs_json(const SweepInputs& inputs);

/// Whether the key is there, and not null.
bool has_value(const JsonReader& json, const std::string& key);

/// In each of these, a value that is missing or null has its default.
void read_option(const JsonReader& part, const std::string& key, const DesignOption& option,
                 DesignSpec& options);
DesignSpec read_asked_options(const JsonReader& json);
SweepWorkload read_sweep_workload(const JsonReader& json);
SweepInputs read_inputs(const JsonReader& json);

}  // namespace dctsim
