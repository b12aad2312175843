#pragma once

#include "models/blocks/pipeline/pipeline.h"
#include "models/design/architecture.h"

namespace dctsim {

/// What parallel and folded cores share: the ports `in_valid` and `x0` on, and `out_valid` and `y0`
/// on, and the words that they compute.
class CoreDesign : public DesignKind {
 public:
  explicit CoreDesign(const Architecture& design);

  int most_stages() const override { return Architecture::kMostStages; }
  void build(Architecture& design) const override;
  std::string title(const Architecture& design) const override;
  std::vector<Fact> facts(const Architecture& design) const override;
  void add_facts(const Architecture& design, Json& report) const override;
  std::string comment(const Architecture& design, const std::string& inner) const override;

 protected:
  /// What the hardware of a 2-D core does for each block.
  struct BlockWork {
    int additions;
    int shifts;
  };

  /// Adds the hardware between the ports, and completes the contract. `useful_stages` becomes the
  /// fewest that would reach the same clock.
  virtual Bus add_passes(Builder& builder, Architecture& design, const Bus& inputs,
                         int& useful_stages) const = 0;
  virtual Fact arithmetic(const Architecture& design) const = 0;
  virtual BlockWork work_per_block(const Architecture& design) const = 0;
  /// Such as `shift buffer of 32 words, `.
  virtual std::string buffer_text(const Architecture& /*design*/) const { return ""; }

  /// The one datapath of a 1-D core, or the column and row datapaths of a 2-D one.
  std::vector<Datapath> datapaths_;
  double error_bound_;
};

/// A sentence for each shift, without its full stop.
std::vector<std::string> roundings(const DesignSpec& options);

/// Its stages and all its register bits.
Fact pipeline_fact(const Architecture& design);

}  // namespace dctsim
