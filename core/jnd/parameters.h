#pragma once

#include <array>

#include "vision/statistics.h"

namespace vdmcheck::jnd {

// A band's weight at six frequencies an octave apart, highest first. It is geometric between them, and fades
// to nothing an octave beyond each end.
using Sensitivity = std::array<double, 6>;

// The frequency that a level answers best, in cycles a sample of that level.
constexpr double kPeakCyclesPerSample = 0.4;
// The first frequency of each kind of Sensitivity. Both fall on levels of the default display.
constexpr double kFinestLumaCpd = 160.0 / 3;
constexpr double kFinestChromaCpd = 20.0 / 3;
// Flicker and mean luminance are taken from the level at this frequency.
constexpr double kCoarseLumaCpd = 5.0 / 3;
constexpr double kDarkLevelCpd = 8;
// Luma weights hold at this luminance, whatever a band's dark level.
constexpr double kWeightsNits = 30;

// In `jnd`, contrast c under a mask m gives  c |c|^(exponent - 1) / (1 + (self c)^2 + m^2)^((exponent -
// slope) / 2).
struct Transducer {
  double exponent;  // near threshold
  double slope;     // far above it
  double self;
  double pool;  // of the band's own activity in m
};

struct Parameters {
  // Compressed luminance is Y^m. A band takes its contrast against Y^m + dark^m, and so fades below its dark
  // level. That is luma_dark_nits at kDarkLevelCpd, and goes as a power of the frequency.
  double compression;
  double luma_dark_nits;
  double dark_slope;
  double temporal_dark_nits;
  // u* and v* take their lightness from the root of Y / (Y + dark).
  double chroma_dark_nits;

  // Time constants.
  double fine_luma_seconds;    // of one filter at level 0, and one more at level 1
  double coarse_luma_seconds;  // likewise at levels 2 and 3
  double chroma_seconds;
  double late_seconds;  // of the mean that temporal contrast is taken against

  Sensitivity luma_weights;
  Sensitivity u_weights;
  Sensitivity v_weights;
  double finest_level_gain;  // level 0 passes more of its band, having no pyramid filter before it
  double temporal_weight;
  double luma_mean_weight;
  double chroma_mean_weight;

  Transducer luma;
  // Chroma has the exponent and slope of luma.
  double chroma_self;
  double chroma_pool;
  // Of another band's activity in m.
  double time_masks_space;
  double space_masks_time;
  double luma_masks_chroma;

  // Beside 1 for contrast that the test clip adds: contrast that it loses, and the signed difference.
  double loss_weight;
  double sign_weight;

  SummaryParameters summary;
};

const Parameters& calibrated();

}  // namespace vdmcheck::jnd
