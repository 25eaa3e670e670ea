#pragma once

#include <array>
#include <optional>

#include "vision/display_model.h"

namespace vdmcheck {

// A display's power curve above its knee, as a polynomial in (signal - 0.5) that gives cd/m2. It costs
// about half as much as a power. Coefficients go from the constant term up.
using FittedCurve = std::array<double, 10>;

// A contrast is as wrong as the curve's slope.
constexpr double kFittedSlopeError = 0.0005;

// None for PQ and HLG, or if its slope would be further out than that anywhere, as on a display with no
// black.
std::optional<FittedCurve> fit_curve(const DisplayModel& display);

}  // namespace vdmcheck
