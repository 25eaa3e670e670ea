#pragma once

#include <vdmcheck/core.h>

#include <array>
#include <optional>

#include "measure/meter.h"
#include "pair/shift.h"

namespace vdmcheck::api {

// Feeds a Meter from views, as measure() does from files, and is bound to a thread as a Meter is. It is of no
// use once it has thrown.
class MemoryPair {
 public:
  MemoryPair(MeasureOptions options, std::optional<double> frames_per_second);

  void add(const core::FrameView& reference, const core::FrameView& test);
  Measurement finish();

 private:
  // Copies a view into frames_[side].
  void take(int side, const core::FrameView& view);
  // Measures the first pair. That waits for the second, or for the end, which tell a clip from a still.
  Meter& start(Extent extent);
  void measure_frames(Meter& meter);

  MeasureOptions options_;
  PairDescription pair_;
  std::array<core::FrameView, kSides> first_views_;  // whose planes are gone
  std::array<Frame, kSides> frames_;
  int count_ = 0;
  ShiftFinder shifts_;
  std::optional<Meter> meter_;
};

}  // namespace vdmcheck::api
