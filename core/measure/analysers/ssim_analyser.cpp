#include <numeric>
#include <vector>

#include "measure/analysers/analyser.h"
#include "ssim/ssim.h"

namespace vdmcheck {
namespace {

class SsimAnalyser final : public Analyser {
 public:
  void push(const Frame& reference, const Frame& test) override {
    frames_.push_back(ssim::of_luma(reference, test));
  }

  void finish(Measurement& result) override {
    const auto store = [](double value, MetricSet& metrics) {
      metrics.set(Metric::ssim_y, value);
      metrics.set(Metric::ssim_y_db, ssim::decibels(value));
    };
    for (size_t i = 0; i < frames_.size(); ++i) store(frames_[i], result.frames[i]);
    store(std::accumulate(frames_.begin(), frames_.end(), 0.0) / static_cast<double>(frames_.size()),
          result.metrics);
  }

 private:
  std::vector<double> frames_;
};

}  // namespace

std::unique_ptr<Analyser> make_ssim_analyser() {
  return std::make_unique<SsimAnalyser>();
}

}  // namespace vdmcheck
