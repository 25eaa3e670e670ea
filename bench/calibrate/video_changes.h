#pragma once

#include <filesystem>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "calibrate/parabola.h"
#include "calibrate/stimulus.h"

namespace vdmcheck::calibrate {

// Encodes of one video encoder, as `corpora/changes/consensus.py --for-fit` lists them: an anchor's rate
// curves, those of changes that PSNR and SSIM both find to be losses, and single encodes of harmless changes.
class VideoChanges {
 public:
  // BD-rates over all clips.
  struct Loss {
    double percent;
    double percent_by_others;  // the lesser of PSNR's and SSIM's
  };

  explicit VideoChanges(const std::filesystem::path& table);

  // By encode: the logarithm of its frames' mean PQR. The functions below take these.
  std::vector<double> log_pqrs(const MakeModel& make) const;

  std::vector<Loss> losses(std::span<const double> log_pqrs) const;
  // The standard deviation of one clip's cost from one harmless change to the next.
  double noise_percent(std::span<const double> log_pqrs) const;

 private:
  struct Encode {
    std::string reference;
    double log_bytes;
    std::vector<Frame> frames;
  };
  using Members = std::vector<size_t>;  // in encodes_
  struct Clip {
    Viewing viewing;
    std::vector<Frame> frames;
    Members anchor;
    Members harmless;
    std::map<std::string, Members> losses;  // by change
  };

  RateCurve rate_curve(std::span<const double> log_pqrs, const Members& members) const;

  std::vector<Encode> encodes_;
  std::map<std::string, Clip> clips_;                 // by reference
  std::map<std::string, double> percents_by_others_;  // by change
};

}  // namespace vdmcheck::calibrate
