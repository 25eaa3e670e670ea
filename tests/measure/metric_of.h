#pragma once

#include <cmath>

#include "measure/measure.h"

namespace vdmcheck::test {

// NaN, which fails every comparison, if it was not measured.
inline double metric_of(const MetricSet& metrics, const Metric& metric) {
  return metrics.get(metric).value_or(NAN);
}

inline double metric_of(const Measurement& result, const Metric& metric) {
  return metric_of(result.metrics, metric);
}

}  // namespace vdmcheck::test
