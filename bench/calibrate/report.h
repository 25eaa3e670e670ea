#pragma once

#include <filesystem>
#include <string_view>

#include "calibrate/experiment.h"
#include "calibrate/jpeg_encoders.h"
#include "calibrate/ratings.h"

namespace vdmcheck::calibrate {

// Finds the model's thresholds, and prints their error and offsets as a row of a Markdown table.
void report(Experiment& experiment, const MakeModel& make);

// Of the PQRs last measured.
void report(std::string_view title, const Ratings& ratings);

// The same, and then a row with each kind of distortion in each set.
void report_by_kind(std::string_view title, const Ratings& ratings);

// The RMS error in Elo, of the encoder left out if there is one, and each curve's BD-rate.
void report(std::string_view title, const JpegEncoders& study, const MakeModel& make,
            std::optional<std::string_view> left_out = std::nullopt);

// <folder>/<name>.svg: people as points, and the model, less its study's offset, as lines.
void plot(const Experiment& experiment, const std::filesystem::path& folder);

}  // namespace vdmcheck::calibrate
