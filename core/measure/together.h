#pragma once

#include <optional>
#include <span>
#include <vector>

#include "measure/measure.h"

namespace vdmcheck {

// Measures several pairs in step, so that their one reference is read, modelled and searched once for a few
// of them. Their options differ only in `encoded` and `progress`, and ask for no maps.
//
// Each result is what measure() gives. There is none for a pair that cannot keep step, or in which anything
// goes wrong: that is for measure(), which then gives the figures or the cause.
std::vector<std::optional<Measurement>> measure_together(std::span<const PairSpec> pairs);

}  // namespace vdmcheck
