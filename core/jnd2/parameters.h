#pragma once

#include <array>

#include "jnd/parameters.h"

namespace vdmcheck::jnd2 {

// Transient bands lie at this frequency, and at the two octaves below it.
constexpr double kFinestTransientCpd = 5.0 / 3;
// The flicker of whole areas is taken from the level at this frequency.
constexpr double kFlickerCpd = 5.0 / 24;
// And mean colour from the level at this.
constexpr double kMeanChromaCpd = 5.0 / 6;

// Every luma band adds at least this to the luminance that it divides by.
constexpr double kLeastDarkNits = 0.02;

// A luma contrast is a second difference across a line, smoothed along it by (e, 1 - 2e, e). That favours
// edges over noise. At a quarter, it would be blind to a checkerboard of pixels.
constexpr double kElongation = 0.2;

// With R, T and E the energies of the reference, the test and the error, S = R + T, and mask M, a band gives
//
//   (E + (loss_weight - 1) min(T - R, 0)^2 / 2S) S^(exponent - 1)
//   -----------------------------------------------------------
//   (1 + self^2 S + M)^(exponent - slope) (1 + pool sqrt(R))
using jnd::Transducer;

struct Parameters {
  // A band takes its contrast against the reference's local luminance L, plus a dark level. A spatial band
  // also adds sqrt(root_dark L). Its two levels are these at kDarkLevelCpd, and go as a power of the
  // frequency.
  double luma_dark_nits;
  double luma_root_dark_nits;
  double dark_slope;
  double transient_dark_nits;
  double flicker_dark_nits;
  double chroma_dark_nits;

  // Time constants.
  double finest_seconds;  // of the pyramid's filter at level 0
  double second_seconds;  // and at level 1
  double coarse_seconds;  // of each low-pass that a band above those has of its own
  double chroma_seconds;
  double transient_seconds;    // of a transient band's high-pass
  double flicker_seconds;      // of each high-pass of the flicker band
  double flicker_lag_seconds;  // and of each of its low-passes

  jnd::Sensitivity luma_weights;
  std::array<double, 4> u_weights;  // as a Sensitivity
  std::array<double, 4> v_weights;
  double finest_level_gain;
  double transient_weight;
  double flicker_weight;
  double luma_mean_weight;
  double u_mean_weight;
  double v_mean_weight;

  Transducer luma;
  double chroma_self;  // chroma has the exponent and slope of luma
  Transducer mean;
  double u_mean_self;  // red against green is the first to be seen, but then counts for no more

  // The gains, in M, of the luma band one level finer.
  double texture_masks_luma;
  double texture_masks_chroma;

  double loss_weight;  // of contrast that the test loses, beside 1 for any other error

  SummaryParameters summary;
};

const Parameters& calibrated();

}  // namespace vdmcheck::jnd2
