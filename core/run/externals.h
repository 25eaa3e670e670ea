#pragma once

#include <span>

#include "measure/measure.h"
#include "run/encode.h"

namespace vdmcheck {

// Runs each command, and sets its metric in the pair's `measurement`. Throws Error if one gives no number.
void measure_externals(std::span<const PlannedExternal> externals, const PairSpec& pair,
                       Measurement& measurement);

}  // namespace vdmcheck
