// Released baselines depend on these, so they are not fitted again.

#include "jnd2/parameters.h"

namespace vdmcheck::jnd2 {

const Parameters& calibrated() {
  static const Parameters parameters = [] {
    Parameters p{};
    p.luma_dark_nits = 2.4;
    p.luma_root_dark_nits = 8;
    p.dark_slope = 3;
    p.luma_mean_weight = 25;
    p.finest_level_gain = 0.5;
    p.summary.fovea_degrees = 0.85;
    p.summary.summation = 4;
    p.chroma_dark_nits = 11.2;
    p.u_mean_weight = 4.2;
    p.v_mean_weight = 1.61;
    p.chroma_self = 0.7;
    p.finest_seconds = 0.0193;
    p.second_seconds = 0.0153;
    p.coarse_seconds = 0.0054;
    p.transient_seconds = 0.0197;
    p.transient_weights = {1710, 1710, 1710};
    p.transient_dark_nits = 0.511;
    p.flicker_seconds = 0.0208;
    p.flicker_lag_seconds = 0.0035;
    p.flicker_weight = 260;
    p.flicker_dark_nits = 4170;
    p.chroma_seconds = 0.04;
    p.luma.slope = 0.262;
    p.luma.self = 0.541;
    p.temporal_self = 0.541;
    p.luma.pool = 0.00932;
    p.texture_masks_luma = 0.751;
    p.texture_masks_transients = 0.751;
    p.loss_weight = 2.59;
    p.mean.slope = 0.265;
    p.mean.self = 0.201;
    p.summary.luma_exponent = 5.2;
    p.summary.chroma_weight = 0.702;
    p.summary.pathway_exponent = 1.31;
    p.luma.exponent = 1.5;
    p.u_mean_self = 1.3;
    p.mean.exponent = 1;
    p.texture_masks_chroma = 4;
    p.summary.chroma_exponent = 2;
    p.summary.tail_share = 1;
    p.luma_weights[0] = 1;
    p.luma_weights[1] = 11;
    p.luma_weights[2] = 130;
    p.luma_weights[3] = 578;
    p.luma_weights[4] = 750;
    p.luma_weights[5] = 436;
    p.u_weights[0] = 0.309;
    p.u_weights[1] = 0.341;
    p.u_weights[2] = 0.521;
    p.u_weights[3] = 0.696;
    p.v_weights[0] = 0.138;
    p.v_weights[1] = 0.203;
    p.v_weights[2] = 0.262;
    p.v_weights[3] = 0.255;
    return p;
  }();
  return parameters;
}

}  // namespace vdmcheck::jnd2
