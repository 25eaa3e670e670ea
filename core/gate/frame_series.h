#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "measure/metrics.h"

namespace vdmcheck {

// The metrics that a baseline keeps, and a page charts, frame by frame.
inline constexpr std::array kSeriesMetrics = {Metric::pqr,
                                              Metric::psnr_y,
                                              Metric::motion_flicker,
                                              Metric::motion_residual,
                                              Metric::motion_agreement,
                                              Metric::motion_search_ratio};

// An entry for each frame. A frame may have no value, as the first has none of motion.
using FrameSeries = std::vector<std::optional<double>>;
using SeriesByMetric = std::map<Metric, FrameSeries>;

// Those of kSeriesMetrics that any frame has.
SeriesByMetric series_of(std::span<const MetricSet> frames);

// The reverse.
std::vector<MetricSet> frames_of(const SeriesByMetric& by_metric);

}  // namespace vdmcheck
