#pragma once

#include <array>
#include <cstdint>

// The colours of JND values. The scale is fixed, so that any two heat maps can be compared by eye.
#include "measure/srgb.h"

namespace vdmcheck {

constexpr float kHeatScaleTopJnd = 30;

// From 0 at 0 JND to 1 at the top and above. It is near linear below 1 JND, and logarithmic above.
float heat_position(float jnd);

// From near black through violet, red and orange to pale yellow, in equal steps of lightness.
Rgb heat_colour(float position);

}  // namespace vdmcheck
