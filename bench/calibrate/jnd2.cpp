#include "jnd2/jnd2.h"

#include <cmath>
#include <numeric>

#include "calibrate/fit.h"
#include "calibrate/report.h"
#include "calibrate/threshold_sets.h"

namespace vdmcheck::calibrate {
namespace {

// The starts are earlier fits to all the data, rounded.
Constants jnd2_constants(jnd2::Parameters& p) {
  // clang-format off
  std::vector<Constant> all = {
      START(luma_dark_nits, 3), START(luma_root_dark_nits, 8), START(dark_slope, 3), START(luma_mean_weight, 25),
      START(finest_level_gain, 0.5), START(summary.fovea_degrees, 0.85), START(summary.summation, 4),
      START(chroma_dark_nits, 11), START(u_mean_weight, 3), START(v_mean_weight, 1.6), START(chroma_self, 0.7),
      START(finest_seconds, 0.019), START(second_seconds, 0.015), START(coarse_seconds, 0.0055),
      START(transient_seconds, 0.02), START(transient_weight, 1600), START(transient_dark_nits, 0.6),
      START(flicker_seconds, 0.022), START(flicker_lag_seconds, 0.0032), START(flicker_weight, 220),
      START(flicker_dark_nits, 3000), START(chroma_seconds, 0.04),
      START(luma.slope, 0.27), START(luma.self, 0.55), START(luma.pool, 0.01), START(texture_masks_luma, 0.75),
      START(loss_weight, 2.5), START(mean.slope, 0.28), START(mean.self, 0.2),
      START(summary.luma_exponent, 5), START(summary.chroma_weight, 0.7), START(summary.pathway_exponent, 1.25),
      // The rest are chosen, not fitted.
      START(luma.exponent, 1.5), START(u_mean_self, 1.3), START(mean.exponent, 1), START(texture_masks_chroma, 4),
      START(summary.chroma_exponent, 2), START(summary.tail_share, 1)};
  // clang-format on
  add_curve("luma_weights", p.luma_weights, std::array<double, 6>{1, 11, 130, 540, 780, 380}, all);
  add_curve("u_weights", p.u_weights, std::array{0.3, 0.35, 0.55, 0.7}, all);
  add_curve("v_weights", p.v_weights, std::array{0.14, 0.2, 0.27, 0.3}, all);
  return Constants(all);
}

class Jnd2Calibration {
 public:
  explicit Jnd2Calibration(const Folders& folders) : sets_{folders}, ratings_(folders.all_ratings()) {
    // The weights are fitted with the dark levels here, so no curve needs a centre of its own.
    for (Trial& trial : sets_.luminance.trials) trial.study.curve.clear();
  }

  void fit_to_thresholds() {
    fit({"luma_dark_nits", "luma_root_dark_nits", "dark_slope", "luma_mean_weight", "luma_weights",
         "finest_level_gain", "summary.fovea_degrees", "summary.summation", "luma.self"},
        {&sets_.spatial, &sets_.masking, &sets_.luminance});
    fit_chroma();
  }

  // A pass over the pictures takes seconds, so each fit is to one Tangent, whichever pairs it leaves out.
  // Every figure is of the model itself.
  void fit_to_ratings() {
    const Tangent tangent = draw_tangent();
    const auto refit = [&](const Selection& selected) { fit_to(tangent, selected); };
    for (const bool by_kind : {false, true}) {
      tangent.return_to_start();
      ratings_.cross_validate(make_, by_kind ? ratings_.by_kind() : ratings_.by_photograph(), refit);
      report_by_kind(by_kind ? "`jnd2`, each kind left out" : "`jnd2`, cross-validated", ratings_);
    }
    refit(every_pair);
  }

  // Stills do not depend on these, so they come last, to suit the final transducer.
  void fit_in_time() {
    for (int round = 0; round < 2; ++round)
      fit({"finest_seconds", "second_seconds", "coarse_seconds", "transient_", "flicker_"},
          {&sets_.temporal});
    fit({"chroma_seconds"}, {&sets_.chroma_flicker});
  }

