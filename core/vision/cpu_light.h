#pragma once

#include <array>

#include "image/frame.h"
#include "vision/fitted_curve.h"

namespace vdmcheck {

using RgbRows = std::array<float*, 3>;

// The light of each primary along row y, in cd/m2 of the white that it is part of. All are rows of Planes.
void light_row(const Frame& frame, const DisplayModel& display, int y, float* scratch, const RgbRows& light,
               const std::optional<FittedCurve>& fitted = std::nullopt);

}  // namespace vdmcheck
