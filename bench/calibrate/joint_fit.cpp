#include "calibrate/joint_fit.h"

#include <algorithm>
#include <cmath>
#include <numeric>

// Most evidence pulls gently, and hard once it passes a limit. The limits lie a little inside the targets.

namespace vdmcheck::calibrate {
namespace {

// max(excess, 0), with its corner rounded over about `width` so that the optimiser does not stall there.
double beyond(double excess, double width) {
  return (excess + std::hypot(excess, width)) / 2;
}

double sum_of_squares(std::span<const double> values) {
  return std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
}

void append(std::span<const double> values, double weight, std::vector<double>& all) {
  for (const double value : values) all.push_back(weight * value);
}

}  // namespace

Evidence::Evidence(const Folders& folders)
    : thresholds{folders},
      ratings(folders.all_ratings()),
      jpeg(folders.data / "ratings/jpeg-encoders"),
      video(folders.rebuilt / "video-changes.csv") {
  // The weights are fitted with the dark levels here, so no curve needs a centre of its own.
  for (Trial& trial : thresholds.luminance.trials) trial.study.curve.clear();
}

JointFit::JointFit(std::vector<Constant> constants, Evidence& evidence, const MakeModel& make)
    : evidence_(evidence),
      held_{{&evidence.thresholds.spatial, 1.85},
            {&evidence.thresholds.masking, 2.6},
            {&evidence.thresholds.luminance, 3.6},
            {&evidence.thresholds.chroma, 3.8}},
      tangent_(draw_tangent(std::move(constants), make)) {}

Tangent JointFit::draw_tangent(std::vector<Constant> constants, const MakeModel& make) {
  for (const HeldSet& set : held_) set.experiment->find_thresholds(make);
  return Tangent(std::move(constants), [&] {
    std::vector<double> all;
    part_sizes_.clear();
    const auto add = [&](const std::vector<double>& part) {
      append(part, 1, all);
      part_sizes_.push_back(part.size());
    };
    for (const HeldSet& set : held_) add(threshold_residuals({set.experiment}, make));
    evidence_.ratings.measure(make, every_pair);
    add(evidence_.ratings.log_pqrs());
    add(evidence_.jpeg.log_pqrs(make));
    add(evidence_.video.log_pqrs(make));
    return all;
  });
}

void JointFit::fit(const Selection& pairs, std::optional<std::string_view> encoder_left_out) const {
  // Of a step that makes a constant e times as large, which is far for a tangent.
  constexpr double kPerStep = 0.3;
  const auto residuals = [&] {
    const std::vector<double> values = tangent_.values();
    auto next_part = [rest = std::span(values), size = part_sizes_.begin()]() mutable {
      const auto part = rest.first(*size++);
      rest = rest.subspan(part.size());
      return part;
    };
    std::vector<double> all;
    for (const HeldSet& set : held_) add_thresholds(next_part(), set.limit_db, all);
    add_ratings(next_part(), pairs, all);
    add_jpeg(next_part(), encoder_left_out, all);
    add_video(next_part(), all);
    append(tangent_.steps(), kPerStep, all);
    return all;
  };
  return_to_start();
  minimise(tangent_.constants(), residuals, 60, kOfTangent);
}

void JointFit::add_thresholds(std::span<const double> residuals, double limit_db, std::vector<double>& all) {
  constexpr double kPerDecibel = 0.2;
  constexpr double kPerDecibelOver = 5;
  append(residuals, kPerDecibel, all);
  all.push_back(kPerDecibelOver * beyond(std::sqrt(sum_of_squares(residuals)) - limit_db, 0.03));
}

void JointFit::add_ratings(std::span<const double> log_pqrs, const Selection& pairs,
                           std::vector<double>& all) const {
  struct Pull {
    double weight;  // a set that is easy to predict has small residuals, and counts for no less
    double least_spearman;
  };
  constexpr std::array kPulls = {Pull{5.5, 0.958}, Pull{1, 0.878}, Pull{3, 0.912}};
  constexpr double kPerSpearmanUnder = 40;
  Ratings& ratings = evidence_.ratings;
  ratings.set_log_pqrs(log_pqrs);
  for (size_t set = 0; set < kPulls.size(); ++set) {
    const std::vector<double> residuals = ratings.residuals(set, pairs);
    append(residuals, kPulls[set].weight, all);
    const double spearman = 1 - sum_of_squares(residuals) / 2;
    all.push_back(kPerSpearmanUnder * beyond(kPulls[set].least_spearman - spearman, 0.002));
  }
  // TID2013 pulls mostly by what an encoder might do. Its saturation and noise would make chroma count too
  // much.
  constexpr size_t kTid2013 = 1;
  constexpr double kCodingWeight = 2.5;
  const auto is_like_coding = [&](const PairClass& pair) {
    return pairs(pair) && pair.kind != "saturation" && !pair.kind.ends_with("noise");
  };
  append(ratings.residuals(kTid2013, is_like_coding), kCodingWeight, all);
}

void JointFit::add_jpeg(std::span<const double> log_pqrs, std::optional<std::string_view> left_out,
                        std::vector<double>& all) const {
  constexpr double kPerElo = 0.022;
  constexpr double kPerPercentOver = 0.25;
  constexpr std::array kMostPercents = {1.5, -13.3, -13.3};  // by curve
  const std::vector<double> errors = evidence_.jpeg.elo_errors(log_pqrs, left_out).fitted;
  append(errors, kPerElo / std::sqrt(errors.size()), all);
  for (size_t i = 0; i < kMostPercents.size(); ++i) {
    const JpegEncoders::Curve curve = JpegEncoders::kCurves[i];
    if (left_out == curve.encoder || left_out == JpegEncoders::kAnchor) continue;
    all.push_back(kPerPercentOver *
                  beyond(evidence_.jpeg.bd_rate_percent(log_pqrs, curve) - kMostPercents[i], 0.3));
  }
}

void JointFit::add_video(std::span<const double> log_pqrs, std::vector<double>& all) const {
  // A loss must be half of what the other metrics find, or else this large.
  constexpr double kAmpleLossPercent = 7;
  constexpr double kPerPercentUnder = 0.3;
  constexpr double kMostNoisePercent = 1;
  constexpr double kPerPercentOfNoise = 2;
  for (const VideoChanges::Loss& loss : evidence_.video.losses(log_pqrs)) {
    const double least = std::min(loss.percent_by_others / 2, kAmpleLossPercent);
    all.push_back(kPerPercentUnder * beyond(least - loss.percent, 0.3));
  }
  all.push_back(kPerPercentOfNoise *
                beyond(evidence_.video.noise_percent(log_pqrs) - kMostNoisePercent, 0.03));
}

}  // namespace vdmcheck::calibrate
