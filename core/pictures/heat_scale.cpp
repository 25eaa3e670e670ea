#include "pictures/heat_scale.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "image/colour.h"

namespace vdmcheck {
namespace {

constexpr int kScaleSteps = 512;

// Bjorn Ottosson, "A perceptual color space for image processing" (2020).
constexpr Matrix3 kOklabToCones = {
    {{1, 0.3963377774, 0.2158037573}, {1, -0.1055613458, -0.0638541728}, {1, -0.0894841775, -1.2914855480}}};
constexpr Matrix3 kConesToRgb = {{{4.0767416621, -3.3077115913, 0.2309699292},
                                  {-1.2684380046, 2.6097574011, -0.3413193965},
                                  {-0.0041960863, -0.7034186147, 1.7076147010}}};

// A spiral in Oklab: lightness and hue rise evenly, and chroma arches to stay inside sRGB.
Rgb spiral_colour(double position) {
  using std::numbers::pi;
  const double lightness = std::lerp(0.14, 0.97, position);
  const double hue = std::lerp(270.0, 470.0, position) * pi / 180;
  const double chroma = std::lerp(0.03, 0.09, position) + 0.11 * std::sin(pi * position);
  Vector3 cones = kOklabToCones * Vector3{lightness, chroma * std::cos(hue), chroma * std::sin(hue)};
  for (double& cone : cones) cone = cone * cone * cone;
  const Vector3 light = kConesToRgb * cones;
  return {srgb_code(light[0]), srgb_code(light[1]), srgb_code(light[2])};
}

}  // namespace

// IEC 61966-2-1.
float heat_position(float jnd) {
  // NaN goes to the top, where it is seen.
  if (!(jnd < kHeatScaleTopJnd)) return 1;
  return std::log1p(std::max(jnd, 0.0F)) / std::log1p(kHeatScaleTopJnd);
}

Rgb heat_colour(float position) {
  static const auto table = [] {
    std::array<Rgb, kScaleSteps + 1> colours;
    for (int i = 0; i <= kScaleSteps; ++i) colours[i] = spiral_colour(static_cast<double>(i) / kScaleSteps);
    return colours;
  }();
  return table[std::lround(std::clamp(position, 0.0F, 1.0F) * kScaleSteps)];
}

}  // namespace vdmcheck
