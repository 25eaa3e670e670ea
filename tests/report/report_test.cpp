#include <gmock/gmock.h>

#include <cmath>

#include "pictures/heat_map.h"
#include "pictures/heat_scale.h"
#include "report/text/terminal.h"

namespace vdmcheck::test {
namespace {

using testing::HasSubstr;

// CIE 1976 L*: a measure of lightness other than the one that the scale is made with.
double cie_lightness(Rgb colour) {
  Vector3 light;
  for (int i = 0; i < 3; ++i) {
    const double signal = colour[i] / 255.0;
    light[i] = signal <= 0.04045 ? signal / 12.92 : std::pow((signal + 0.055) / 1.055, 2.4);
  }
  const double y = (rgb_to_xyz(Primaries::bt709) * light)[1];
  return y > 216.0 / 24389 ? 116 * std::cbrt(y) - 16 : 24389.0 / 27 * y;
}

Rgb pixel(const Frame& frame, int x, int y) {
  return {frame.row<uint8_t>(0, y)[x], frame.row<uint8_t>(1, y)[x], frame.row<uint8_t>(2, y)[x]};
}

TEST(HeatScale, LightnessRisesInNearlyEqualSteps) {
  for (int step = 0; step < 10; ++step) {
    const double rise =
        cie_lightness(heat_colour((step + 1) / 10.0F)) - cie_lightness(heat_colour(step / 10.0F));
    EXPECT_NEAR(rise, 9.4, 3) << step;
  }
}

TEST(HeatMap, ShowsEachSampleOnItsPixelInAFixedColour) {
  Plane<float> map({100, 4});
  map.row(2)[7] = 10;
  map.row(0)[50] = 1000;
  const Frame frame = draw_heat_map(map, 2, {200, 7});
  EXPECT_EQ(frame.size().width, 200);
  EXPECT_EQ(pixel(frame, 14, 4), heat_colour(heat_position(10)));
  EXPECT_EQ(pixel(frame, 15, 4), heat_colour(heat_position(5)));
  EXPECT_EQ(pixel(frame, 100, 0), heat_colour(1));
  EXPECT_EQ(pixel(frame, 199, 6), heat_colour(0));
}

TEST(HeatMap, TheLegendMarksOneJndAtAnySize) {
  for (const int width : {1, 176, 481, 1920}) {
    const Frame frame = draw_heat_map(Plane<float>({width, 1}), 1, {width, 1});
    const int bar = 1 + (frame.size().height - 1) / 3;
    int x = 1;
    while (x < frame.size().width && pixel(frame, x, bar) != Rgb{255, 255, 255}) ++x;
    ASSERT_LT(x, frame.size().width) << width;
    EXPECT_NEAR(cie_lightness(pixel(frame, x - 1, bar)), cie_lightness(heat_colour(heat_position(1))), 1.5)
        << width;
  }
}

CaseResult failed_case(const Check& check) {
  return {.name = "a", .assessment = Assessment{.verdict = {.checks = {check}}}};
}

TEST(Terminal, AFailureGivesValueBaselineAllowanceAndFrame) {
  const CaseResult result = failed_case({Metric::pqr, Check::Kind::baseline, 3.9, 3.1, 0.062, false, 12});
  EXPECT_EQ(case_text(result, 1, {}),
            "FAIL   a\n"
            "       pqr  3.900 JND  baseline 3.100, change +0.800, allowance 0.062, worst frame 12\n");
  EXPECT_THAT(case_text(result, 1, {.coloured = true}), HasSubstr("\033[1;31mFAIL"));
}

TEST(Terminal, ANarrowFailureGetsTheDigitsThatShowIt) {
  EXPECT_THAT(case_text(failed_case({Metric::pqr, Check::Kind::max, 4.00002, 4}), 1, {}),
              HasSubstr("4.00002 JND"));
}

TEST(Terminal, ControlCharactersAreNotPassedOn) {
  EXPECT_EQ(printable("a\033[2J\n"), "a?[2J\n");
}

}  // namespace
}  // namespace vdmcheck::test
