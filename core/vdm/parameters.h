#pragma once

#include "vision/statistics.h"

namespace vdmcheck::vdm {

struct Parameters {
  // Barten's sensitivity at frequency u and luminance L is  A u exp(-B u) sqrt(1 + 0.06 exp(B u)),  where
  // A = csf_gain (1 + 0.7 / L)^-0.2 / (1 + 12 / (field_degrees (1 + u / 3)^2))  and
  // B = csf_decay (1 + 100 / L)^0.15.
  double csf_gain;
  double csf_decay;
  double field_degrees;
  // It is then multiplied by csf_tilt for each octave above 4 cycles a degree, as a channel's
  // threshold is not a whole grating's.
  double csf_tilt;
  double finest_level_gain;  // level 0 passes more of its band, having no pyramid filter before it

  // Energy E, in thresholds, gives  2 E^exponent / (E^(exponent - slope) + 1).
  double exponent;
  double slope;

  double minkowski;    // over levels and orientations
  double mean_weight;  // of the two sides' difference in local mean luminance, over their sum

  SummaryParameters summary;
};

const Parameters& calibrated();

}  // namespace vdmcheck::vdm
