#include "jnd/plan.h"

#include <algorithm>
#include <cmath>

namespace vdmcheck::jnd {

const char* Band::name() const {
  constexpr const char* kNames[] = {"luma", "temporal", "mean-luma", "transient", "chroma", "mean-chroma"};
  if (kind == BandKind::chroma_mean && weights[0] * weights[1] == 0)
    return weights[1] == 0 ? "mean-u" : "mean-v";
  return kNames[static_cast<size_t>(kind)];
}

Encoding::Encoding(Primaries primaries, double luma_compression, double chroma_dark)
    : luminance(rgb_to_xyz(primaries)[1]), compression(luma_compression), chroma_dark_nits(chroma_dark) {
  const auto [x, y, z] = rgb_to_xyz(primaries);
  for (int i = 0; i < 3; ++i) denominator[i] = x[i] + 15 * y[i] + 3 * z[i];
  const auto numerator = [&](const Vector3& row, double factor) {
    const double white = (row[0] + row[1] + row[2]) / (denominator[0] + denominator[1] + denominator[2]);
    const auto share = [&](int i) { return 1300 * factor * (row[i] - white * denominator[i]); };
    return std::array{share(0), share(2)};
  };
  u = numerator(x, 4);
  v = numerator(y, 9);
}

void Plan::add(const Band& band, const Viewing& viewing) {
  const bool coloured = viewing.reference.format.family != ColourFamily::grey ||
                        viewing.test.format.family != ColourFamily::grey;
  if (band.share * (band.weights[0] + band.weights[1]) <= 0 || (band.pathway() == kChroma && !coloured))
    return;
  bands.push_back(band);
  levels[band.pathway()] = std::max(levels[band.pathway()], band.level + 1);
}

// Rounded, so that a level which falls on a whole octave does not keep a trace of the next.
double octaves_down(double from_cpd, double to_cpd) {
  return std::round(std::log2(from_cpd / to_cpd) * 1e6) / 1e6;
}

double level_of(double cpd, const Display& display) {
  return std::max(0.0, octaves_down(kPeakCyclesPerSample * display.pixels_per_degree, cpd));
}

double weight_at(std::span<const double> weights, double finest_cpd, double cpd) {
  const double octaves = octaves_down(finest_cpd, cpd);
  const auto last = static_cast<double>(weights.size() - 1);
  if (octaves <= 0) return weights.front() * std::max(0.0, 1 + octaves);
  if (octaves >= last) return weights.back() * std::max(0.0, 1 + last - octaves);
  const auto knot = static_cast<size_t>(octaves);
  const double share = octaves - static_cast<double>(knot);
  return std::pow(weights[knot], 1 - share) * std::pow(weights[knot + 1], share);
}

double frequency_of(int level, const Display& display) {
  return std::ldexp(kPeakCyclesPerSample * display.pixels_per_degree, -level);
}

double low_pass_gain(double seconds, double frames_per_second) {
  return 2 / (1 + std::hypot(1, 2 * seconds * frames_per_second));
}

TimeFilter trailing_mean(double seconds, double frames_per_second) {
  return {.gain = std::min(1.0, 1 / (0.5 + seconds * frames_per_second)), .share = 0.5};
}

}  // namespace vdmcheck::jnd
