#include "gate/rd_curve.h"

#include <algorithm>
#include <vector>

namespace vdmcheck {

Metric rate_metric(std::span<const MetricSet> points) {
  const auto has_video = [](const MetricSet& point) { return point.get(Metric::video_bytes).has_value(); };
  return std::ranges::all_of(points, has_video) ? Metric::video_bytes : Metric::bytes;
}

MetricSet rd_figures(const MetricSet& metrics) {
  MetricSet figures;
  for (const auto& [metric, value] : metrics) {
    if (info(metric).rd || metric == Metric::bytes || metric == Metric::video_bytes ||
        metric == Metric::pqr_chroma)
      figures.set(metric, value);
  }
  return figures;
}

BdRate compare_rd_curves(std::span<const MetricSet> anchor, std::span<const MetricSet> test,
                         const Metric& quality, Disorder disorder) {
  const Metric rate = rate_metric(anchor) == rate_metric(test) ? rate_metric(test) : Metric::bytes;
  const double sign = info(quality).worse == Worse::higher ? -1 : 1;
  const auto rate_points = [&](std::span<const MetricSet> curve) {
    std::vector<RatePoint> points;
    for (const MetricSet& point : curve)
      points.push_back({point.get(rate).value(), sign * point.get(quality).value()});
    return points;
  };
  return bd_rate(rate_points(anchor), rate_points(test), disorder);
}

}  // namespace vdmcheck
