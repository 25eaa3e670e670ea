#include "vdm/vdm.h"

#include "calibrate/fit.h"
#include "calibrate/models.h"
#include "calibrate/report.h"
#include "calibrate/studies.h"

namespace vdmcheck::calibrate {
namespace {

Constants vdm_constants(vdm::Parameters& p) {
  // clang-format off
  return Constants({
      START(csf_gain, 540), START(csf_decay, 0.3), START(field_degrees, 10), START(csf_tilt, 1),
      START(finest_level_gain, 0.7), START(summary.summation, 2.4),
      // The rest are chosen, not fitted.
      START(exponent, 1.2), START(slope, 0.25), START(minkowski, 1.8), START(mean_weight, 10),
      START(summary.fovea_degrees, 0.8),
      START(summary.tail_share, 0.2), START(summary.chroma_weight, 1)});
  // clang-format on
}

}  // namespace

void calibrate_vdm(const Folders& folders, Mode mode) {
  vdm::Parameters parameters{};
  const Constants constants = vdm_constants(parameters);
  const MakeModel make = [&](const Viewing& viewing) { return vdm::make_cpu_model(viewing, parameters); };

  Experiment gabors = modelfest(folders.thresholds(), {"gabor"}, std::array{1 / 0.03, 60.0, 120.0});
  gabors.title = "ModelFest's Gabors";
  Experiment masking = luma_masking(folders.thresholds());

  if (mode == Mode::report) parameters = vdm::calibrated();
  for (int round = 0; mode == Mode::fit && round < 4; ++round) {
    fit_thresholds(constants.pick({"csf_", "field_degrees", "finest_level_gain", "summary.summation"}),
                   {&gabors}, make);
  }
  constants.write(folders.source, "vdm");

  Ratings ratings(folders.first_ratings());
  ratings.measure(make, every_pair);
  report("`vdm`, fitted to thresholds alone", ratings);
  Experiment all = modelfest(folders.thresholds(), {}, std::array{120.0});
  all.name = "vdm-modelfest";
  all.title = "All 43 of ModelFest, at 120 pixels a degree";
  Experiment luminance = luminance_sensitivity(folders.thresholds());
  for (Experiment* experiment : {&gabors, &masking, &all, &luminance}) report(*experiment, make);
  plot(all, folders.plots());
}

}  // namespace vdmcheck::calibrate
