#pragma once

#include <array>
#include <functional>
#include <vector>

#include "jnd/plan.h"
#include "vision/cpu_pyramid.h"
#include "vision/fitted_curve.h"

namespace vdmcheck::jnd {

// A strip's scratch rows: a few for one step's use, then windows of three.
constexpr int kTemporaryRows = 4;
constexpr int window_rows(int window) {
  return kTemporaryRows + 3 * window;
}
constexpr int kScratchRows = window_rows(6);

// One side's front end, pyramids and filters in time, which carry its past from frame to frame.
class CpuSide {
 public:
  // Takes the rows of the next level once those of `level` under them are made, and still in the cache.
  using Follower = std::function<void(Pathway pathway, int level, const Strip& strip)>;

  // The plan must outlive it.
  CpuSide(const Plan& plan, int side, const DisplayModel& display);

  void push(const Frame& frame, Strips& strips, const Follower& follow);

  // `index` counts in kPlaneNames. One sample is mirrored into each margin, here and in filtered().
  const Plane<float>& plane(int index, int level) const { return pyramids_[index][level]; }
  // A luma band's level, through its filters in time.
  const Plane<float>& filtered(size_t band) const;

  void add_stages(std::vector<StagePlane>& stages) const;

 private:
  void front_end(const Frame& frame, const TimeGains& gains, const Strip& strip);
  void ascend(Pathway pathway, int level, const TimeGains& gains, const Strip& strip);
  void filter_in_time(size_t band, const Strip& strip);

  const Plan& plan_;
  int side_;
  DisplayModel display_;
  std::optional<FittedCurve> curve_;
  std::array<Levels, 3> pyramids_;      // level 0 of u and v is empty unless a band reads it
  std::vector<Plane<float>> states_;    // by band: for each of its rows, a row for each filter
  std::vector<Plane<float>> filtered_;  // by band; empty if it has no filter
  bool first_frame_ = true;
};

}  // namespace vdmcheck::jnd
