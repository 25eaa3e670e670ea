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

DisplayModel ramp_display(Transfer transfer, double black_nits) {
  return {{{256, 1}, {ColourFamily::grey, 8}, {.range = Range::full, .transfer = transfer}},
          {.peak_nits = 100, .black_nits = black_nits}};
}

TEST(Display, AFittedCurveKeepsEveryStepOfLight) {
  Frame ramp({256, 1}, {ColourFamily::grey, 8});
  for (int code = 0; code < 256; ++code) ramp.set_sample(0, code, 0, code);
  for (const Transfer transfer : {Transfer::bt1886, Transfer::srgb}) {
    for (const double black_nits : {0.5, 0.1}) {
      const DisplayModel display = ramp_display(transfer, black_nits);
      ASSERT_TRUE(fit_curve(display));
      Plane<float> rows({256, 5});
      light_row(ramp, display, 0, rows.row(4), {rows.row(0), rows.row(2), rows.row(3)});
      light_row(ramp, display, 0, rows.row(4), {rows.row(1), rows.row(2), rows.row(3)}, fit_curve(display));
      const auto step = [&](int row, int code) { return rows.row(row)[code] - rows.row(row)[code - 1]; };
      for (int code = 1; code < 256; ++code) {
        // Single precision adds to the bound.
        EXPECT_NEAR(step(1, code), step(0, code), kFittedSlopeError * step(0, code) + 2e-5) << code;
      }
    }
  }
}

TEST(Display, NoCurveIsFittedWhereItWouldBeWrong) {
  EXPECT_FALSE(fit_curve(ramp_display(Transfer::bt1886, 0)));
  EXPECT_FALSE(fit_curve(ramp_display(Transfer::pq, 0.5)));
}

}  // namespace
}  // namespace vdmcheck
