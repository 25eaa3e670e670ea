#pragma once

#include <span>
#include <vector>

#include "gl/context.h"
#include "image/plane.h"
#include "vision/pyramid.h"

namespace vdmcheck {

// Filters down and along with the same taps.
void blur(gl::Context& context, const gl::Texture& source, std::span<const float> taps, gl::Texture& result);

// Moves `coarse` by `gain` towards the reduction of `fine`; a gain of 1 replaces it.
void reduce(gl::Context& context, const gl::Texture& fine, Binomial binomial, float gain,
            gl::Texture& coarse);

// `fine` is one level below `coarse`.
void expand(gl::Context& context, const gl::Texture& coarse, gl::Texture& fine);

// To the size of `result`, by Resampling.
void resample(gl::Context& context, const gl::Texture& source, gl::Texture& result);

// One plane for each channel of a float texture. Waits for the GPU.
std::vector<Plane<float>> read_planes(const gl::Texture& texture);

}  // namespace vdmcheck
