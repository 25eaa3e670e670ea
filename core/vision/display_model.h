#pragma once

#include "image/colour.h"
#include "image/display.h"

namespace vdmcheck {

// SMPTE ST 2084.
constexpr float kPqM1 = 2610.0F / 16384;
constexpr float kPqM2 = 2523.0F / 32;
constexpr float kPqC1 = 3424.0F / 4096;
constexpr float kPqC3 = 2392.0F / 128;
constexpr float kPqPeakNits = 10000;

// ITU-R BT.2100, table 5.
constexpr float kHlgA = 0.17883277F;
constexpr float kHlgB = 0.28466892F;
constexpr float kHlgC = 0.55991073F;

// Keeps logarithms and ratios finite on a display with a perfect black; far below anything that can be seen.
constexpr float kDarkestNits = 1e-6F;

enum class CurveShape { power, pq, hlg };

// The front end's constants: how a display turns one signal's code values into light. R'G'B' is clipped to
// 0..1. The curve's result is times `gain_nits`, and `floor_nits` is added.
struct DisplayModel {
  DisplayModel(const Signal& signal, const Display& display);

  PixelFormat format;
  ChromaOrigin origin;
  CodeToRgb to_rgb;
  Matrix3 to_xyz;

  CurveShape curve = CurveShape::power;
  // The power curve: v < knee ? slope * v : (scale * v + offset) ^ exponent. HLG is lifted by `scale` and
  // `offset`, and its system gamma is `exponent`.
  double knee = 0;
  double slope = 0;
  double scale = 1;
  double offset = 0;
  double exponent = 1;

  double gain_nits;
  double floor_nits;
};

}  // namespace vdmcheck
