#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "models/estimator/timing.h"
#include "tlm/transport/hil_options.h"

namespace dctsim::bee3 {

/// A link's parameters, from links.json or a file like it.
struct LinkModel {
  std::string name;
  std::string description;
  double bits_per_s = 0;
  /// A frame is cut into packets of at most this payload, each with its overhead.
  std::size_t packet_bytes = 0;
  std::size_t least_packet_bytes = 0;
  std::size_t overhead_bytes = 0;
  /// One way, after the last bit is sent.
  Picoseconds latency = 0;
  /// How long the host waits for a reply that does not come.
  Picoseconds timeout = 0;
  bool half_duplex = false;
  bool port_for_each_fpga = false;

  /// How long a frame holds the wire.
  Picoseconds wire_time(std::size_t frame_bytes) const;
};

std::vector<std::string> built_in_links();
LinkModel link_model(const HilOptions& options);

}  // namespace dctsim::bee3
