#pragma once

#include <array>
#include <string_view>

#include "calibrate/models.h"
#include "calibrate/studies.h"

namespace vdmcheck::calibrate {

// The thresholds that `jnd` and `jnd3` are fitted on.
struct ThresholdSets {
  static constexpr std::array kResolutions = {1 / 0.03, 60.0, 120.0};
  static constexpr std::array kFrameRates = {24.0, 60.0, 120.0};

  // Reports these, and those that are only predicted. Each plot's name starts with `prefix`.
  void publish(const MakeModel& make, std::string_view prefix);

  Folders folders;
  Experiment luminance = luminance_sensitivity(folders.thresholds());
  Experiment spatial = modelfest(folders.thresholds(), {"gabor"}, kResolutions);
  Experiment temporal = temporal_sensitivity(folders.thresholds(), kFrameRates);
  Experiment masking = luma_masking(folders.thresholds());
  Experiment chroma = chromatic_sensitivity(folders.thresholds());
  Experiment chroma_flicker = chromatic_flicker(folders.thresholds());
};

}  // namespace vdmcheck::calibrate
