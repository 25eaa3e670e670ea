#include <gtest/gtest.h>

#include "vision/cpu_light.h"

namespace vdmcheck {
namespace {

double hlg_nits(double signal) {
  Frame frame({1, 1}, {ColourFamily::grey, 16});
  frame.set_sample(0, 0, 0, static_cast<int>(signal * 65535));
  const DisplayModel display(
      {frame.size(), frame.format(), {.range = Range::full, .transfer = Transfer::hlg}},
      {.peak_nits = 1000, .black_nits = 0.01});
  Plane<float> rows({1, 4});
  light_row(frame, display, 0, rows.row(3), {rows.row(0), rows.row(1), rows.row(2)});
  return rows.row(1)[0];
}

TEST(Display, HlgsBlackIsALiftOfTheSignal) {
  EXPECT_NEAR(hlg_nits(0), 0.01, 1e-4);
  EXPECT_NEAR(hlg_nits(0.2121), 7.33, 0.01);
  EXPECT_NEAR(hlg_nits(1), 1000, 0.5);
}

}  // namespace
}  // namespace vdmcheck
