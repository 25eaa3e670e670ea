#include "jnd/plan.h"

#include <algorithm>
#include <cmath>

namespace vdmcheck::jnd {
namespace {

// Rounded, so that a level which falls on a whole octave does not keep a trace of the next.
double octaves_down(double from_cpd, double to_cpd) {
  return std::round(std::log2(from_cpd / to_cpd) * 1e6) / 1e6;
}

// The level, and its fraction, that answers this frequency best.
double level_of(double cpd, const Display& display) {
  return std::max(0.0, octaves_down(kPeakCyclesPerSample * display.pixels_per_degree, cpd));
}

double weight_at(const Sensitivity& weights, double finest_cpd, double cpd) {
  const double octaves = octaves_down(finest_cpd, cpd);
  const auto last = static_cast<double>(weights.size() - 1);
  if (octaves <= 0) return weights.front() * std::max(0.0, 1 + octaves);
  if (octaves >= last) return weights.back() * std::max(0.0, 1 + last - octaves);
  const auto knot = static_cast<size_t>(octaves);
  const double share = octaves - static_cast<double>(knot);
  return std::pow(weights[knot], 1 - share) * std::pow(weights[knot + 1], share);
}

Encoding make_encoding(Primaries primaries, const Parameters& parameters) {
  const auto [x, y, z] = rgb_to_xyz(primaries);
  Vector3 denominator{};
  for (int i = 0; i < 3; ++i) denominator[i] = x[i] + 15 * y[i] + 3 * z[i];
  const auto numerator = [&](const Vector3& row, double factor) {
    const double white = (row[0] + row[1] + row[2]) / (denominator[0] + denominator[1] + denominator[2]);
    const auto share = [&](int i) { return 1300 * factor * (row[i] - white * denominator[i]); };
    return std::array{share(0), share(2)};
  };
  return {.luminance = y,
          .denominator = denominator,
          .u = numerator(x, 4),
          .v = numerator(y, 9),
          .compression = parameters.compression,
          .chroma_dark_nits = parameters.chroma_dark_nits};
}

TimeGains time_gains(double frames_per_second, const Parameters& parameters) {
  if (frames_per_second == 0) return {};
  // These give slow changes the gain that they have in continuous time, whatever the frame rate.
  const auto gain = [&](double seconds) { return 2 / (1 + std::hypot(1, 2 * seconds * frames_per_second)); };
  const double late_gain = std::min(1.0, 1 / (0.5 + parameters.late_seconds * frames_per_second));
  return {gain(parameters.fine_luma_seconds), gain(parameters.coarse_luma_seconds),
          gain(parameters.chroma_seconds), late_gain};
}

std::vector<Band> make_bands(const Viewing& viewing, const Parameters& parameters) {
  const double top_cpd = kPeakCyclesPerSample * viewing.display.pixels_per_degree;
  const double coarse_luma = level_of(kCoarseLumaCpd, viewing.display);
  const double coarse_chroma =
      level_of(kFinestChromaCpd / (1 << (Sensitivity().size() - 1)), viewing.display);
  const bool coloured = viewing.reference.format.family != ColourFamily::grey ||
                        viewing.test.format.family != ColourFamily::grey;

  std::vector<Band> bands;
  const auto add = [&](BandKind kind, int level, double first, double second, double share = 1) {
    Band band{kind, level, {first, second}, parameters.luma};
    band.share = share;
    const double dark_nits =
        kind == BandKind::luma_temporal
            ? parameters.temporal_dark_nits
            : parameters.luma_dark_nits *
                  std::pow(std::ldexp(top_cpd, -level) / kDarkLevelCpd, parameters.dark_slope);
    if (band.pathway() == kLuma) {
      band.dark = std::pow(dark_nits, parameters.compression);
      for (double& weight : band.weights)
        weight *= 1 + band.dark / std::pow(kWeightsNits, parameters.compression);
    } else {
      band.transducer.self = parameters.chroma_self;
      band.transducer.pool = parameters.chroma_pool;
    }
    if (share * (first + second) > 0 && (coloured || band.pathway() == kLuma)) bands.push_back(band);
  };
  for (int level = 0; level <= coarse_chroma + 1; ++level) {
    const auto weight = [&](const Sensitivity& weights, double finest_cpd) {
      return weight_at(weights, finest_cpd, std::ldexp(top_cpd, -level)) *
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
  return bands;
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

Plan::Plan(const Viewing& viewing, const Parameters& parameters)
    : picture(viewing.reference.size),
      encodings{make_encoding(viewing.reference.colour.primaries, parameters),
                make_encoding(viewing.test.colour.primaries, parameters)},
      running_gains(time_gains(viewing.frames_per_second, parameters)),
      bands(make_bands(viewing, parameters)),
      loss_weight(parameters.loss_weight),
      sign_weight(parameters.sign_weight) {
  for (Band& band : bands) {
    levels[band.pathway()] = std::max(levels[band.pathway()], band.level + 1);
    for (size_t other = 0; other < bands.size(); ++other) {
      const double gain = masker_gain(bands[other], band, parameters);
      if (gain == 0) continue;
      band.maskers.push_back({other, gain});
      bands[other].finest_masked_level = std::min(bands[other].finest_masked_level, band.level);
    }
  }
}

void add_band_stages(const Band& band, int side, std::span<Plane<float>> contrasts, Plane<float> mask,
                     std::span<Plane<float>> responses, std::vector<StagePlane>& stages) {
  // By BandKind: the band's name, then its contrasts'.
  constexpr const char* kNames[][3] = {{"luma", "horizontal", "vertical"},
                                       {"temporal", "temporal", nullptr},
                                       {"mean-luma", "mean-luma", nullptr},
                                       {"chroma", "u", "v"},
                                       {"mean-chroma", "mean-u", "mean-v"}};
  const auto& names = kNames[static_cast<size_t>(band.kind)];
  const auto add = [&](const char* stage, const char* channel, Plane<float>& plane) {
    if (channel != nullptr)
      stages.push_back({stage, channel, band.level, kSideNames[side], std::move(plane)});
  };
  for (int i = 0; i < 2; ++i) add("contrast", names[i + 1], contrasts[i]);
  add("mask", names[0], mask);
  for (int i = 0; i < 2; ++i) add("response", names[i + 1], responses[i]);
}

}  // namespace vdmcheck::jnd
