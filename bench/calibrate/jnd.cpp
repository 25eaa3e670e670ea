#include "jnd/jnd.h"

#include "calibrate/fit.h"
#include "calibrate/models.h"
#include "calibrate/report.h"
#include "calibrate/threshold_sets.h"

namespace vdmcheck::calibrate {
namespace {

Constants jnd_constants(jnd::Parameters& p) {
  // clang-format off
  std::vector<Constant> all = {
      START(compression, 0.65), START(luma_dark_nits, 7.5), START(dark_slope, 2), START(chroma_dark_nits, 10),
      START(fine_luma_seconds, 0.018), START(coarse_luma_seconds, 0.008), START(late_seconds, 0.03),
      START(chroma_seconds, 0.04), START(temporal_weight, 1500), START(finest_level_gain, 0.7),
      START(luma.exponent, 1.4), START(luma.slope, 0.38), START(luma.self, 0.35), START(luma.pool, 0.8),
      START(chroma_self, 0.35),  START(summary.chroma_weight, 0.5),
      START(summary.fovea_degrees, 0.3), START(summary.summation, 1.7),
      // The rest are chosen, not fitted.
      START(luma_mean_weight, 18), START(chroma_mean_weight, 0.2), START(temporal_dark_nits, 5),
      START(chroma_pool, 0.9), START(time_masks_space, 0.1), START(space_masks_time, 0.3),
      START(luma_masks_chroma, 0.06), START(sign_weight, 0.5), START(loss_weight, 0.7), START(summary.tail_share, 0.2)};
  // clang-format on
  add_curve("luma_weights", p.luma_weights, std::array<double, 6>{1, 15, 150, 500, 700, 500}, all);
  add_curve("u_weights", p.u_weights, std::array{0.2, 0.4, 0.6, 0.7, 0.7, 0.7}, all);
  add_curve("v_weights", p.v_weights, std::array{0.15, 0.3, 0.5, 0.6, 0.6, 0.6}, all);
  return Constants(all);
}

class JndCalibration {
 public:
  explicit JndCalibration(const Folders& folders) : sets_{folders}, ratings_(folders.first_ratings()) {}

  void fit() {
    fit_to_thresholds();
    fit_to_ratings();
    fit_in_time();
  }

  // In the report's order, but for time. The stages lean on each other, so luma's are gone through more than
  // once.
  void fit_to_thresholds() {
    for (int round = 0; round < 3; ++round) {
      fit({"compression", "luma_dark_nits", "dark_slope"}, sets_.luminance);
      fit({"luma_weights", "finest_level_gain", "summary.fovea_degrees", "summary.summation"}, sets_.spatial);

      fit({"luma.exponent", "luma.slope", "luma.self"}, sets_.masking);
    }
    fit({"luma_weights"}, sets_.spatial);
    fit({"u_weights", "v_weights", "chroma_dark_nits"}, sets_.chroma);
    Experiment masking = chroma_masking(sets_.folders.thresholds(), make_);
    fit({"chroma_self"}, masking);
    fit({"u_weights", "v_weights", "chroma_dark_nits"}, sets_.chroma);
  }

  void fit_to_ratings() {
    ratings_.measure(make_, every_pair);
    report("`jnd`, fitted to thresholds alone", ratings_);
    const std::vector<double> from_thresholds = constants_.save();
    const auto fit_afresh = [&](const Selection& folds) {
      constants_.restore(from_thresholds);
      fit_to_folds(folds);
    };
    ratings_.cross_validate(make_, ratings_.by_photograph(), fit_afresh);
    report("`jnd`, cross-validated", ratings_);
    fit_afresh(every_pair);
  }

  // Stills do not depend on these, so they come last, to suit the final transducer.
  void fit_in_time() {
    fit({"fine_luma_seconds", "coarse_luma_seconds", "late_seconds", "temporal_weight"}, sets_.temporal);
    fit({"chroma_seconds"}, sets_.chroma_flicker);
  }

  void take_built_in() { parameters_ = jnd::calibrated(); }

  void publish() {
    constants_.write(sets_.folders.source, "jnd");
    Ratings all(sets_.folders.all_ratings());
    all.measure(make_, every_pair);
    report_by_kind("`jnd`, as shipped", all);
    sets_.publish(make_, "");
  }

 private:
  void fit(std::initializer_list<std::string_view> names, Experiment& experiment) {
    fit_thresholds(constants_.pick(names), {&experiment}, make_);
  }

  // The thresholds stay in the fit, and hold the constants that they have a say in.
  void fit_to_folds(const Selection& folds) {
    // A set that is easy to predict has small residuals, and counts for no less.
    constexpr std::array kSetWeights = {7.5, 5.0, 2.4};
    constexpr double kPerDecibel = 0.15;
    const std::vector held = {&sets_.spatial, &sets_.masking};
    for (Experiment* experiment : held) experiment->find_thresholds(make_);
    const auto residuals = [&] {
      std::vector<double> all = threshold_residuals(held, make_);
      for (double& decibels : all) decibels *= kPerDecibel;
      ratings_.measure(make_, folds);
      for (size_t set = 0; set < kSetWeights.size(); ++set) {
        for (const double residual : ratings_.residuals(set, folds))
          all.push_back(kSetWeights[set] * residual);
      }
      return all;
    };
    minimise(constants_.pick({"luma.pool", "luma.self", "luma.slope", "summary.chroma_weight"}), residuals,
             5);
  }

  jnd::Parameters parameters_{};
  Constants constants_ = jnd_constants(parameters_);
  MakeModel make_ = [this](const Viewing& viewing) { return jnd::make_cpu_model(viewing, parameters_); };
  ThresholdSets sets_;
  Ratings ratings_;
};

}  // namespace

void calibrate_jnd(const Folders& folders, Mode mode) {
  calibrate_video_model<JndCalibration>(folders, mode);
}

}  // namespace vdmcheck::calibrate