  void take_built_in() { parameters_ = jnd2::calibrated(); }

  void publish() {
    constants_.write(sets_.folders.source, "jnd2");
    ratings_.measure(make_, every_pair);
    report_by_kind("`jnd2`, as shipped", ratings_);
    sets_.publish(make_, "jnd2-");
  }

 private:
  void fit(std::initializer_list<std::string_view> names, const std::vector<Experiment*>& experiments) {
    fit_thresholds(constants_.pick(names), experiments, make_);
  }

  void fit_chroma() {
    const auto fit_weights = [&] {
      fit({"u_weights", "u_mean_weight", "v_", "chroma_dark_nits"}, {&sets_.chroma});
    };
    fit_weights();
    Experiment masking = chroma_masking(sets_.folders.thresholds(), make_);
    fit({"chroma_self"}, {&masking});
    fit_weights();
  }

  // Of the residuals of the thresholds that hold the constants which they have a say in, and then of every
  // pair's log PQR.
  Tangent draw_tangent() {
    for (Experiment* experiment : held_) experiment->find_thresholds(make_);
    return Tangent(constants_.pick({"luma.slope", "luma.self", "luma.pool", "texture_masks_luma",
                                    "loss_weight", "mean.slope", "mean.self", "summary.luma_exponent",
                                    "summary.chroma_weight", "summary.pathway_exponent", "luma_weights[3]",
                                    "luma_weights[4]", "luma_weights[5]", "luma_dark_nits"}),
                   [&] {
                     std::vector<double> all = threshold_residuals(held_, make_);
                     ratings_.measure(make_, every_pair);
                     std::ranges::copy(ratings_.log_pqrs(), std::back_inserter(all));
                     return all;
                   });
  }

  void fit_to(const Tangent& tangent, const Selection& selected) {
    // A set that is easy to predict has small residuals, and counts for no less.
    constexpr std::array kSetWeights = {5.5, 3.2, 3.0};
    // The thresholds pull gently, and hard once a set's error passes its limit.
    constexpr double kPerDecibel = 0.2;
    constexpr double kPerDecibelOver = 5;
    constexpr std::array kLimits = {1.92, 2.28, 3.6};
    // Of a step that makes a constant e times as large, which is far for a tangent.
    constexpr double kPerStep = 0.15;
    const auto residuals = [&] {
      const std::vector<double> values = tangent.values();
      std::span rest(values);
      std::vector<double> all;
      for (size_t set = 0; set < held_.size(); ++set) {
        const auto own = rest.first(held_[set]->trials.size());
        rest = rest.subspan(own.size());
        for (const double decibels : own) all.push_back(kPerDecibel * decibels);
        const double rms = std::sqrt(std::inner_product(own.begin(), own.end(), own.begin(), 0.0));
        all.push_back(kPerDecibelOver * std::max(0.0, rms - kLimits[set]));
      }
      ratings_.set_log_pqrs(rest);
      for (const double step : tangent.steps()) all.push_back(kPerStep * step);
      for (size_t set = 0; set < kSetWeights.size(); ++set) {
        for (const double residual : ratings_.residuals(set, selected))
          all.push_back(kSetWeights[set] * residual);
      }
      return all;
    };
    tangent.return_to_start();
    minimise(tangent.constants(), residuals, 6);
  }

  jnd2::Parameters parameters_{};
  Constants constants_ = jnd2_constants(parameters_);
  MakeModel make_ = [this](const Viewing& viewing) { return jnd2::make_cpu_model(viewing, parameters_); };
  ThresholdSets sets_;
  std::vector<Experiment*> held_ = {&sets_.spatial, &sets_.masking, &sets_.luminance};
  Ratings ratings_;
};

}  // namespace

void calibrate_jnd2(const Folders& folders, Mode mode) {
  calibrate_video_model<Jnd2Calibration>(folders, mode);
}

}  // namespace vdmcheck::calibrate
