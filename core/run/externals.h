#pragma once

#include <span>

#include "measure/measure.h"
#include "run/steps.h"

namespace vdmcheck {

// Runs each command, and sets its metric in the pair's `measurement`. Throws Error if one gives no number.
void measure_externals(std::span<const PlannedExternal> externals, const Input& reference, const Input& test,
                       const MeasureOptions& options, Measurement& measurement);

}  // namespace vdmcheck
