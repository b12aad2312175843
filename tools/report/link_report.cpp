#include "tools/report/link_report.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "models/support/text.h"
#include "tools/report/or_null.h"
#include "tools/report/simulation_report.h"
#include "tools/report/text_table.h"

namespace dctsim {
namespace {

std::string percent(double share) {
  return fmt::format("{:.3g} %", 100 * share);
}

std::string remedy(const bee3::LinkReport& link) {
  if (link.bottleneck == "link latency") {
    return link.options.mode == bee3::Mode::kStep
               ? "; every clock costs a round trip, so try --mode burst"
               : "; a deeper --fifo-depth needs fewer round trips";
  }
  if (link.bottleneck == "link rate") {
    return "; a faster link or narrower words would help";
  }
  return link.bottleneck == "core" ? "; a faster clock or more --fpgas would help" : "";
}

double blocks_per_s(const Contract& contract, const bee3::LinkReport& link) {
  return link.vectors_per_s / contract.vectors_per_block;
}

std::string rates_text(const Architecture& design, const bee3::LinkReport& link) {
  const Contract& contract = design.contract;
  const double inputs_per_s =
      link.vectors_per_s * contract.vector_samples / contract.samples_per_input();
  return with_prefix(inputs_per_s, contract.input_noun() + std::string("s/s")) +
         (design.is_2d() ? ", " + frame_rate_text(design, blocks_per_s(contract, link)) : "");
}

std::string rate_answer_text(const Architecture& design, const bee3::RateAnswer& rate) {
  const char* unit = design.contract.frame ? "pixels/s" : "samples/s";
  const std::string depth =
      rate.least_fifo_depth
          ? fmt::format("--fifo-depth {} keeps it", *rate.least_fifo_depth)
          : "No depth keeps it: the best gives " + with_prefix(rate.best_samples_per_s, unit);
  return labelled("Rate", fmt::format(fmt::runtime(rate.margin >= 0 ? "{} is kept, with {} to spare"
                                                                    : "{} is missed, by {}"),
                                      with_prefix(rate.asked_samples_per_s, unit),
                                      percent(std::abs(rate.margin)))) +
         labelled("Least FIFO", depth);
}

}  // namespace

std::string link_text(const Architecture& design, const bee3::LinkReport& link) {
  const bee3::HilOptions& options = link.options;
  std::string text =
      fmt::format("\nLink {}: {}, {} mode, {}, {} timing\n", options.link, link.description,
                  options.mode_name(), counted(options.fpgas, "FPGA"), options.style_name());
  text += labelled("Throughput", rates_text(design, link) + ", over " +
                                     with_prefix(link.seconds, "s") + " of simulated time");
  text += labelled("Latency", with_prefix(link.median_latency_s, "s") + " median, " +
                                  with_prefix(link.worst_latency_s, "s") + " worst");
  text += labelled("Utilisation", "link " + percent(link.link_utilisation) + ", core " +
                                      percent(link.core_utilisation));
  text += labelled("FIFO peaks", fmt::format("input {}, output {}, of {}", link.input_high_water,
                                             link.output_high_water, options.fifo_depth));
  text += labelled(
      "Frames", counted(link.frames, "round trip") + ", " + with_commas(link.retries) + " retries");
  std::vector<std::string> shares;
  for (const auto& [cause, share] : link.time_shares) {
    shares.push_back(cause + " " + percent(share));
  }
  text += shares.empty() ? "" : labelled("Time spent", joined(shares));
  text += labelled("Bottleneck", link.bottleneck + remedy(link));
  text += link.rate ? rate_answer_text(design, *link.rate) : "";
  const std::string source =
      options.link_file
          ? "Rates and latencies are your file's, and the host takes no time itself."
          : "Latencies and packet overheads are assumptions, unchecked on a real board.";
  return text +
         labelled(
             "Trust",
             source + " The estimate below is for the hardware alone, with no link to wait for.");
}

Json link_json(const Architecture& design, const bee3::LinkReport& link) {
  const bee3::HilOptions& options = link.options;
  Json json = {{"name", options.link},
               {"mode", options.mode_name()},
               {"timing", options.style_name()},
               {"fpgas", options.fpgas},
               {"fifo_depth", options.fifo_depth},
               {"error_rate", options.error_rate},
               {"seconds", link.seconds},
               {"vectors_per_s", link.vectors_per_s},
               {"median_latency_s", link.median_latency_s},
               {"worst_latency_s", link.worst_latency_s},
               {"link_utilisation", link.link_utilisation},
               {"core_utilisation", link.core_utilisation},
               {"input_fifo_high_water", link.input_high_water},
               {"output_fifo_high_water", link.output_high_water},
               {"frames", link.frames},
               {"retries", link.retries},
               {"time_shares", link.time_shares},
               {"bottleneck", link.bottleneck}};
  json["samples_per_s"] = link.vectors_per_s * design.inputs();
  if (design.is_2d()) {
    const std::optional<FrameSize>& own = design.contract.frame;
    json[own ? "frames_per_s" : "frames_per_s_1080p"] =
        frames_in(design, blocks_per_s(design.contract, link), own.value_or(k1080p));
  }
  if (const auto& rate = link.rate) {
    json.update({{"keeps_rate", rate->margin >= 0},
                 {"rate_margin", rate->margin},
                 {"least_fifo_depth", or_null(rate->least_fifo_depth)}});
  }
  if (!link.failure.empty()) {
    json["failure"] = link.failure;
  }
  return json;
}

}  // namespace dctsim
