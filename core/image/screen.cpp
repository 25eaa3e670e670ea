#include "image/screen.h"

#include <cmath>
#include <numbers>
#include <vector>

#include "base/error.h"

namespace vdmcheck {
namespace {

constexpr double kMetresPerInch = 0.0254;

void require_length(std::string_view what, double length) {
  if (!(length > 0 && std::isfinite(length))) {
    throw Error("the {} must be finite and above 0, not {:g}", what, length);
  }
}

DisplayPreset preset_on(const char* name, const Screen& screen, double peak_nits, double black_nits) {
  return {{name, pixels_per_degree(screen), peak_nits, black_nits}, screen};
}

}  // namespace

double pixels_per_degree(const Screen& screen) {
  require_length("screen's diagonal", screen.diagonal_inches);
  require_length("viewing distance", screen.distance_metres);
  const double pitch_metres =
      screen.diagonal_inches * kMetresPerInch / std::hypot(screen.resolution.width, screen.resolution.height);
  return std::numbers::pi / (360 * std::atan(pitch_metres / (2 * screen.distance_metres)));
}

// docs/models.md says where each figure comes from.
std::span<const DisplayPreset> built_in_presets() {
  static const std::vector<DisplayPreset> presets = {
      // 480 lines at four screen heights, the closest that ITU-R BT.500 allows: 0.03 degrees a pixel.
      {{"rec500", 1 / 0.03, 100, 0.5}, std::nullopt},
      preset_on("hdtv", {55, {1920, 1080}, 2.19}, 100, 0.1),  // 3.2 picture heights: ITU-R BT.2022
      preset_on("uhdtv", {65, {3840, 2160}, 2.19}, 100, 0.1),
      preset_on("monitor", {24, {1920, 1080}, 0.6}, 200, 0.6),
      preset_on("phone", {6.1, {2532, 1170}, 0.35}, 400, 0.4),
      preset_on("hdr", {65, {3840, 2160}, 1.3}, 1000, 0.005),  // 1.6 picture heights: ITU-R BT.2100
  };
  return presets;
}

}  // namespace vdmcheck
