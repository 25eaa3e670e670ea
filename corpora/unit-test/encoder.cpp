#include "encoder.h"

#include <algorithm>
#include <cmath>

namespace toy {
namespace {

std::vector<std::uint8_t> wave_plane(int width, int height, double amplitude, double phase) {
  std::vector<std::uint8_t> samples;
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      const double wave = std::sin(12.0 * x / width + phase) * std::cos(5.0 * y / height);
      samples.push_back(static_cast<std::uint8_t>(std::lround(128 + amplitude * wave)));
    }
  }
  return samples;
}

}  // namespace

Picture reconstruct(Picture source, int step) {
  for (auto* plane : {&source.y, &source.cb, &source.cr}) {
    for (std::uint8_t& sample : *plane)
      sample = static_cast<std::uint8_t>(std::min((sample + step / 2) / step * step, 255));
  }
  return source;
}

Picture waves(int frame) {
  const double phase = 0.1 * frame;
  return {128, 96, wave_plane(128, 96, 80, phase), wave_plane(64, 48, 20, phase + 1),
          wave_plane(64, 48, 20, phase + 2)};
}

}  // namespace toy
