#include "gate/rd_curve.h"

#include <vector>

namespace vdmcheck {

BdRate compare_rd_curves(std::span<const MetricSet> anchor, std::span<const MetricSet> test,
                         const Metric& quality) {
  const double sign = info(quality).worse == Worse::higher ? -1 : 1;
  const auto rate_points = [&](std::span<const MetricSet> curve) {
    std::vector<RatePoint> points;
    for (const MetricSet& point : curve)
      points.push_back({point.get(Metric::bytes).value(), sign * point.get(quality).value()});
    return points;
  };
  return bd_rate(rate_points(anchor), rate_points(test));
}

}  // namespace vdmcheck
