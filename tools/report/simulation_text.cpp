#include <fmt/format.h>

#include <cmath>

#include "models/design/option_table.h"
#include "models/support/text.h"
#include "tools/report/simulation_report.h"
#include "tools/report/text_table.h"
#include "tools/report/timing_report.h"
#include "tools/report/trust_text.h"

namespace dctsim {
namespace {

std::vector<std::string> resources_of(const Target& target) {
  if (target.is_fpga()) {
    return {"luts", "flip_flops", target.flow == "ice40" ? "logic_cells" : "slices"};
  }
  return {"area_um2"};
}

std::string resource_label(const std::string& resource) {
  if (resource == "luts") {
    return "LUTs";
  }
  if (resource == "logic_cells" || resource == "block_rams") {
    return resource == "logic_cells" ? "logic cells" : "block RAMs";
  }
  return resource == "area_um2" ? "um^2" : replaced(resource, "_", "-");
}

/// Whole cells, and square micrometres to at least three digits.
std::string amount_text(const Target& target, double amount) {
  amount = std::max(0.0, amount);
  return target.is_fpga() || amount >= 100 ? with_commas(std::llround(amount))
                                           : significant(amount);
}

std::string area_text(const Architecture& design, const Share& total) {
  std::vector<std::string> parts;
  for (const std::string& resource : resources_of(design.target)) {
    parts.push_back(amount_text(design.target, total.area.at(resource)) + " " +
                    resource_label(resource));
  }
  return joined(parts);
}

/// Nothing for a design with no large memory.
std::string memory_text(const Architecture& design, const Estimate& estimate) {
  const std::string place = design.target.is_fpga()
                                ? "in " + counted(estimate.block_rams, "block RAM")
                                : fmt::format("in macros of {} um^2 more, unchecked",
                                              amount_text(design.target, estimate.memory_area_um2));
  return estimate.memory_bits == 0
             ? ""
             : labelled("Memory", counted(estimate.memory_bits, "bit") + ", " + place);
}

/// Nothing in CMOS.
std::string fit_text(const Target& target, const Estimate& estimate) {
  std::string fullest;
  double share = -1;
  for (const auto& [resource, capacity] : target.capacity) {
    if (estimate.use_of(resource) / capacity > share) {
      share = estimate.use_of(resource) / capacity;
      fullest = resource;
    }
  }
  return fullest.empty()
             ? ""
             : labelled("Fits the part", fmt::format("{}: it takes {:.0f} % of the {}",
                                                     fits(target, estimate) ? "Yes" : "No",
                                                     100 * share, resource_label(fullest)));
}

/// Power for each MHz, in the unit that suits the whole design.
struct PowerUnit {
  explicit PowerUnit(const Share& total) : is_micro(total.dynamic_mw_per_mhz < 0.1) {}

  const char* name() const { return is_micro ? "uW/MHz" : "mW/MHz"; }
  double of(const Share& share) const { return (is_micro ? 1000 : 1) * share.dynamic_mw_per_mhz; }

