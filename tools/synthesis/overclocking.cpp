#include "tools/synthesis/overclocking.h"

#include <cmath>

#include "tools/codec/comparison.h"
#include "tools/synthesis/gate_bench.h"

namespace dctsim {
namespace {

/// Holds the gates, cycle by cycle, to a run that is right.
class Comparer {
 public:
  Comparer(const Job& job, const MappedGates& gates, Picoseconds period)
      : bench_(job.module, gates, in_ns(period)),
        fields_(output_fields(job.module.netlist)),
        flags_(size_of(job.module.netlist.outputs.flags)),
        found_{period} {
    const Cell& word = fields_.at(flags_).cell;
    const auto is_valid = [&](const PortField& flag) {
      return flag.net == word.as<OutputPort>()->valid;
    };
    const auto valid = std::find_if(fields_.begin(), fields_.end(), is_valid);
    valid_ = valid == fields_.end() ? 0 : static_cast<int>(valid - fields_.begin());
  }

  /// Returns the gates' output words.
  Words run_cycle(const PortValues& right) {
    bench_.run_cycle(right.inputs);
    const bool is_result = right.outputs[valid_] != 0;
    bool is_wrong = false;
    Words words;
    for (int port = 0; port < size_of(fields_); ++port) {
      const std::int64_t value = bench_.output(port);
      const bool is_word = port >= flags_;
      const bool counts = is_word ? is_result : bench_.matters(port, right.outputs);
      is_wrong = is_wrong || (counts && value != right.outputs[port]);
      if (is_word) {
        words.push_back(value);
      }
      if (is_word && is_result) {
        add_error(fields_[port].cell.format, value, right.outputs[port]);
      }
    }
    // A result that should not be there counts as a wrong one.
    found_.results += is_result || is_wrong ? 1 : 0;
    if (is_wrong && ++found_.wrong_results == 1) {
      found_.first_wrong_cycle = cycle_;
    }
    ++cycle_;
    bench_.tick();
    return words;
  }

  Overclocking findings() const {
    Overclocking found = found_;
    found.rms_error = words_ == 0 ? 0 : std::sqrt(squares_ / words_);
    return found;
  }

 private:
  void add_error(const Format& format, std::int64_t value, std::int64_t right) {
    const double error =
        std::ldexp(static_cast<double>(value) - static_cast<double>(right), -format.frac_bits);
    squares_ += error * error;
    words_ += 1;
    found_.worst_error = std::max(found_.worst_error, std::abs(error));
  }

  GateBench bench_;
  std::vector<PortField> fields_;
  int flags_;
  /// The flag that marks a result.
  int valid_;
  Overclocking found_;
  std::uint64_t cycle_ = 0;
  double squares_ = 0;
  double words_ = 0;
};

/// Gives the gates' words in the cycles where results are due.
class GateEngine : public Engine {
 public:
  GateEngine(const Design& design, Comparer& gates)
      : netlist_(design.architecture().netlist), right_(coding_engine(design)), gates_(gates) {}

  void run(const Batch& inputs, Batch& outputs) override {
    right_->run(inputs, outputs);
    for (int cycle = 0; cycle < inputs.cycles; ++cycle) {
      const Words words = gates_.run_cycle(port_values(netlist_, inputs, outputs, cycle));
      for (int word = 0; word < size_of(words); ++word) {
        outputs.words.set(word, cycle, words[word]);
      }
    }
  }

  Toggles toggles() const override { return {}; }

 private:
  const Netlist& netlist_;
  std::shared_ptr<Engine> right_;
  Comparer& gates_;
};

}  // namespace

Overclocking overclock(const Design& design, const Job& job, const MappedGates& gates,
                       Picoseconds period,
                       const std::vector<std::shared_ptr<const GreyImage>>& pictures) {
  Comparer comparer(job, gates, period);
  if (pictures.empty()) {
    for (const PortValues& cycle : job.cycles) {
      comparer.run_cycle(cycle);
    }
    return comparer.findings();
  }
  const ForwardTransform by_gates =
      hardware_transform(design, std::make_shared<GateEngine>(design, comparer));
  const ForwardTransform right = hardware_transform(design);
  std::vector<GreyImage> decoded;
  std::vector<Quality> qualities;
  std::vector<Quality> right_qualities;
  for (const auto& picture : pictures) {
    const CodedImage coded = ImageCoder(picture, by_gates).code({}, ImageCoder::kWithoutSsim);
    decoded.push_back(rounded(*picture, coded.reconstruction));
    qualities.push_back(coded.quality);
    right_qualities.push_back(
        checked_coder(picture, right).code({}, ImageCoder::kWithoutSsim).quality);
  }
  Overclocking found = comparer.findings();
  found.pictures = decoded;
  found.psnr_db = mean_of(qualities).psnr_db;
  found.right_psnr_db = mean_of(right_qualities).psnr_db;
  return found;
}

}  // namespace dctsim
