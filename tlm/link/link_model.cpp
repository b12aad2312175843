#include "tlm/link/link_model.h"

#include <fmt/core.h>

#include <cmath>

#include "models/support/json_reader.h"
#include "models/support/resources.h"
#include "models/support/text.h"

namespace dctsim::bee3 {

Picoseconds LinkModel::wire_time(std::size_t frame_bytes) const {
  std::size_t bytes = frame_bytes / packet_bytes * (packet_bytes + overhead_bytes);
  if (const std::size_t rest = frame_bytes % packet_bytes; rest > 0) {
    bytes += std::max(rest, least_packet_bytes) + overhead_bytes;
  }
  return std::llround(8e12 * static_cast<double>(bytes) / bits_per_s);
}

std::vector<std::string> built_in_links() {
  const Json links = parse_json(resource("links.json"), "links.json");
  return JsonReader(links, "links.json").keys();
}

LinkModel link_model(const HilOptions& options) {
  constexpr int kLongestPacket = 1 << 24;
  constexpr const char* kKeys =
      "description bits_per_s packet_bytes least_packet_bytes overhead_bytes latency_us timeout_us "
      "half_duplex port_for_each_fpga";
  const std::string origin = options.link_file ? printable(options.link) : "links.json";
  const Json document =
      parse_json(options.link_file.value_or(std::string(resource("links.json"))), origin);
  const JsonReader links(document, origin);
  const std::vector<std::string> names = links.keys();
  if (options.link_file && names.size() != 1) {
    links.reject(fmt::format("it must have one link, under its name, and has {}",
                             counted(names.size(), "key")));
  }
  const std::string name = options.link_file ? names[0] : require_name("link", options.link, names);
  const JsonReader link = links[name];
  for (const std::string& key : link.keys()) {
    if (!is_one_of(key, kKeys)) {
      link.reject(fmt::format("it has the unknown key {}", excerpt(key)));
    }
  }
  const auto microseconds = [&](const char* key, double least) {
    return std::llround(1e6 * link[key].number(least, 1e7));
  };
  const int packet_bytes = link["packet_bytes"].integer(1, kLongestPacket);
  return {printable(name),
          printable(link["description"].text()),
          link["bits_per_s"].number(1000, 1e13),
          static_cast<std::size_t>(packet_bytes),
          static_cast<std::size_t>(link["least_packet_bytes"].integer(0, packet_bytes)),
          static_cast<std::size_t>(link["overhead_bytes"].integer(0, kLongestPacket)),
          microseconds("latency_us", 0),
          microseconds("timeout_us", 0.001),
          link["half_duplex"].flag(),
          link["port_for_each_fpga"].flag()};
}

}  // namespace dctsim::bee3
