#pragma once

#include <span>
#include <vector>

#include "jnd/plan.h"

// The bands of `jnd`. Each one's mask and difference lie one level above it, and it is among its own maskers.

namespace vdmcheck::jnd {

Plan make_plan(const Viewing& viewing, const Parameters& parameters);

// Names one side's planes of a band, and moves them to `stages`.
void add_band_stages(const Band& band, int side, std::span<Plane<float>> contrasts, Plane<float> mask,
                     std::span<Plane<float>> responses, std::vector<StagePlane>& stages);

}  // namespace vdmcheck::jnd
