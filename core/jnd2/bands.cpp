#include "jnd2/bands.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace vdmcheck::jnd2 {
namespace {

using jnd::TimeFilter;

constexpr int kPooledLevels = 2;
// The pyramid has a filter in time at each level below this. A band above has its own, which cost little
// there.
constexpr int kFirstCoarseLevel = 2;
constexpr size_t kLowPasses = 4;
constexpr size_t kFlickerHighPasses = 3;

// It has the response of its time constant both to slow changes and at half of the frame rate.
TimeFilter low_pass(double seconds, double frames_per_second) {
  constexpr double kZero = 2 / std::numbers::pi;
  return {.gain = 2 / (1 + std::hypot(kZero, 2 * seconds * frames_per_second)), .share = (1 + kZero) / 2};
}

std::vector<TimeFilter> time_filters(const Band& band, double rate, const Parameters& parameters) {
  std::vector<TimeFilter> filters;
  if (rate == 0 || band.pathway() == jnd::kChroma) return filters;
  const auto add_high_passes = [&](size_t count, double seconds) {
    TimeFilter filter = jnd::trailing_mean(seconds, rate);
    filter.is_high_pass = true;
    filters.insert(filters.end(), count, filter);
  };
  // High-passes go first, so that the later filters round small values.
  const bool is_flicker = band.kind == BandKind::luma_temporal;
  if (is_flicker) add_high_passes(kFlickerHighPasses, parameters.flicker_seconds);
  if (band.kind == BandKind::luma_transient) add_high_passes(1, parameters.transient_seconds);
  if (band.level >= kFirstCoarseLevel) {
    filters.insert(filters.end(), kLowPasses,
                   low_pass(is_flicker ? parameters.flicker_lag_seconds : parameters.coarse_seconds, rate));
  }
  return filters;
}

void set_dark_levels(const Display& display, const Parameters& parameters, Band& band) {
  band.dark = band.kind == BandKind::luma_temporal    ? parameters.flicker_dark_nits
              : band.kind == BandKind::luma_transient ? parameters.transient_dark_nits
                                                      : kLeastDarkNits;
  if (band.kind == BandKind::luma_spatial) {
    const double factor =
        std::pow(jnd::frequency_of(band.level, display) / jnd::kDarkLevelCpd, parameters.dark_slope);
    band.dark += factor * parameters.luma_dark_nits;
    band.root_dark = std::sqrt(factor * parameters.luma_root_dark_nits);
  }
  for (double& weight : band.weights)
    weight *= 1 + band.dark / jnd::kWeightsNits + band.root_dark / std::sqrt(jnd::kWeightsNits);
}

Transducer transducer(BandKind kind, double cpd, const Parameters& parameters) {
  if (kind == BandKind::luma_mean || kind == BandKind::chroma_mean) return parameters.mean;
  Transducer luma = parameters.luma;
  if (kind == BandKind::chroma_spatial) return {luma.exponent, luma.slope, parameters.chroma_self, 0};
  luma.self = kind == BandKind::luma_spatial ? luma.self / std::hypot(1, parameters.constancy_degrees * cpd)
                                             : parameters.temporal_self;
  return luma;
}

void add_masker(const Plan& plan, const Parameters& parameters, Band& band) {
  const double gain = band.kind == BandKind::luma_spatial     ? parameters.texture_masks_luma
                      : band.kind == BandKind::luma_transient ? parameters.texture_masks_transients
                      : band.kind == BandKind::chroma_spatial ? parameters.texture_masks_chroma
                                                              : 0;
  if (gain == 0) return;
  for (size_t other = 0; other < plan.bands.size(); ++other) {
    if (plan.bands[other].kind == BandKind::luma_spatial && plan.bands[other].level == band.level - 1)
      band.maskers.push_back({other, gain * gain});
  }
}

void add_bands(const Viewing& viewing, const Parameters& parameters, Plan& plan) {
  const Display& display = viewing.display;
  const auto add = [&](BandKind kind, int level, double first, double second, double share = 1) {
    Band band{kind, level, {first, second}, transducer(kind, jnd::frequency_of(level, display), parameters)};
    band.share = share;
    if (kind == BandKind::luma_spatial) band.added_weight = parameters.added_weight;
    if (kind == BandKind::chroma_mean && second == 0) band.transducer.self = parameters.u_mean_self;
    band.time_filters = time_filters(band, viewing.frames_per_second, parameters);
    if (band.pathway() == jnd::kLuma) set_dark_levels(display, parameters, band);
    add_masker(plan, parameters, band);
    plan.add(band, viewing);
  };
  const auto add_between = [&](BandKind kind, double level, double first, double second) {
    const int finer = static_cast<int>(level);
    add(kind, finer, first, second, 1 - (level - finer));
    add(kind, finer + 1, first, second, level - finer);
  };
  const bool is_video = viewing.frames_per_second > 0;
  const double flicker_level = jnd::level_of(kFlickerCpd, display);
  for (int level = 0; level < flicker_level + 1; ++level) {
    const auto weight = [&](std::span<const double> weights, double finest_cpd) {
      const std::span given(weights.begin(), std::ranges::find(weights, 0.0));
      return jnd::weight_at(given, finest_cpd, jnd::frequency_of(level, display)) *
             (level == 0 ? parameters.finest_level_gain : 1);
    };
    const double luma = weight(parameters.luma_weights, jnd::kFinestLumaCpd);
    add(BandKind::luma_spatial, level, luma, luma);
    const double transient = weight(parameters.transient_weights, kFinestTransientCpd);
    if (is_video) add(BandKind::luma_transient, level, transient, transient);
    if (level >= plan.first_chroma_level) {
      add(BandKind::chroma_spatial, level, weight(parameters.u_weights, jnd::kFinestChromaCpd),
          weight(parameters.v_weights, jnd::kFinestChromaCpd));
    }
  }
  if (is_video) add_between(BandKind::luma_temporal, flicker_level, parameters.flicker_weight, 0);
  add_between(BandKind::luma_mean, jnd::level_of(jnd::kCoarseLumaCpd, display), parameters.luma_mean_weight,
              0);
  const double colour_level =
      std::max<double>(plan.first_chroma_level,
                       jnd::level_of(kMeanChromaCpd / std::exp2(parameters.mean_chroma_octaves), display));
  add_between(BandKind::chroma_mean, colour_level, parameters.u_mean_weight, 0);
  add_between(BandKind::chroma_mean, colour_level, 0, parameters.v_mean_weight);
}

}  // namespace

