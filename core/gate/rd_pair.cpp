#include "gate/rd_pair.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "base/error.h"
#include "gate/rd_curve.h"
#include "suite/rules.h"

namespace vdmcheck {
namespace {

// An interval holds 99% of the noise, which every change has, and 95% of the error of the slope.
constexpr double kNoiseDeviations = 2.576;
constexpr double kSlopeDeviations = 1.96;

// Added to a PQR before its logarithm is taken, so that errors which nobody can see cannot weigh much.
constexpr double kFaintPqr = 0.01;
constexpr double kFaintChromaPqr = 0.05;

bool is_by_jnd2(const RdPair& rd) {
  return rd.model_name == info(Model::jnd2).name;
}

// It is over quality_of(). An external metric has none.
std::optional<RdSlope> usual_slope(const Metric& quality, const RdPair& rd) {
  if (quality == Metric::pqr_mean && is_by_jnd2(rd))
    return rd.is_still ? RdSlope{1.65, 0.42, 0.55} : RdSlope{2.15, 0.42, 0.2};
  const RdQuality& row = info(quality).rd.value();
  return rd.is_still ? row.still_slope : row.video_slope;
}

// Chroma has a larger share in the PQR of jnd2, and brings its noise.
constexpr double kJnd2NoiseRatio = 1.6;

// A slope from the baseline's other rates is a secant, and noisy too. These are shares of it.
constexpr double kMeasuredSlopeByClip = 0.12;
constexpr double kMeasuredSlopeByEncoder = 0.05;
// Nearer rates give a slope that is mostly noise.
constexpr double kLeastRateStep = 1.1;

// One clip's noise falls with its size, which counts its decisions, but not to nothing.
double decision_noise(const RdPair& rd, const Metric& quality) {
  if (rd.match != Match::none) return 0;
  const double bytes = rd.anchor.get(Metric::bytes).value();

  const double noise =
      rd.is_still ? std::hypot(0.005, 0.8 / std::sqrt(bytes)) : std::hypot(0.008, 1.3 / std::sqrt(bytes));
  if (quality == Metric::pqr_mean && is_by_jnd2(rd)) return kJnd2NoiseRatio * noise;
  return info(quality).rd.value().noise_ratio * noise;
}

// Higher is better, on a scale over which ln(bytes) is nearly straight.
double quality_of(const MetricSet& metrics, const Metric& quality) {
  const double value = metrics.get(quality).value();
  if (quality == Metric::pqr_mean) return -std::log(value + kFaintPqr);
  return info(quality).worse == Worse::higher ? -value : value;
}

double log_bytes(const MetricSet& metrics) {
  return std::log(metrics.get(Metric::bytes).value());
}

// A baseline from before pqr_mean has what that is made of.
MetricSet rd_point(const Record& record) {
  MetricSet figures;
  for (const auto& [metric, value] : record.metrics) {
    if (info(metric).rd || metric == Metric::bytes || metric == Metric::pqr_chroma)
      figures.set(metric, value);
  }
  const auto series = record.by_frame.find(Metric::pqr);
  if (figures.get(Metric::pqr_mean) || series == record.by_frame.end()) return figures;
  double sum = 0;
  for (const std::optional<double>& pqr : series->second) sum += pqr.value_or(0);
  const double mean = sum / static_cast<double>(record.frames);
  figures.set(Metric::pqr_mean, record.frames == 1 ? record.metrics.get(Metric::pqr).value_or(mean) : mean);
  return figures;
}

// The secant between the nearest rates on each side, or on the one side that has any.
std::optional<double> measured_slope(const MetricSet& own, const std::vector<MetricSet>& others,
                                     const Metric& quality) {
  const MetricSet* below = &own;
  const MetricSet* above = &own;
  for (const MetricSet& other : others) {
    if (!other.get(Metric::bytes) || !other.get(quality) || is_lossless(other)) continue;
    const double step = log_bytes(other) - log_bytes(own);
    if (std::abs(step) < std::log(kLeastRateStep)) continue;
    const MetricSet*& nearest = step < 0 ? below : above;
    if (nearest == &own || std::abs(step) < std::abs(log_bytes(*nearest) - log_bytes(own))) nearest = &other;
  }
  const double rise = quality_of(*above, quality) - quality_of(*below, quality);
  if (!(rise > 0) || !std::isfinite(rise)) return std::nullopt;
  return (log_bytes(*above) - log_bytes(*below)) / rise;
}

std::optional<LogBdRate> bd_rate_along_slope(const RdPair& rd, const Metric& quality) {
  const double bytes = log_bytes(rd.test) - log_bytes(rd.anchor);
  if (rd.match != Match::none || is_lossless(rd.anchor) || is_lossless(rd.test)) return LogBdRate{bytes};
  std::optional<RdSlope> slope = usual_slope(quality, rd);
  if (const auto measured = rd.slopes.get(quality))
    slope = {*measured, *measured * kMeasuredSlopeByClip, *measured * kMeasuredSlopeByEncoder};
  if (!slope) return std::nullopt;
  const double gain = quality_of(rd.test, quality) - quality_of(rd.anchor, quality);
  // One plane may be exact while the picture is not.
  if (!std::isfinite(gain)) return LogBdRate{bytes};
  return LogBdRate{bytes - slope->value * gain, decision_noise(rd, quality), slope->by_clip * std::abs(gain),
                   slope->by_encoder * gain};
}

// Each point's noise counts by its share of the range of quality.
double curve_noise(std::span<const RdPair> points, const Metric& quality) {
  std::vector<std::pair<double, double>> noises;
  for (const RdPair& point : points)
    noises.emplace_back(point.anchor.get(quality).value(), decision_noise(point, quality));
  std::ranges::sort(noises);
  double variance = 0;
  for (size_t i = 0; i < noises.size(); ++i) {
    const double width = noises[std::min(i + 1, noises.size() - 1)].first - noises[i > 0 ? i - 1 : 0].first;
    variance += std::pow(noises[i].second * width / 2, 2);
  }
  return std::sqrt(variance) / (noises.back().first - noises.front().first);
}

std::optional<LogBdRate> bd_rate_between_curves(std::span<const RdPair> points, const Metric& quality) {
  std::vector<MetricSet> anchor;
  std::vector<MetricSet> test;
  for (const RdPair& point : points) {
    if (is_lossless(point.anchor) || is_lossless(point.test)) return std::nullopt;
    anchor.push_back(point.anchor);
    // The same pictures have the same quality, whichever backend measured them.
    test.push_back(point.match == Match::none ? point.test : point.anchor);
    test.back().set(Metric::bytes, point.test.get(Metric::bytes).value());
  }
  const std::optional<double> percent = compare_rd_curves(anchor, test, quality).percent;
  if (!percent) return std::nullopt;
  return LogBdRate{std::log1p(*percent / 100), curve_noise(points, quality)};
}

}  // namespace

bool ByColumn::operator()(const Metric& one, const Metric& other) const {
  return std::tie(info(one).rd.value().column, one) < std::tie(info(other).rd.value().column, other);
}

RdPair make_rd_pair(std::string clip, const Record& recorded, const Record& now,
                    std::span<const Record> other_rates) {
  RdPair rd{std::move(clip), rd_point(recorded), rd_point(now), now.frames_per_second == 0};
  rd.model_name = now.model_name;
  if (!now.test_hash.empty() && now.test_hash == recorded.test_hash) {
    const bool same_file = !now.encode_hash.empty() && now.encode_hash == recorded.encode_hash;
    rd.match = same_file ? Match::encode : Match::pictures;
  }
  std::vector<MetricSet> others;
  for (const Record& other : other_rates) {
    if (mismatches(other, recorded).empty()) others.push_back(rd_point(other));
  }
  for (const auto& [quality, value] : rd.test) {
    if (!info(quality).rd || !rd.anchor.get(quality) || !rd.anchor.get(Metric::bytes)) continue;
    if (const auto slope = measured_slope(rd.anchor, others, quality)) rd.slopes.set(quality, *slope);
  }
  return rd;
}

double LogBdRate::margin() const {
  return std::hypot(kNoiseDeviations * noise, kSlopeDeviations * clip_slope, kSlopeDeviations * shared_slope);
}

double percent_of(double log_ratio) {
  return 100 * std::expm1(log_ratio);
}

BdEstimate estimate(const LogBdRate& rate) {
  const double margin = rate.margin();
  return {percent_of(rate.value), percent_of(rate.value - margin), percent_of(rate.value + margin)};
}

std::optional<LogBdRate> clip_bd_rate(std::span<const RdPair> points, const Metric& quality) {
  for (const RdPair& point : points) {
    if (!point.anchor.get(quality) || !point.test.get(quality)) return std::nullopt;
  }
  if (const std::optional<LogBdRate> rate = bd_rate_between_curves(points, quality)) return rate;
  std::vector<LogBdRate> rates;
  for (const RdPair& point : points) {
    const std::optional<LogBdRate> rate = bd_rate_along_slope(point, quality);
    if (!rate || !std::isfinite(estimate(*rate).high)) return std::nullopt;
    rates.push_back(*rate);
  }
  return mean_bd_rate(rates);
}

void estimate_alone(RdPair& rd) {
  const std::optional<LogBdRate> rate = clip_bd_rate({&rd, 1}, Metric::pqr_mean);
  if (!rate) throw Error("no BD-rate follows from the bytes and pqr_mean of the anchor and the test");
  rd.bd_rate = estimate(*rate);
}

LogBdRate mean_bd_rate(std::span<const LogBdRate> rates) {
  const auto count = static_cast<double>(rates.size());
  LogBdRate mean;
  for (const LogBdRate& rate : rates) {
    mean = {mean.value + rate.value / count, std::hypot(mean.noise, rate.noise / count),
            std::hypot(mean.clip_slope, rate.clip_slope / count),
            mean.shared_slope + rate.shared_slope / count};
  }
  return mean;
}

bool is_lossless(const MetricSet& metrics) {
  // The vdm model sees no colour.
  const auto is_exact = [&](const Metric& psnr) { return std::isinf(metrics.get(psnr).value_or(INFINITY)); };
  return metrics.get(Metric::pqr_mean) == 0.0 && is_exact(Metric::psnr_cb) && is_exact(Metric::psnr_cr);
}

double quality_fall(const RdPair& rd) {
  if (rd.match != Match::none) return 0;
  return quality_of(rd.anchor, Metric::pqr_mean) - quality_of(rd.test, Metric::pqr_mean);
}

double chroma_fall(const RdPair& rd) {
  if (rd.match != Match::none) return 0;
  double fall = 0;
  const std::optional<double> before = rd.anchor.get(Metric::pqr_chroma);
  const std::optional<double> now = rd.test.get(Metric::pqr_chroma);
  if (before && now) {
    fall = std::log((*now + kFaintChromaPqr) / (*before + kFaintChromaPqr));
  } else {
    // The model sees no colour, so the RMS errors stand in.
    for (const Metric psnr : {Metric::psnr_cb, Metric::psnr_cr}) {
      const double decibels = rd.anchor.get(psnr).value_or(0) - rd.test.get(psnr).value_or(0);
      if (std::isfinite(decibels)) fall += decibels / 20 * std::numbers::ln10 / 2;
    }
  }
  return fall - std::max(quality_fall(rd), 0.0);
}

}  // namespace vdmcheck
