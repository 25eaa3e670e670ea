#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "calibrate/fit.h"
#include "calibrate/jpeg_encoders.h"
#include "calibrate/threshold_sets.h"
#include "calibrate/video_changes.h"

namespace vdmcheck::calibrate {

// All that `jnd3` is fitted on.
struct Evidence {
  explicit Evidence(const Folders& folders);

  ThresholdSets thresholds;
  Ratings ratings;
  JpegEncoders jpeg;
  VideoChanges video;
};

// Fits constants to all the evidence at once. A pass over it takes seconds, so every fit is to one Tangent,
// whatever it leaves out.
class JointFit {
 public:
  JointFit(std::vector<Constant> constants, Evidence& evidence, const MakeModel& make);

  void return_to_start() const { tangent_.return_to_start(); }
  void fit(const Selection& pairs, std::optional<std::string_view> encoder_left_out = std::nullopt) const;

 private:
  struct HeldSet {
    Experiment* experiment;
    double limit_db;  // of its RMS error
  };

  Tangent draw_tangent(std::vector<Constant> constants, const MakeModel& make);

  // Each appends to `all`.
  static void add_thresholds(std::span<const double> residuals, double limit_db, std::vector<double>& all);
  void add_ratings(std::span<const double> log_pqrs, const Selection& pairs, std::vector<double>& all) const;
  void add_jpeg(std::span<const double> log_pqrs, std::optional<std::string_view> left_out,
                std::vector<double>& all) const;
  void add_video(std::span<const double> log_pqrs, std::vector<double>& all) const;

  Evidence& evidence_;
  std::vector<HeldSet> held_;
  std::vector<size_t> part_sizes_;  // in the tangent's values: each held set, then ratings, JPEG and video
  Tangent tangent_;
};

}  // namespace vdmcheck::calibrate
