#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "calibrate/stimulus.h"

namespace vdmcheck::calibrate {

// Folders whose scores are on one scale. Each holds a ratings.csv.
struct RatingSet {
  std::vector<std::filesystem::path> folders;
  bool higher_is_worse = false;
};

// What a pair is held out by.
struct PairClass {
  int fold;          // a photograph lies in one, whichever sets it is in
  std::string kind;  // of distortion
};
using Selection = std::function<bool(const PairClass&)>;

inline bool every_pair(const PairClass& /*pair*/) {
  return true;
}

// Of two sRGB pictures, at default settings.
double still_pqr(const MakeModel& make, const Frame& reference, const Frame& test);

// The rated pictures, in memory.
class Ratings {
 public:
  explicit Ratings(const std::vector<RatingSet>& sets);

  // Rates these pairs at default settings. The others keep their last PQR.
  void measure(const MakeModel& make, const Selection& selected);

  // Of every pair, in an order of its own.
  std::vector<double> log_pqrs() const;
  void set_log_pqrs(std::span<const double> logs);

  // Each pair's rank by PQR, softened to have a slope, less its rank by score. The squares sum to about
  // 2 (1 - Spearman's correlation).
  std::vector<double> residuals(size_t set, const Selection& selected) const;

  double spearman(size_t set, const Selection& selected = every_pair) const;
  std::vector<std::string> kinds_in(size_t set) const;

  // Each divides all pairs.
  std::vector<Selection> by_photograph() const;
  std::vector<Selection> by_kind() const;

  // Runs `fit` for each part on the others, and leaves each pair's PQR as the fit that never saw it gave it.
  void cross_validate(const MakeModel& make, const std::vector<Selection>& parts,
                      const std::function<void(const Selection&)>& fit);

 private:
  struct Pair : PairClass {
    size_t set;
    size_t reference;  // in pictures_
    size_t test;
    double badness;  // the score, with higher worse
    double pqr = 0;
  };

  std::vector<Frame> pictures_;
  std::vector<Pair> pairs_;
};

}  // namespace vdmcheck::calibrate
