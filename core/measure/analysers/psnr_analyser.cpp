#include <algorithm>
#include <vector>

#include "measure/analysers/analyser.h"
#include "psnr/psnr.h"

namespace vdmcheck {
namespace {

class PsnrAnalyser final : public Analyser {
 public:
  explicit PsnrAnalyser(PixelFormat format) : format_(format) {}

  void push(const Frame& reference, const Frame& test) override {
    frames_.push_back(psnr::mean_squared_error(reference, test));
  }

  void finish(Measurement& result) override {
    // libvmaf's ceiling. Without one, a single exact frame would make the mean infinite, whatever the rest
    // are.
    const double ceiling = 6 * format_.bit_depth + 12;
    psnr::Mse sum;
    double sum_of_decibels = 0;
    for (size_t i = 0; i < frames_.size(); ++i) {
      const psnr::Mse& mse = frames_[i];
      store(mse, result.frames[i]);
      sum = {sum.y + mse.y, sum.cb + mse.cb, sum.cr + mse.cr, sum.all + mse.all};
      sum_of_decibels += std::min(psnr::decibels(mse.y, format_), ceiling);
    }
    const auto count = static_cast<double>(frames_.size());
    store({sum.y / count, sum.cb / count, sum.cr / count, sum.all / count}, result.metrics);
    result.metrics.set(Metric::psnr_y_mean,
                       sum.y == 0 ? psnr::decibels(0, format_) : sum_of_decibels / count);
  }

 private:
  void store(const psnr::Mse& mse, MetricSet& metrics) const {
    const auto set = [&](const Metric& error, const Metric& ratio, double value) {
      metrics.set(error, value);
      metrics.set(ratio, psnr::decibels(value, format_));
    };
    set(Metric::mse, Metric::psnr, mse.all);
    set(Metric::mse_y, Metric::psnr_y, mse.y);
    if (format_.family != ColourFamily::ycbcr) return;
    set(Metric::mse_cb, Metric::psnr_cb, mse.cb);
    set(Metric::mse_cr, Metric::psnr_cr, mse.cr);
  }

  PixelFormat format_;
  std::vector<psnr::Mse> frames_;
};

}  // namespace

std::unique_ptr<Analyser> make_psnr_analyser(PixelFormat format) {
  return std::make_unique<PsnrAnalyser>(format);
}

}  // namespace vdmcheck
