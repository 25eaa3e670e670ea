#pragma once

#include "measure/metrics.h"
#include "vision/model.h"

// The worse of two measurements of one thing, figure by figure.
namespace vdmcheck {

void keep_worse(MetricSet& kept, const MetricSet& other);
void keep_worse(Places& kept, const Places& other);
void keep_worse(FrameSummary& kept, const FrameSummary& other);
// Sample by sample. The maps have one size.
void keep_worse(JndMaps& kept, const JndMaps& other);

}  // namespace vdmcheck