  bool is_micro;
};

std::string area_time_text(const Architecture& design, const Estimate& estimate) {
  const std::string unit = resource_label(resources_of(design.target).front());
  const auto text = [&](int power) {
    const double product = estimate.area_time(power);
    return product >= 100 ? with_commas(std::llround(product)) : significant(product);
  };
  return fmt::format("{0} {1} ns; with the time squared, {2} {1} ns^2", text(1), unit, text(2));
}

std::string clock_text(const Estimate& estimate) {
  std::string text = fmt::format("{:.1f} MHz at most", estimate.fmax_mhz());
  if (estimate.shortest_period > estimate.critical_path.delay()) {
    text += ", the limit of the part's clock network";
  }
  if (estimate.clock_period != estimate.shortest_period) {
    text += fmt::format("; the figures below are for {:.3f} ns, or {:.{}f} MHz",
                        in_ns(estimate.clock_period), estimate.clock_mhz(),
                        estimate.clock_mhz() < 1 ? 4 : 1);
  }
  return text;
}

std::string throughput_text(const Architecture& design, const Estimate& estimate) {
  const std::optional<FrameSize>& frame = design.contract.frame;
  const char* samples = frame ? "pixels/s" : "samples/s";
  std::string text = with_prefix(estimate.samples_per_s, samples) + ", " +
                     with_prefix(estimate.blocks_per_s, design.is_2d() ? "blocks/s" : "vectors/s");
  text += design.is_2d() ? ", " + frame_rate_text(design, estimate.blocks_per_s) : "";
  if (estimate.duty < 1) {
    text += fmt::format(". Like the power, that counts the run's idle cycles; with none, it is {}",
                        with_prefix(estimate.peak_samples_per_s(), samples));
  }
  return text;
}

std::string latency_text(const Architecture& design, const Estimate& estimate) {
  std::string span = design.contract.latency_span;
  if (span.empty() && design.is_2d() && estimate.duty < 1) {
    span = "for a block with no gaps";
  }
  return fmt::format("{} cycles, {:.3f} ns{}", design.contract.latency_cycles, estimate.latency_ns,
                     span.empty() ? "" : ", " + span);
}

std::string power_text(const Estimate& estimate) {
  const auto watts = [](double mw) { return with_prefix(mw / 1000, "W"); };
  const PowerUnit unit(estimate.total);
  const std::string rest = estimate.static_mw > 0
                               ? fmt::format(", {} static, {} in all", watts(estimate.static_mw),
                                             watts(estimate.total_mw()))
                               : "; static power is not modelled";
  return fmt::format("{} dynamic ({} {}){}{}", watts(estimate.dynamic_mw()),
                     significant(unit.of(estimate.total), 4), unit.name(), rest,
                     estimate.block_rams > 0 ? ". Block RAMs are left out" : "");
}

std::string energy_text(const Architecture& design, const Estimate& estimate) {
  const Contract& contract = design.contract;
  const double pj = contract.frame ? estimate.energy_pj_per_sample : estimate.energy_pj_per_block;
  const char* unit = design.is_2d() && !contract.frame ? "block" : contract.input_noun();
  std::string text = fmt::format("{} dynamic for each {}", with_prefix(1e-12 * pj, "J"), unit);
  if (estimate.memory_pj_per_pixel > 0) {
    text += fmt::format("; unchecked, {} more in the memories, which is {}",
                        with_prefix(1e-12 * estimate.memory_pj_per_pixel, "J"),
                        with_prefix(estimate.memory_mw() / 1000, "W"));
  }
  return text;
}

std::string files_text(const RunResult& run) {
  const double bits_per_pixel =
      8.0 * static_cast<double>(run.verdict.results) / static_cast<double>(run.vectors);
  if (run.files.empty()) {
    return "The run stops inside a frame";
  }
  return fmt::format("{}, with {:.3f} bits per pixel; {} has {}", counted(run.files.size(), "file"),
                     bits_per_pixel, run.files.size() == 1 ? "it" : "the largest",
                     counted(run.largest_file_bytes(), "byte"));
}

std::string waits_text(const Contract& contract, const RunResult& run) {
  if (!contract.frame) {
    return counted(run.input_waits, "cycle") + " with a beat offered and not taken";
  }
  return fmt::format("{} within frames, and {} between them", counted(run.waits_in_frames, "cycle"),
                     with_commas(run.input_waits - run.waits_in_frames));
}

std::string breakdown_text(const Architecture& design, const Estimate& estimate) {
  const std::vector<std::string> resources = resources_of(design.target);
  const PowerUnit power(estimate.total);
  TextTable table("l" + std::string(resources.size() + 1, 'r'));
  for (const auto& [title, shares] :
       {design.contract.has_parts ? std::pair("By part", &estimate.by_part)
                                  : std::pair("By stage", &estimate.by_stage),
        std::pair("By kind of cell", &estimate.by_kind)}) {
    std::vector<std::string> heading = {title};
    for (const std::string& resource : resources) {
      heading.push_back(resource_label(resource));
    }
    heading.emplace_back(power.name());
    table.add({});
    table.add(heading);
    for (const Share& share : *shares) {
      std::vector<std::string> row = {share.name};
      for (const std::string& resource : resources) {
        row.push_back(amount_text(design.target, share.area.at(resource)));
      }
      row.push_back(fmt::format("{:.4f}", power.of(share)));
      table.add(row);
    }
  }
  return table.text();
}

}  // namespace

std::string frame_rate_text(const Architecture& design, double blocks_per_s) {
  const std::optional<FrameSize>& own = design.contract.frame;
  const double frames = frames_in(design, blocks_per_s, own.value_or(k1080p));
  return (frames >= 100 ? with_commas(std::llround(frames)) : significant(frames)) + " frames/s" +
         (own ? "" : " of 1080p grey");
}

std::string design_text(const Architecture& design) {
  std::string text = design.algorithm.name + design.kind->title(design) + "\n";
  for (const auto& [label, fact] : design.kind->facts(design)) {
    text += labelled(label, fact);
  }
  if (const AdderKind kind = design.options.adder; kind != AdderKind::kInferred) {
    const std::string name = setting_text(option_named("adder").get(design.options));
    text += labelled("Adders", kind == AdderKind::kCells
                                   ? "Chains of full-adder cells"
                                   : fmt::format("Gates, with the {} carry network", name));
  }
  return text;
}

std::string run_text(const Architecture& design, const Simulation& simulation) {
  const Contract& contract = design.contract;
  const RunResult& run = simulation.run;
  const Verdict& verdict = run.verdict;
  std::string text = fmt::format("\nRun on the {} engine\n", engine_name(simulation.engine));
  text +=
      labelled("Input", counted(run.vectors, contract.input_noun()) + ", " + simulation.workload);
  text += contract.gives_files ? labelled("Output", files_text(run)) : "";
  if (!contract.usual_quality_port.empty() && !run.files.empty()) {
    text += labelled("Tables", fmt::format("{}", fmt::join(run.file_tables, ", ")));
  }
  if (design.options.max_bytes) {
    text += labelled("Cap", counted(run.cut_blocks, "block") + " lost coefficients");
  }
  if (contract.has_sensor()) {
    text += labelled("Overruns", counted(run.overruns, "frame") + " lost bytes");
  } else if (contract.can_stall()) {
    text += labelled("Input waits", waits_text(contract, run));
  }
  if (!run.files.empty() && run.tail_cycles > 0) {
    text += labelled("Last byte", counted(run.tail_cycles, "cycle") + " after the last pixel");
  }
  text += labelled("Activity", counted(run.cycles, "cycle") + ", " +
                                   counted(run.total_toggles(design.netlist), "toggle"));
  text += labelled("Check",
                   fmt::format("{}: {} mismatches in {}", verdict.mismatches == 0 ? "PASS" : "FAIL",
                               with_commas(verdict.mismatches),
                               counted(verdict.results, contract.result_noun())));
  if (verdict.first_mismatch) {
    text += labelled("First mismatch", verdict.first_mismatch->describe());
  }
  if (design.options.truncate) {
    text +=
        labelled("Truncation",
                 fmt::format("error bound {:.6g}; measured worst {:.6g}, RMS {:.4g}, bias {:.4g}",
                             design.contract.error_bound, verdict.errors.worst,
                             verdict.errors.rms(), verdict.errors.bias()));
  }
  return text + lateness_text(design.netlist, run);
}

std::string estimate_text(const Architecture& design, const Estimate& estimate, bool with_trust) {
  const Target& target = design.target;
  std::string text = fmt::format("\nEstimate for {}: {}\n", target.name, target.description);
  if (!target.is_fpga()) {
    text +=
        labelled("Mapping", fmt::format("For {}. {}", mapping_name(target.mapping), kWiresLeftOut));
  }
  text +=
      labelled("Critical path", fmt::format("{:.3f} ns", in_ns(estimate.critical_path.delay())));
  text += labelled("Clock", clock_text(estimate));
  text += labelled("Latency", latency_text(design, estimate));
  text += labelled("Throughput", throughput_text(design, estimate));
  text += labelled("Area", area_text(design, estimate.total)) + memory_text(design, estimate);
  text += estimate.memory_bits > 0 ? fit_text(target, estimate) : "";
  text += labelled("Area x time", area_time_text(design, estimate));
  text += labelled("Power", power_text(estimate));
  text += labelled("Energy", energy_text(design, estimate));
  text += path_text(design.netlist, estimate.critical_path, "Critical path") +
          slack_text(design, estimate.clock_period) + breakdown_text(design, estimate);
  text += design.netlist.wrapped ? wrapper_text(design, estimate) : "";
  return text + trust_text(KindErrors(design), estimate.trust, with_trust);
}

std::string wrapper_text(const Architecture& design, const Estimate& estimate) {
  return "\nThe AXI4-Stream wrapper, apart from the core\n" +
         labelled("Storage", "a FIFO of " + counted(design.contract.fifo_depth, "result") + "; " +
                                 counted(estimate.wrapper_register_bits, "register bit") +
                                 " in all") +
         labelled("Area", area_text(design, estimate.wrapper)) + memory_text(design, estimate);
}

}  // namespace dctsim
