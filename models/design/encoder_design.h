#pragma once

#include "models/blocks/fold/fold_plan.h"
#include "models/blocks/jpeg/encoder.h"
#include "models/design/architecture.h"

namespace dctsim {

/// A whole JPEG encoder. Its one output word is a byte of the file.
class EncoderDesign : public DesignKind {
 public:
  /// Writes what its plan has chosen into the design's options.
  explicit EncoderDesign(Architecture& design);

  /// Its coder sets the clock, so its transforms need a second stage only if they have a graph.
  int usual_stages(const Architecture& design) const override {
    return graph(design).depth() > 0 ? 2 : 1;
  }
  int most_stages() const override { return EncoderBuild::kMostStages; }
  void build(Architecture& design) const override;

  const AdderGraph& graph(const Architecture& /*design*/) const override { return folds_[0].graph; }
  int adders(const Architecture& /*design*/) const override { return folds_[0].adders(); }
  std::string title(const Architecture& design) const override;
  std::vector<Fact> facts(const Architecture& design) const override;
  void add_facts(const Architecture& design, Json& report) const override;
  std::string comment(const Architecture& design, const std::string& inner) const override;

  const EncoderPlan& plan() const { return plan_; }

 private:
  EncoderPlan plan_;
  std::vector<FoldPlan> folds_;
};

/// The arithmetic of the encoder that the options name. Throws an Error if they cannot be built.
EncoderPlan plan_encoder(const DesignSpec& options);

}  // namespace dctsim
