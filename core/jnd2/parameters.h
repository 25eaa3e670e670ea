#pragma once

#include <array>

#include "jnd/parameters.h"

namespace vdmcheck::jnd2 {

// Transient bands lie at this frequency, and at the two octaves below it.
constexpr double kFinestTransientCpd = 5.0 / 3;
// The flicker of whole areas is taken from the level at this frequency.
constexpr double kFlickerCpd = 5.0 / 24;
// And mean colour from the level at this, or some octaves below.
constexpr double kMeanChromaCpd = 5.0 / 6;

// Every luma band adds at least this to the luminance that it divides by.
constexpr double kLeastDarkNits = 0.02;

// A luma contrast is a second difference across a line, smoothed along it by (e, 1 - 2e, e). That favours
// edges over noise. At a quarter, it would be blind to a checkerboard of pixels.
constexpr double kElongation = 0.2;

// With R, T and E the energies of the reference, the test and the error, S = R + T, and mask M, a band gives
//
//   (E + (loss_weight - 1) min(T - R, 0)^2 / 2S) S^(exponent - 1)
//   ----------------------------------------------------------------------------
//   (1 + self^2 (reference_share R + T) + M)^(exponent - slope) (1 + pool sqrt(R))
//
// For contrasts r and t, E pools (t - r)^2 + (added_weight - 1) max(|t| - |r|, 0)^2.
using jnd::Transducer;

// `jnd2` and `jnd3` are two sets of these. A default switches its mechanism off.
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
  jnd::Sensitivity u_weights;  // each ends before its first 0
  jnd::Sensitivity v_weights;
  double finest_level_gain;
  std::array<double, 3> transient_weights;  // as a Sensitivity
  double flicker_weight;
  double luma_mean_weight;
  double u_mean_weight;
  double v_mean_weight;
  double mean_chroma_octaves = 0;  // below kMeanChromaCpd

  Transducer luma;
  // A spatial luma band's `self` is divided by hypot(1, this times its frequency). Fine detail is then hard
  // to detect, and yet counts as much as coarse detail once it is plain to see.
  double constancy_degrees = 0;
  // These bands have the exponent and slope of luma.
  double temporal_self;  // of transients and flicker
  double chroma_self;
  Transducer mean;
  double u_mean_self;  // red against green is the first to be seen, but then counts for no more

  // The gains, in M, of the luma band one level finer.
  double texture_masks_luma = 0;
  double texture_masks_transients = 0;
  double texture_masks_chroma = 0;
  double reference_share = 1;  // of a band's own masking, beside 1 for the test

  // Beside 1 for any other error: contrast that the test loses, and spatial luma contrast that it adds.
  double loss_weight = 1;
  double added_weight = 1;

  SummaryParameters summary;
};

const Parameters& calibrated();

}  // namespace vdmcheck::jnd2
