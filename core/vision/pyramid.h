#pragma once

#include <array>
#include <cmath>
#include <cstdlib>

#include "image/plane.h"

namespace vdmcheck {

constexpr std::array<float, 3> kBinomial3 = {0.25F, 0.5F, 0.25F};
constexpr std::array<float, 5> kBinomial5 = {0.0625F, 0.25F, 0.375F, 0.25F, 0.0625F};

// The filter between two levels of a pyramid, by its number of taps.
enum class Binomial { three = 3, five = 5 };

// Sample (x, y) of a level lies on sample (2x, 2y) of the level below.
constexpr Size level_size(Size picture, int level) {
  return divide_up(picture, 1 << level);
}

// Gaussian resampling along one axis, from `from` samples to `to` that span the same length.
struct Resampling {
  Resampling(int from, int to)
      // It grows from next to nothing at equal sizes to half of the coarser spacing, as a pyramid's does.
      : sigma(from > to ? std::hypot(0.35, 0.5 * std::sqrt(std::pow(static_cast<double>(from) / to, 2) - 1))
                        : 0.5),
        radius(static_cast<int>(std::ceil(4 * sigma))) {}

  double sigma;  // in input samples
  int radius;    // about the nearest input sample
};

// The sample that stands for `index` in a line of `count`, mirrored about the first and the last.
inline int reflect(int index, int count) {
  if (index >= 0 && index < count) return index;
  if (count == 1) return 0;
  const int period = 2 * (count - 1);
  const int phase = std::abs(index) % period;
  return phase < count ? phase : period - phase;
}

}  // namespace vdmcheck
