#pragma once

#include <functional>
#include <memory>

#include "pair/conditions.h"
#include "vision/model.h"

namespace vdmcheck {

// Keeps the lines of one field (0 is the top), and makes each of the rest the mean of its two neighbours.
void interpolate_field(const Frame& frame, int field, Frame& picture);

// Shows each frame to `model`, which runs at twice the frame rate, as two fields in their order. A
// progressive side shows its whole frame twice. Summaries and maps are the worse of the two fields', and
// stages are the second's. Maps can be read only of the frames that `maps_wanted` accepts.
std::unique_ptr<VisionModel> by_fields(std::unique_ptr<VisionModel> model, Scans scans,
                                       std::function<bool(int frame)> maps_wanted);

}  // namespace vdmcheck
