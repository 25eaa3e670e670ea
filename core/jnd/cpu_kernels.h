#pragma once

#include <array>

#include "jnd/plan.h"
#include "vision/cpu_light.h"

// The model's stages, a row at a time. Every pointer is to a row of a Plane, whose margins are used.

namespace vdmcheck::jnd {

// Above, on and below a row, each with one sample mirrored into its margins where a kernel looks sideways.
using ThreeRows = std::array<const float*, 3>;

// Rows that are needed next. A kernel that is slow anyway fetches them meanwhile:
// waiting for memory would otherwise take longer than all the arithmetic.
using Upcoming = std::array<const float*, 3>;

// Compressed luminance, u* and v*.
void encode_row(const RgbRows& light, const Encoding& encoding, int width, const std::array<float*, 3>& out,
                const Upcoming& upcoming);

// Moves `state` by `gain` towards the luminance, and mirrors one sample into each margin.
void luminance_row(const RgbRows& light, const Encoding& encoding, double gain, int width, float* state);

// One step of the filter. `out` may be `input`.
void time_filter_row(const float* input, const TimeFilter& filter, int width, float* state, float* out);

// `horizontal` answers horizontal lines.
void luma_contrast_row(const ThreeRows& luma, const Band& band, int width, float* horizontal,
                       float* vertical);

void chroma_contrast_row(const ThreeRows& chroma, double weight, int width, float* scratch, float* out);

// The contrast of a against b.
void ratio_row(const float* a, const float* b, const Band& band, int width, float* out);

// The mean of the two contrasts' magnitudes.
void activity_row(const float* first, const float* second, int width, float* out);

// Replaces two contrasts by their responses.
void response_row(const Transducer& transducer, const float* mask, int width, float* first, float* second,
                  const Upcoming& upcoming);

// Adds `share` of one channel's pooled difference, squared, to `energy`, which is half of `width` wide.
void difference_row(const ThreeRows& reference, const ThreeRows& test, const Plan& plan, double share,
                    int width, float* energy);

}  // namespace vdmcheck::jnd
