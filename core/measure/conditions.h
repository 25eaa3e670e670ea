#pragma once

#include "measure/measure.h"
#include "measure/pair.h"

namespace vdmcheck {

// Sets the signals and rate of `result.viewing` and their origins, and notes what was doubtful.
void resolve_conditions(const PairDescription& pair, Measurement& result);

// Sets result.viewing.display, once the signals are resolved: HDR input takes the HDR display by default.
void resolve_display(const MeasureOptions& options, Measurement& result);

}  // namespace vdmcheck
