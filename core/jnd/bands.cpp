#include "jnd/bands.h"

#include <algorithm>
#include <cmath>

namespace vdmcheck::jnd {
namespace {

TimeGains time_gains(double frames_per_second, const Parameters& parameters) {
  const double fine = low_pass_gain(parameters.fine_luma_seconds, frames_per_second);
  const double coarse = low_pass_gain(parameters.coarse_luma_seconds, frames_per_second);
  return {{fine, fine, coarse, coarse}, low_pass_gain(parameters.chroma_seconds, frames_per_second)};
}

void add_bands(const Viewing& viewing, const Parameters& parameters, Plan& plan) {
  const double coarse_luma = level_of(kCoarseLumaCpd, viewing.display);
  const double coarse_chroma =
      level_of(kFinestChromaCpd / (1 << (Sensitivity().size() - 1)), viewing.display);

  const auto add = [&](BandKind kind, int level, double first, double second, double share = 1) {
    Band band{kind, level, {first, second}, parameters.luma};
    band.share = share;
    const double dark_nits =
        kind == BandKind::luma_temporal
            ? parameters.temporal_dark_nits
            : parameters.luma_dark_nits *
                  std::pow(frequency_of(level, viewing.display) / kDarkLevelCpd, parameters.dark_slope);
    if (band.pathway() == kLuma) {
      band.dark = std::pow(dark_nits, parameters.compression);
      for (double& weight : band.weights)
        weight *= 1 + band.dark / std::pow(kWeightsNits, parameters.compression);
    } else {
      band.transducer.self = parameters.chroma_self;
      band.transducer.pool = parameters.chroma_pool;
    }
    if (kind == BandKind::luma_temporal)
      band.time_filters = {trailing_mean(parameters.late_seconds, viewing.frames_per_second)};
    plan.add(band, viewing);
  };
  for (int level = 0; level <= coarse_chroma + 1; ++level) {
    const auto weight = [&](const Sensitivity& weights, double finest_cpd) {
      return weight_at(weights, finest_cpd, frequency_of(level, viewing.display)) *
             (level == 0 ? parameters.finest_level_gain : 1);
    };
    const double luma = weight(parameters.luma_weights, kFinestLumaCpd);
    add(BandKind::luma_spatial, level, luma, luma);
    add(BandKind::chroma_spatial, level, weight(parameters.u_weights, kFinestChromaCpd),
        weight(parameters.v_weights, kFinestChromaCpd));
  }
  const auto add_between = [&](BandKind kind, double level, double first, double second) {
    const int finer = static_cast<int>(level);
    add(kind, finer, first, second, 1 - (level - finer));
    add(kind, finer + 1, first, second, level - finer);
  };
  if (viewing.frames_per_second > 0)
    add_between(BandKind::luma_temporal, coarse_luma, parameters.temporal_weight, 0);
  add_between(BandKind::luma_mean, coarse_luma, parameters.luma_mean_weight, 0);
  add_between(BandKind::chroma_mean, coarse_chroma, parameters.chroma_mean_weight,
              parameters.chroma_mean_weight);
}

// How strongly `masker` masks `band`.
double masker_gain(const Band& masker, const Band& band, const Parameters& parameters) {
  if (&masker == &band) return band.transducer.pool;
  if (masker.kind == BandKind::luma_temporal) {
    return band.kind == BandKind::luma_spatial && band.level <= masker.level
               ? masker.share * parameters.time_masks_space
               : 0;
  }
  if (masker.kind != BandKind::luma_spatial || masker.level != band.level) return 0;
  if (band.kind == BandKind::luma_temporal) return parameters.space_masks_time;
  return band.kind == BandKind::chroma_spatial ? parameters.luma_masks_chroma : 0;
}

}  // namespace

Plan make_plan(const Viewing& viewing, const Parameters& parameters) {
  const auto encoding = [&](const Signal& signal) {
    return Encoding(signal.colour.primaries, parameters.compression, parameters.chroma_dark_nits);
  };
  Plan plan{.picture = viewing.reference.size,
            .encodings = {encoding(viewing.reference), encoding(viewing.test)},
            .running_gains = time_gains(viewing.frames_per_second, parameters),
            .pooling = 1,
            .first_chroma_level = 0,
            .loss_weight = parameters.loss_weight,
            .sign_weight = parameters.sign_weight,
            .summary = parameters.summary};
  add_bands(viewing, parameters, plan);
  std::vector<Band>& bands = plan.bands;
  for (Band& band : bands) {
    for (size_t other = 0; other < bands.size(); ++other) {
      const double gain = masker_gain(bands[other], band, parameters);
      if (gain == 0) continue;
      band.maskers.push_back({other, gain});
      bands[other].finest_masked_level = std::min(bands[other].finest_masked_level, band.level);
    }
  }
  return plan;
}

void add_band_stages(const Band& band, int side, std::span<Plane<float>> contrasts, Plane<float> mask,
                     std::span<Plane<float>> responses, std::vector<StagePlane>& stages) {
  // By BandKind.
  constexpr const char* kContrastNames[][2] = {
      {"horizontal", "vertical"}, {"temporal"}, {"mean-luma"}, {}, {"u", "v"}, {"mean-u", "mean-v"}};
  const auto& names = kContrastNames[static_cast<size_t>(band.kind)];
  const auto add = [&](const char* stage, const char* channel, Plane<float>& plane) {
    if (channel != nullptr)
      stages.push_back({stage, channel, band.level, kSideNames[side], std::move(plane)});
  };
  for (int i = 0; i < 2; ++i) add("contrast", names[i], contrasts[i]);
  add("mask", band.name(), mask);
  for (int i = 0; i < 2; ++i) add("response", names[i], responses[i]);
}

}  // namespace vdmcheck::jnd
