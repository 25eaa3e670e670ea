#include "gate/frame_series.h"

#include <algorithm>

namespace vdmcheck {

SeriesByMetric series_of(std::span<const MetricSet> frames) {
  SeriesByMetric by_metric;
  for (const Metric metric : kSeriesMetrics) {
    for (size_t i = 0; i < frames.size(); ++i) {
      if (const auto value = frames[i].get(metric))
        by_metric.try_emplace(metric, frames.size()).first->second[i] = value;
    }
  }
  return by_metric;
}

std::vector<MetricSet> frames_of(const SeriesByMetric& by_metric) {
  std::vector<MetricSet> frames;
  for (const auto& [metric, series] : by_metric) {
    frames.resize(std::max(frames.size(), series.size()));
    for (size_t i = 0; i < series.size(); ++i) {
      if (const auto value = series[i]) frames[i].set(metric, *value);
    }
  }
  return frames;
}

}  // namespace vdmcheck
