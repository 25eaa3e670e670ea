#pragma once

#include <span>
#include <vector>

#include "image/plane.h"
#include "vision/cpu_strips.h"
#include "vision/model.h"

namespace vdmcheck {

using Levels = std::vector<Plane<float>>;

// Filters down and along with the same 3, 5 or 11 taps.
void blur(Strips& strips, const Plane<float>& source, std::span<const float> taps, Plane<float>& result);

// From one size to another, by Resampling.
class Resampler {
 public:
  Resampler(Size from, Size to) : along_(from.width, to.width), down_(from.height, to.height) {}

  void resample(Strips& strips, const Plane<float>& source, Plane<float>& result) const;

 private:
  // For each output sample, the `count` input samples that it takes and their weights.
  struct Taps {
    Taps(int from, int to);

    int count;
    std::vector<int> inputs;
    std::vector<float> weights;
  };

  Taps along_;
  Taps down_;
};

// Copies the levels that are not empty to `stages`.
void add_levels(const char* stage, const char* channel, const char* side, const Levels& levels,
                std::vector<StagePlane>& stages);

// Row y of the next finer level, which is `width` wide.
void expand_row(const Plane<float>& coarse, int y, int width, float* out);

// `fine` is one level below `coarse`.
void expand(Strips& strips, const Plane<float>& coarse, Plane<float>& fine);

// Moves `coarse` by `gain` towards the reduction of `fine`; a gain of 1 replaces it. One sample is mirrored
// into each margin.
void reduce(Strips& strips, const Plane<float>& fine, Binomial binomial, float gain, Plane<float>& coarse);
void reduce(const Strip& strip, const Plane<float>& fine, Binomial binomial, float gain,
            Plane<float>& coarse);

}  // namespace vdmcheck
