#include <filesystem>

#include "models/support/fail.h"
#include "models/support/output_file.h"
#include "models/support/text.h"
#include "tools/api/steps.h"
#include "tools/pictures/image_writer.h"
#include "tools/report/synthesis_report.h"

namespace dctsim::api {
namespace {

namespace fs = std::filesystem;

/// Gate-level simulation is slow, so it gets fewer vectors than `sim`.
constexpr std::uint64_t kGateLevelVectors = 1000;

/// The built-in target that was fitted to this very library, or else any of CMOS.
std::string target_for(const liberty::Library& library) {
  for (const std::string& name : built_in_targets()) {
    if (load_target(name).library.fingerprint == library.fingerprint) {
      return name;
    }
  }
  return "osu018";
}

/// A built-in target names a library that is not packaged by its place in `DCTSIM_CELLS_DIR`.
std::vector<std::string> own_files(const Target& target) {
  const char* folder = std::getenv("DCTSIM_CELLS_DIR");
  std::vector<std::string> paths;
  for (const std::string& file : target.library.files) {
    paths.push_back(fs::path(folder == nullptr ? "" : folder) / file);
    if (std::error_code ignored; fs::exists(paths.back(), ignored)) {
      continue;
    }
    std::string remedy = fs::path(file).is_relative() ? "set DCTSIM_CELLS_DIR, or " : "";
    if (contains(file, "/qflow/tech/")) {
      remedy = fmt::format("install the package qflow-tech-{}, or ",
                           fs::path(file).parent_path().filename().string());
    }
    fail("the library of {} is not at {}; {}give --liberty", target.name, printable(paths.back()),
         printable(remedy));
  }
  return paths;
}

/// Leaves out the cells of `dont_use`, and those of the request.
liberty::Library read_library(const std::vector<std::string>& files,
                              std::vector<std::string> dont_use, const FlowRequest& request,
                              Messages& messages) {
  if (request.has_cell_models) {
    messages.note("--cells is ignored: the flow needs only the Liberty files");
  }
  dont_use.insert(dont_use.end(), request.dont_use.begin(), request.dont_use.end());
  messages.announce("Reading the library");
  liberty::Library library = liberty::Library::read(files, dont_use);
  for (const std::string& note : library.notes()) {
    messages.note(note);
  }
  return library;
}

/// A target with nothing fitted yet, and the flow to fit it to.
std::pair<Target, std::unique_ptr<Flow>> blank_target(const CalibrateRequest& request,
                                                      Messages& messages) {
  if (!request.fpga.empty()) {
    Target fpga =
        load_target(require_name("--fpga", request.fpga, {"ice40", "ice40-up5k", "virtex5"}));
    fpga.for_gates.reset();
    return {mapped_for(fpga, request.fits_speed ? Mapping::kSpeed : Mapping::kArea),
            flow_for(fpga, std::nullopt, {}, messages)};
  }
  Target target;
  target.flow = "liberty";
  target.timing.has_wires = false;
  target.area["area_um2"] = {};
  liberty::Library library = read_library(request.flow.liberty_files, {}, request.flow, messages);
  target.description = fmt::format("the CMOS library {} at {} V", library.name, library.volts);
  target.library = {{}, request.flow.dont_use, library.fingerprint};
  for (const std::string& file : request.flow.liberty_files) {
    target.library.files.push_back(fs::absolute(file));
  }
  return {target, cmos_flow(std::move(library))};
}

/// The target to extend, and the flow that it was fitted to.
std::pair<Target, std::unique_ptr<Flow>> extended_target(const CalibrateRequest& request,
                                                         Messages& messages) {
  const Target target = load_target(request.extended);
  if (target.is_fpga()) {
    return {mapped_for(target, request.fits_speed ? Mapping::kSpeed : Mapping::kArea),
            flow_for(target, given_library(request.flow, messages), request.flow, messages)};
  }
  const std::vector<std::string>& given = request.flow.liberty_files;
  liberty::Library library = read_library(given.empty() ? own_files(target) : given,
                                          target.library.dont_use, request.flow, messages);
  if (library.fingerprint != target.library.fingerprint) {
    fail(
        "{} was fitted to other files or cells than these, or by dctsim 1.0.0, so it cannot be "
        "extended; calibrate without --extend",
        target.name);
  }
  return {target, cmos_flow(std::move(library))};
}

/// Fits whatever the target lacks of one mapping.
Calibration fit_mapping(const Flow& flow, const Target& target, bool is_fitted,
                        const CalibrationPlan& plan, Messages& messages) {
  Calibration result = is_fitted ? Calibration{target} : dctsim::calibrate(flow, target, plan);
  if (!result.target.for_gates) {
    messages.announce("Fitting the adders");
    calibrate_adders(flow, result, plan);
  }
  return result;
}

Calibration fit_speed(const Flow& flow, Target target, const CalibrationPlan& plan,
                      Messages& messages) {
  if (target.for_speed && target.for_speed->timing.looks_ahead) {
    return fit_mapping(flow, *target.for_speed, true, plan, messages);
  }
  messages.announce("Fitting the speed mapping");
  target.mapping = Mapping::kSpeed;
  target.for_speed = target.for_cells = target.for_gates = nullptr;
  return fit_mapping(flow, target, false, plan, messages);
}

void judge_measured_rate(const Comparison& comparison, double pixel_rate, Messages& messages) {
  const double period_ns = in_ns(comparison.simulation.estimate.clock_period);
  const auto path_ns = comparison.measured.find("critical_path_ns");
  if (path_ns != comparison.measured.end() && path_ns->second > period_ns) {
    messages.failures.push_back(fmt::format(
        "--pixel-rate {} needs a period of {:.3f} ns, and the measured path is {:.3f} ns",
        pixel_rate, period_ns, path_ns->second));
  }
}

FlowPlan flow_plan(const SynthRequest& request, const Architecture& design, Messages& messages) {
  if (design.target.is_fpga() && (request.waveform.is_wanted() || request.periods.size() > 1)) {
    fail("{} needs a CMOS --target, such as sky130: the cells of {} are timed, but not simulated",
         request.waveform.is_wanted() ? "--vcd" : "A list in --clock-ns", design.target.name);
  }
  FlowPlan plan{request.flow.cache_folder, request.pixel_rate, messages.announce, request.kept};
  plan.wants_details = true;
  plan.periods = request.periods;
  if (design.is_2d() && !design.options.inverse && !design.contract.can_stall()) {
    plan.pictures = request.workload.sampled(design.inputs()).images;
  }
  plan.waveform = request.waveform;
  plan.jobs = request.jobs;
  return plan;
}

/// Each picture at each period, and then the page. Nothing without a folder for them.
std::vector<std::string> overclocking_files(const FlowPlan& plan) {
  std::vector<std::string> files;
  const fs::path folder = plan.kept.folder;
  if (!folder.empty() && !plan.periods.empty()) {
    for (const Picoseconds period : plan.periods) {
      for (const auto& picture : plan.pictures) {
        const std::string stem = fs::path(picture->name).stem();
        files.push_back(folder / fmt::format("{}_at_{}ns.png", stem, in_ns(period)));
      }
    }
    files.push_back(folder / "overclocking.html");
  }
  std::vector<std::string> all = files;
  all.insert(all.end(), {plan.waveform.vcd_path, plan.waveform.gtkw_path()});
  require_distinct(all, plan.kept.input_paths);
  return files;
}

void write_overclocking(const Architecture& design, const Comparison& comparison,
                        const std::vector<std::string>& files) {
  auto file = files.begin();
  for (const Overclocking& run : comparison.overclocking) {
    for (const GreyImage& picture : run.pictures) {
      write_png(*file++, picture);
    }
  }
  write_file(*file, overclocking_html(design, comparison));
}

}  // namespace

std::optional<liberty::Library> given_library(const FlowRequest& request, Messages& messages) {
  if (request.liberty_files.empty()) {
    return std::nullopt;
  }
  return read_library(request.liberty_files, {}, request, messages);
}

std::unique_ptr<Flow> flow_for(const Target& target, std::optional<liberty::Library> library,
                               const FlowRequest& request, Messages& messages) {
  if (target.is_fpga()) {
    if (library || request.has_cell_models || !request.dont_use.empty()) {
      fail("--liberty, --dont-use and --cells need a CMOS --target, such as osu018");
    }
    return target.flow == "ice40" ? ice40_flow(target.part) : virtex5_flow();
  }
  if (!library) {
    library = read_library(own_files(target), target.library.dont_use, request, messages);
  }
  if (library->fingerprint != target.library.fingerprint && !target.library.fingerprint.empty()) {
    messages.warnings.push_back(fmt::format(
        "the estimate is for {}, which was fitted to other files or cells than those measured; "
        "'dctsim calibrate' makes a target for these",
        target.name));
  }
  return cmos_flow(std::move(*library));
}

SynthResult synth(const SynthRequest& request, Messages& messages) {
  std::optional<liberty::Library> library = given_library(request.flow, messages);
  DesignRequest wanted = request.design;
  if (library && request.chooses_target) {
    wanted.options.target = target_for(*library);
  }
  const Design design = build(wanted, messages, request.workload);
  Workload workload = request.workload;
  if (workload.file.path.empty() && !workload.vectors) {
    const std::uint64_t block = design.architecture().inputs();
    workload.vectors = vectors_of_first_lines(design.architecture().contract)
                           .value_or(block * ceil_div(kGateLevelVectors, block));
  }
  const Target& target = design.architecture().target;
  const std::unique_ptr<Flow> flow = flow_for(target, std::move(library), request.flow, messages);
  const FlowPlan plan = flow_plan(request, design.architecture(), messages);
  const std::vector<std::string> files = overclocking_files(plan);
  const Comparison comparison = compare_with_flow(design, workload, *flow, plan);
  if (!comparison.overclocking.empty() && !files.empty()) {
    write_overclocking(design.architecture(), comparison, files);
    messages.note(fmt::format("{} plots the results of each period", printable(files.back())));
  }
  // What the gates do at a period is measured, so the estimate's doubt about it is left out.
  if (comparison.overclocking.empty()) {
    judge(target, comparison.simulation, messages);
  }
  if (request.pixel_rate) {
    judge_measured_rate(comparison, *request.pixel_rate, messages);
  }
  if (!request.kept.folder.empty()) {
    messages.note(fmt::format("{} has the mapped netlist as {}, with the tools' scripts and logs",
                              printable(request.kept.folder),
                              target.is_fpga() ? "yosys_netlist.v" : "mapped.v"));
  }
  return {design, comparison};
}

Calibration calibrate(const CalibrateRequest& request, Messages& messages) {
  OutputFile file(request.path);
  const bool extends = !request.extended.empty();
  auto [target, flow] = (extends ? extended_target : blank_target)(request, messages);
  target.name =
      printable(request.name.empty() ? fs::path(request.path).stem().string() : request.name);
  if (request.designs < CalibrationPlan().designs / 2) {
    messages.warnings.push_back(
        fmt::format("a fit to only {} designs can err far more than its few held-out designs show",
                    request.designs));
  }
  CalibrationPlan plan{request.designs, request.flow.cache_folder, request.jobs, request.progress};
  // Without a cache of the user's, a temporary one lets an interrupted run resume.
  const bool is_cache_temporary = plan.cache_folder.empty();
  std::error_code ignored;
  if (is_cache_temporary) {
    plan.cache_folder =
        cache_folder() / ("calibrate-" + fingerprint(target.flow + target.library.fingerprint));
    if (fs::exists(plan.cache_folder, ignored)) {
      messages.announce("Resuming from " + printable(plan.cache_folder));
    }
  }
  Calibration calibration = fit_mapping(*flow, target, extends, plan, messages);
  if (request.fits_speed || target.for_speed) {
    calibration.for_speed = std::make_shared<Calibration>(fit_speed(*flow, target, plan, messages));
    calibration.target.for_speed = std::make_shared<Target>(calibration.for_speed->target);
  }
  file.write(target_text(calibration.target));
  file.commit();
  if (is_cache_temporary) {
    fs::remove_all(plan.cache_folder, ignored);
  }
  return calibration;
}

}  // namespace dctsim::api
