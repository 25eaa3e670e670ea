#include <algorithm>
#include <utility>

#include "base/error.h"
#include "measure/analysers/analyser.h"
#include "vision/sequence.h"

namespace vdmcheck {
namespace {

class VisionAnalyser final : public Analyser {
 public:
  VisionAnalyser(std::unique_ptr<VisionModel> model, const ModelInfo& kind, Viewing viewing,
                 std::optional<MapRequest> maps)
      : model_(std::move(model)), kind_(kind), viewing_(std::move(viewing)), maps_(std::move(maps)) {}

  void push(const Frame& reference, const Frame& test) override {
    model_->push(reference, test);
    if (maps_ && maps_->wanted(index_))
      maps_->receive({index_, viewing_, reference, test, model_->read_maps(), kind_,
                      [this] { return model_->read_stages(); },
                      [this] { return model_->read_summaries().back(); }});
    ++index_;
  }

  void finish(Measurement& result) override {
    const std::vector<FrameSummary> summaries = model_->read_summaries();
    if (summaries.size() != result.frames.size()) {
      throw Error("the vision model measured {} of {} frames", summaries.size(), result.frames.size());
    }
    for (size_t i = 0; i < summaries.size(); ++i) store_summary(summaries[i], kind_, result.frames[i]);
    store_summary(summarise_sequence(summaries), kind_, result.metrics);
    for (const FrameSummary& summary : summaries) result.places.push_back(summary.places);
    result.worst_regions = worst_regions(summaries);
    result.metrics.set(Metric::pqr_worst, std::ranges::max(summaries, {}, &FrameSummary::pqr).pqr);
    double sum = 0;
    for (const FrameSummary& summary : summaries) sum += summary.pqr;
    result.metrics.set(Metric::pqr_mean, sum / static_cast<double>(summaries.size()));
  }

 private:
  std::unique_ptr<VisionModel> model_;
  const ModelInfo& kind_;
  Viewing viewing_;
  std::optional<MapRequest> maps_;
  int index_ = 0;
};

}  // namespace

void store_summary(const FrameSummary& summary, const ModelInfo& kind, MetricSet& metrics) {
  metrics.set(Metric::pqr, summary.pqr);
  metrics.set(Metric::pqr_luma, summary.pqr_luma);
  if (kind.allows(Metric::pqr_chroma)) metrics.set(Metric::pqr_chroma, summary.pqr_chroma);
  metrics.set(Metric::jnd_mean, summary.jnd_mean);
  metrics.set(Metric::jnd_min, summary.jnd_min);
  metrics.set(Metric::jnd_max, summary.jnd_max);
  metrics.set(Metric::visibility, summary.visibility);
  metrics.set(Metric::jnd_tile, std::ranges::max(summary.places));
}

std::unique_ptr<Analyser> make_vision_analyser(std::unique_ptr<VisionModel> model, const ModelInfo& kind,
                                               const Viewing& viewing, std::optional<MapRequest> maps) {
  return std::make_unique<VisionAnalyser>(std::move(model), kind, viewing, std::move(maps));
}

}  // namespace vdmcheck
