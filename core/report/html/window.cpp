#include "report/html/window.h"

#include <algorithm>
#include <cmath>

namespace vdmcheck::html {
namespace {

constexpr double kWindowAspect = 1.5;

int window_start(int centre, int length, int whole) {
  const int start = std::clamp(centre - length / 2, 0, whole - length);
  return (start + kTilePixels / 2) / kTilePixels * kTilePixels;
}

}  // namespace

Place window_around(Point centre, int64_t pixels, Size picture) {
  if (pixels >= picture.area()) return {0, 0, picture.width, picture.height};
  const auto side = [](double length, int whole) {
    return static_cast<int>(std::min<double>(std::max<double>(length, 2 * kTilePixels), whole));
  };
  const auto area = static_cast<double>(pixels);
  const int height = side(area / side(std::sqrt(area * kWindowAspect), picture.width), picture.height);
  const int width = side(area / height, picture.width);
  const int x = window_start(centre.x, width, picture.width);
  const int y = window_start(centre.y, height, picture.height);
  // A window that nearly reaches the edge takes the rest, so that any centre is inside.
  const auto length = [](int start, int wanted, int whole) {
    return whole - start < wanted + kTilePixels ? whole - start : wanted;
  };
  return {x, y, length(x, width, picture.width), length(y, height, picture.height)};
}

bool add_within(Assets& assets, size_t most_bytes, int64_t pixels, int64_t least_pixels,
                const std::function<void(int64_t)>& add) {
  const size_t before = assets.count();
  for (; pixels >= least_pixels && pixels > 0 && assets.bytes() < most_bytes; pixels /= 2) {
    add(pixels);
    if (assets.bytes() <= most_bytes) return true;
    assets.keep_first(before);
  }
  return false;
}

}  // namespace vdmcheck::html
