// Written by `bench/calibrate/run jnd2`. docs/accuracy.md says what each is fitted on.

#include "jnd2/parameters.h"

namespace vdmcheck::jnd2 {

const Parameters& calibrated() {
  static const Parameters parameters = [] {
    Parameters p{};
    p.luma_dark_nits = 2.71;
    p.luma_root_dark_nits = 8;
    p.dark_slope = 3;
    p.luma_mean_weight = 25;
    p.finest_level_gain = 0.5;
    p.summary.fovea_degrees = 0.85;
    p.summary.summation = 4;
    p.chroma_dark_nits = 11.4;
    p.u_mean_weight = 5.55;
    p.v_mean_weight = 1.57;
    p.chroma_self = 0.7;
    p.finest_seconds = 0.0188;
    p.second_seconds = 0.0149;
    p.coarse_seconds = 0.00549;
    p.transient_seconds = 0.0197;
    p.transient_weight = 1660;
    p.transient_dark_nits = 0.513;
    p.flicker_seconds = 0.0212;
    p.flicker_lag_seconds = 0.00343;
    p.flicker_weight = 230;
    p.flicker_dark_nits = 4340;
    p.chroma_seconds = 0.04;
    p.luma.slope = 0.256;
    p.luma.self = 0.543;
    p.luma.pool = 0.00971;
    p.texture_masks_luma = 0.702;
    p.loss_weight = 2.52;
    p.mean.slope = 0.263;
    p.mean.self = 0.209;
    p.u_mean_self = 2.41;
    p.summary.luma_exponent = 5.12;
    p.summary.chroma_weight = 0.714;
    p.summary.pathway_exponent = 1.31;
    p.luma.exponent = 1.5;
    p.mean.exponent = 1;
    p.texture_masks_chroma = 4;
    p.summary.chroma_exponent = 2;
    p.summary.tail_share = 1;
    p.luma_weights[0] = 1;
    p.luma_weights[1] = 11;
    p.luma_weights[2] = 130;
    p.luma_weights[3] = 554;
    p.luma_weights[4] = 748;
    p.luma_weights[5] = 423;
    p.u_weights[0] = 0.305;
    p.u_weights[1] = 0.339;
    p.u_weights[2] = 0.512;
    p.u_weights[3] = 0.644;
    p.v_weights[0] = 0.14;
    p.v_weights[1] = 0.202;
    p.v_weights[2] = 0.264;
    p.v_weights[3] = 0.25;
    return p;
  }();
  return parameters;
}

}  // namespace vdmcheck::jnd2
