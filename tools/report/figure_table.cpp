#include "tools/report/figure_table.h"

#include <cmath>
#include <nlohmann/json.hpp>

#include "models/support/text.h"

namespace dctsim {
namespace {

/// One 1-D core makes all the passes of a block; the buffer between them is not counted.
int passes(const Measured& of) {
  return of.design.is_2d() ? 1 : of.design.inputs() + of.design.outputs();
}

double block_energy_pj(const Measured& of) {
  return of.estimate.energy_pj_per_block * passes(of);
}

int block_pixels(const Measured& of) {
  return of.design.inputs() * of.design.inputs();
}

/// A perfect copy loses nothing, and against one, any other has no figure.
double loss_db(const Measured& of) {
  return of.quality.psnr_db ? of.exact_quality.psnr_db.value_or(NAN) - *of.quality.psnr_db : 0;
}

std::vector<Figure> picture_figures() {
  using Row = Figure;
  // clang-format off
  return {
      {"adders", Column{"design", "adders", 9, "Adders"}, {"", 0}, Row::kLess, Row::kInRuns,
       [](const Measured& of) -> double { return of.design.adders(); }},
      {"psnr", Column{"quality", "psnr_db", 13, "PSNR"}, {"dB", 2},
       Row::kMore, Row::kInSummary | Row::kMayBePerfect | Row::kJudgesPicture,
       [](const Measured& of) { return of.quality.psnr_db.value_or(HUGE_VAL); },
       "DB", "The least mean PSNR"},
      {"worst-psnr", Column{"quality", "worst_psnr_db", 46, "Worst PSNR"}, {"dB", 2},
       Row::kMore, Row::kMayBePerfect | Row::kJudgesPicture,
       [](const Measured& of) { return of.quality.worst_psnr_db.value_or(HUGE_VAL); },
       "DB", "The least PSNR of the worst picture"},
      {"ssim", Column{"quality", "ssim", 14, "SSIM"}, {"", 4}, Row::kMore, Row::kJudgesPicture,
       [](const Measured& of) { return of.quality.ssim.value_or(NAN); },
       "SSIM", "The least mean SSIM"},
      {"chroma-psnr", Column{"quality", "chroma_psnr_db", 45, "Chroma"}, {"dB", 2}, Row::kMore, 0,
       [](const Measured& of) { return of.quality.chroma_psnr_db.value_or(NAN); },
       "DB", "The least mean PSNR of a colour encoder's Cb and Cr"},
      {"loss", Column{"quality", "loss_db", 36, "Loss"}, {"dB", 3},
       Row::kLess, Row::kJudgesPicture, loss_db,
       "DB", "The most PSNR lost against the same matrix with 8-bit inputs and exact arithmetic"},
      {"bpp", Column{"quality", "bits_per_pixel", 26, "Rate"}, {"bits/pixel", 3},
       Row::kLess, Row::kInSummary,
       [](const Measured& of) { return of.quality.bits_per_pixel.value_or(NAN); },
       "BPP", "The most bits per pixel, in the mean"},
  };
  // clang-format on
}

std::vector<Figure> cost_figures() {
  using Row = Figure;
  // clang-format off
  return {
      {"pixel-energy", Column{"estimate", "energy_pj_per_pixel", 47, "Energy"}, {"pJ/pixel"},
       Row::kLess, 0, [](const Measured& of) { return block_energy_pj(of) / block_pixels(of); },
       "", "", "power", "memory_pj_per_pixel",
       [](const Measured& of) { return of.estimate.memory_pj_per_pixel; }},
      {"pixels", Column{"estimate", "pixels_per_s", 48, "Throughput"},
       {"M pixels/s", Row::kSignificant, 1e6}, Row::kMore, 0,
       [](const Measured& of) { return of.estimate.blocks_per_s / passes(of) * block_pixels(of); },
       "", "", "delay"},
      {"energy", Column{"estimate", "energy_pj_per_block", 15, "Energy"}, {"pJ/block"},
       Row::kLess, Row::kInSummary | Row::kAgainstQuality | Row::kAgainstDepth, block_energy_pj,
       "PJ", "The most energy for each block", "power", "memory_pj_per_block",
       [](const Measured& of) { return jpeg::kPlaces * of.estimate.memory_pj_per_pixel; },
       "pixel-energy"},
      {"power", Column{"estimate", "total_mw", 39, "Power"}, {"mW"}, Row::kLess, Row::kInRuns,
       [](const Measured& of) { return of.estimate.total_mw(); },
       "MW", "The most power, dynamic and static, at --pixel-rate or else at the fastest clock", "power",
       "memory_mw", [](const Measured& of) { return of.estimate.memory_mw(); }},
      {"area", Column{"estimate", "area", 16, "Area"}, {"@AREA@"},
       Row::kLess, Row::kInSummary | Row::kAgainstQuality | Row::kAgainstDepth,
       [](const Measured& of) { return of.estimate.area(); },
       "AREA", "The most area: LUTs on an FPGA, um^2 in CMOS, memories included", "area",
       "memory_area_um2", [](const Measured& of) { return of.estimate.memory_area_um2; }},
      {"block-rams", Column{"estimate", "block_rams", 44, "Block RAMs"}, {"", 0}, Row::kLess, 0,
       [](const Measured& of) -> double { return of.estimate.block_rams; },
       "COUNT", "The most block RAMs of an FPGA"},
      {"clock", Column{"estimate", "fmax_mhz", 17, "Clock"}, {"MHz"},
       Row::kMore, Row::kInRuns | Row::kInSummary | Row::kAgainstDepth,
       [](const Measured& of) { return of.estimate.fmax_mhz(); },
       "MHZ", "The least clock", "delay"},
      {"throughput", Column{"estimate", "blocks_per_s", 18, "Throughput"},
       {"M blocks/s", Row::kSignificant, 1e6}, Row::kMore, 0,
       [](const Measured& of) { return of.estimate.blocks_per_s / passes(of); },
       "BLOCKS", "The least blocks in a second", "delay", "", Row::no_memories, "pixels"},
      {"cycles", Column{"design", "latency_cycles", 11, "Latency"}, {"cycles", 0},
       Row::kLess, Row::kInRuns | Row::kInSummary,
       [](const Measured& of) -> double { return of.design.contract.latency_cycles; }},
      {"latency", Column{"estimate", "latency_ns", 19, "Latency"}, {"ns"},
       Row::kLess, Row::kInRuns | Row::kInSummary | Row::kAgainstDepth,
       [](const Measured& of) { return of.estimate.latency_ns; },
       "NS", "The most latency", "delay"},
      {"registers", Column{"design", "register_bits", 10, "Registers"}, {"bits", 0},
       Row::kLess, Row::kInRuns | Row::kAgainstDepth,
       [](const Measured& of) -> double { return of.design.netlist.register_bits(); }},
      {"area-time", Column{"estimate", "area_time", 24, "Area x time"}, {"@AREA@ ns"},
       Row::kLess, Row::kInRuns, [](const Measured& of) { return of.estimate.area_time(1); },
       "PRODUCT", "The most area times critical path in ns", "area delay"},
      {"area-time2", Column{"estimate", "area_time2", 25, "Area x time^2"}, {"@AREA@ ns^2"},
       Row::kLess, Row::kInRuns, [](const Measured& of) { return of.estimate.area_time(2); },
       "PRODUCT", "The same, with the path squared", "area delay delay"},
  };
  // clang-format on
}

}  // namespace

const std::vector<Figure>& figures() {
  static const std::vector<Figure> rows = [] {
    std::vector<Figure> all = picture_figures();
    const std::vector<Figure> costs = cost_figures();
    all.insert(all.end(), costs.begin(), costs.end());
    return all;
  }();
  return rows;
}

const Figure& Figure::ranked_by() const {
  return per_pixel.empty() ? *this : figure_named(per_pixel);
}

std::string Figure::key_for(bool is_fpga) const {
  const char* area_key = is_fpga ? "luts" : "area_um2";
  return column.key == "area" ? area_key : column.key;
}

std::vector<std::string> objective_names() {
  std::vector<std::string> names;
  for (const Figure& figure : figures()) {
    if (!figure.limit_form.empty()) {
      names.push_back(figure.name);
    }
  }
  return names;
}

const Figure& figure_named(const std::string& name) {
  return *std::find_if(figures().begin(), figures().end(),
                       [&](const Figure& figure) { return figure.name == name; });
}

const Figure* objective_named(const std::string& name) {
  return &figure_named(require_name("objective", name, objective_names()));
}

void add_figures(Json& report, const Measured& measured, int traits) {
  for (const Figure& figure : figures()) {
    if ((figure.traits & traits) == traits) {
      const std::string key = figure.key_for(measured.design.target.is_fpga());
      report[figure.column.part].emplace(key, figure.read(measured));
    }
  }
}

}  // namespace dctsim
