#pragma once

#include <span>

#include "measure/metrics.h"
#include "stats/bd_rate.h"

namespace vdmcheck {

// video_bytes, or bytes unless every point has that.
Metric rate_metric(std::span<const MetricSet> points);

// Those that the efficiency judge needs.
MetricSet rd_figures(const MetricSet& metrics);

// The one comparison of two RD curves, which serves the gates of curves and the efficiency judge alike. Each
// point must have `bytes` and the quality.
BdRate compare_rd_curves(std::span<const MetricSet> anchor, std::span<const MetricSet> test,
                         const Metric& quality, Disorder disorder);

}  // namespace vdmcheck