Plan make_plan(const Viewing& viewing, const Parameters& parameters) {
  const auto encoding = [&](const Signal& signal) {
    return jnd::Encoding(signal.colour.primaries, 1, parameters.chroma_dark_nits);
  };
  const auto gain = [&](double seconds) { return jnd::low_pass_gain(seconds, viewing.frames_per_second); };
  Plan plan{.picture = viewing.reference.size,
            .encodings = {encoding(viewing.reference), encoding(viewing.test)},
            .running_gains = {{gain(parameters.finest_seconds), gain(parameters.second_seconds), 1, 1},
                              gain(parameters.chroma_seconds)},
            .pooling = kPooledLevels,
            .first_chroma_level = 1,
            .may_fit_curve = true,
            .loss_weight = parameters.loss_weight,
            .reference_share = parameters.reference_share,
            .summary = parameters.summary};
  add_bands(viewing, parameters, plan);
  // An energy is divided by the luminance at its own size.
  plan.levels[jnd::kLuma] += kPooledLevels;
  return plan;
}

void add_band_stages(const Band& band, std::span<Plane<float>> energies, Plane<float> mask,
                     Plane<float> response, std::vector<StagePlane>& stages) {
  constexpr std::array kEnergyNames = {kSideNames[0], kSideNames[1], "error"};
  for (const Energy energy : {kReference, kTest, kError})
    stages.push_back({"energy", band.name(), band.level, kEnergyNames[energy], std::move(energies[energy])});
  if (!band.maskers.empty())
    stages.push_back({"mask", band.name(), band.level, kSideNames[0], std::move(mask)});
  stages.push_back({"response", band.name(), band.level, "", std::move(response)});
}

}  // namespace vdmcheck::jnd2
