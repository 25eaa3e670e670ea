#pragma once

#include "gate/curve.h"
#include "results/json_parts.h"

namespace vdmcheck {

Json curve_object(const CurveResult& curve);

// Throws Error or Json::exception.
CurveResult read_curve_result(const Json& object, const ExternalMetrics& externals);

}  // namespace vdmcheck
