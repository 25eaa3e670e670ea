#include <algorithm>
#include <vector>

#include "base/text.h"
#include "measure/analysers/analyser.h"
#include "measure/device.h"
#include "motion/comparison.h"

namespace vdmcheck {
namespace {

class MotionAnalyser final : public Analyser {
 public:
  MotionAnalyser(Device& device, motion::Settings settings, const Viewing& viewing)
      : follows_(device.follows()),
        reference_(device.reference_matcher(settings)),
        test_(device.make_matcher(settings)),
        reference_unit_(motion::eight_bit_unit(viewing.reference)),
        test_unit_(motion::eight_bit_unit(viewing.test)) {}

  void push(const Frame& reference, const Frame& test) override {
    if (!follows_) reference_->push(reference);
    if (test_->push(test)) compare_step();
  }

  void finish(Measurement& result) override {
    while (test_->drain() && reference_->drain()) compare_step();
    const std::vector<bool> cuts = motion::find_cuts(steps_);
    const auto cut_count = static_cast<size_t>(std::ranges::count(cuts, true));
    const auto store = [&](const Metric& metric, double motion::Comparison::*figure) {
      double sum = 0;
      for (size_t i = 0; i < steps_.size(); ++i) {
        if (cuts[i]) continue;
        result.frames[i + 1].set(metric, steps_[i].*figure);
        sum += steps_[i].*figure;
      }
      result.metrics.set(metric, sum / static_cast<double>(steps_.size() - cut_count));
    };
    store(Metric::motion_residual, &motion::Comparison::test_residual);
    store(Metric::motion_agreement, &motion::Comparison::agreement);
    store(Metric::motion_flicker, &motion::Comparison::flicker);
    if (cut_count > 0)
      result.notes.push_back("The motion metrics leave out " + counted(cut_count, "scene cut") + ".");
  }

 private:
  void compare_step() {
    steps_.push_back(motion::compare({*reference_, reference_unit_}, {*test_, test_unit_}));
  }

  bool follows_;
  std::shared_ptr<motion::Matcher> reference_;
  std::unique_ptr<motion::Matcher> test_;
  float reference_unit_;
  float test_unit_;
  std::vector<motion::Comparison> steps_;  // the first leads to frame 1
};

}  // namespace

std::unique_ptr<Analyser> make_motion_analyser(Device& device, motion::Settings settings,
                                               const Viewing& viewing) {
  return std::make_unique<MotionAnalyser>(device, settings, viewing);
}

}  // namespace vdmcheck
