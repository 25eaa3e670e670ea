#include "vdm/plan.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace vdmcheck::vdm {
namespace {

// The spacing of foveal cones.
constexpr double kRetinaPpd = 120;

// Of G2 and H2, in cycles a sample.
constexpr double kPeakFrequency = 0.213;

// Westheimer's point spread, summed along one axis. Applied both ways it is exact for upright and level bars.
std::vector<float> line_spread(double pixels_per_degree) {
  const double minutes = 60 / pixels_per_degree;
  const int radius = minutes >= 1.5 ? 1 : minutes >= 1 ? 2 : 5;
  std::vector<float> taps;
  for (int x = -radius; x <= radius; ++x) {
    double sum = 0;
    for (int y = -radius; y <= radius; ++y) {
      const double r = minutes * std::hypot(x, y);
      sum += 0.952 * std::exp(-2.59 * std::pow(r, 1.36)) + 0.048 * std::exp(-2.43 * std::pow(r, 1.74));
    }
    taps.push_back(static_cast<float>(sum));
  }
  const float total = std::accumulate(taps.begin(), taps.end(), 0.0F);
  for (float& tap : taps) tap /= total;
  return taps;
}

}  // namespace

const Steerable& steerable() {
  static const Steerable filters = [] {
    constexpr double kG2Peak = 4.75;
    constexpr double kH2Peak = 4.43;
    Steerable taps{.cross = static_cast<float>(1.843 / kG2Peak)};
    for (int n = 0; n <= kFilterRadius; ++n) {
      const double x = 0.67 * n;
      const auto tap = [x](double polynomial) { return static_cast<float>(polynomial * std::exp(-x * x)); };
      taps.a[n] = tap(0.9213 * (2 * x * x - 1) / kG2Peak);
      taps.g[n] = tap(1);
      taps.k[n] = tap(0.978 * (x * x - 0.7515) / kH2Peak);
      taps.d[n] = tap(x);
      taps.h[n] = tap(0.978 * (x * x * x - 2.254 * x) / kH2Peak);
    }
    return taps;
  }();
  return filters;
}

Plan::Plan(const Viewing& viewing, const Parameters& model)
    : parameters(model), picture(viewing.reference.size) {
  const double ppd = std::min(viewing.display.pixels_per_degree, kRetinaPpd);
  const auto samples = [&](int pixels) {
    return std::max(1, static_cast<int>(std::lround(pixels * ppd / viewing.display.pixels_per_degree)));
  };
  retina = {samples(picture.width), samples(picture.height)};
  optics_taps = line_spread(ppd);
  for (int level = 0; level < kLevels; ++level) {
    const double cpd = std::ldexp(kPeakFrequency * ppd, -level);
    const double small_field_loss = 1 + 12 / (model.field_degrees * std::pow(1 + cpd / 3, 2));
    const double gain = model.csf_gain * std::pow(model.csf_tilt, std::log2(cpd / 4)) *
                        (level == 0 ? model.finest_level_gain : 1);
    csf[level] = {gain * cpd / small_field_loss, model.csf_decay * cpd};
  }
}

void add_oriented_stage(const char* stage, int level, const char* side, std::span<Plane<float>> planes,
                        std::vector<StagePlane>& stages) {
  for (int i = 0; i < kOrientations; ++i)
    stages.push_back({stage, kOrientationNames[i], level, side, std::move(planes[i])});
}

}  // namespace vdmcheck::vdm
