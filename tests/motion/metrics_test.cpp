#include <gtest/gtest.h>

#include <cmath>

#include "base/error.h"
#include "gate/baseline.h"
#include "gl/shared_context.h"
#include "measure/measure.h"
#include "motion/reference.h"
#include "support/files.h"
#include "vision/agreement.h"

namespace vdmcheck::test {
namespace {

using enum Metric::BuiltIn;

// The 8-bit code at a place and time.
using Scene = std::function<int(int x, int y, int t)>;

constexpr Size kSize{125, 27};

int pan(int x, int y, int t) {
  return 40 + speckle(x + t, y, 0, 150);
}

int restless_error(int x, int y, int t) {
  return pan(x, y, t) + 8 * speckle(x, y, t + 1, 1) - 4;
}

double figure(const Measurement& measurement, const Metric& metric) {
  return measurement.metrics.get(metric).value_or(NAN);
}

class MotionMetrics : public testing::Test {
 protected:
  Input clip(const Scene& scene, int frames = 6, int depth = 8, std::string_view range = "LIMITED") {
    std::string file = fmt::format("YUV4MPEG2 W{} H{} F25:1 Cmono{} XCOLORRANGE={}\n", kSize.width,
                                   kSize.height, depth > 8 ? std::to_string(depth) : "", range);
    for (int t = 0; t < frames; ++t) {
      const Frame frame =
          grey_frame(kSize, depth, [&](int x, int y) { return scene(x, y, t) << (depth - 8); });
      file.append("FRAME\n").append(frame.bytes().begin(), frame.bytes().end());
    }
    return {dir.write(fmt::format("{}.y4m", ++clips), file)};
  }

  Measurement measured(const Scene& reference, const Scene& test) {
    return measure(clip(reference), clip(test), options);
  }

  TempDir dir;
  int clips = 0;
  MeasureOptions options{.backend = BackendChoice::cpu, .analyses = {Analysis::psnr, Analysis::motion}};
};

TEST_F(MotionMetrics, IdenticalClipsAgreeAndDoNotFlicker) {
  const Measurement result = measured(restless_error, restless_error);
  EXPECT_EQ(figure(result, motion_agreement), 1);
  EXPECT_EQ(figure(result, motion_flicker), 0);
  EXPECT_GT(figure(result, motion_residual), 3);
  EXPECT_FALSE(result.frames[0].get(motion_flicker));
  EXPECT_EQ(result.frames[5].get(motion_flicker), 0);
}

TEST_F(MotionMetrics, FlickerSeparatesClipsOfEqualPsnr) {
  const Measurement riding = measured(pan, [](int x, int y, int t) { return restless_error(x + t, y, 0); });
  const Measurement restless = measured(pan, restless_error);
  EXPECT_EQ(figure(riding, psnr_y), figure(restless, psnr_y));
  EXPECT_LT(figure(riding, motion_flicker), 0.1);
  // Half of the errors change sign, each by 8.
  EXPECT_NEAR(figure(restless, motion_flicker), 4, 0.15);
}

class MotionOnBackend : public MotionMetrics {
 protected:
  void expect_the_same_at_any_depth(BackendChoice backend);
};

void MotionOnBackend::expect_the_same_at_any_depth(BackendChoice backend) {
  options.backend = backend;
  const Scene pulse = [](int x, int y, int t) { return pan(x, y, 0) + 3 * (t % 2); };
  const Scene rest = [](int x, int y, int) { return pan(x, y, 0); };
  for (const auto& [first, second] : {std::pair{8, 8}, {8, 10}, {16, 8}, {12, 16}}) {
    const Input reference = clip(rest, 3, first);
    const Input test = clip(pulse, 3, second);

    const Measurement result = measure(reference, test, options);
    EXPECT_EQ(figure(result, motion_flicker), 3);
    EXPECT_EQ(figure(result, motion_residual), 3);
    EXPECT_EQ(figure(result, motion_agreement), 1);
  }
}

TEST_F(MotionOnBackend, CpuIsTheSameAtAnyDepth) {
  on_each_simd_target([&] { expect_the_same_at_any_depth(BackendChoice::cpu); });
}

TEST_F(MotionOnBackend, GlIsTheSameAtAnyDepth) {
  SKIP_WITHOUT_GL();
  expect_the_same_at_any_depth(BackendChoice::gl);
}

TEST_F(MotionMetrics, JudderLowersAgreement) {
  const Measurement result = measured(pan, [](int x, int y, int t) { return pan(x, y, t - t % 2); });
  EXPECT_EQ(figure(result, motion_agreement), 0);
}

TEST_F(MotionMetrics, NoiseOnAFlatAreaDoesNotLowerAgreement) {
  const auto grain = [](int seed) {
    return [seed](int x, int y, int t) { return 100 + speckle(x, y, seed + t, 3); };
  };
  EXPECT_GT(figure(measured(grain(0), grain(50)), motion_agreement), 0.99);
}

TEST_F(MotionMetrics, LeaveOutACutOfTheReferenceButNotOfTheTest) {
  const auto with_cut = [](const Scene& scene) {
    return [scene](int x, int y, int t) { return scene(x, t < 3 ? y : y + 100, t); };
  };
  const Measurement steady = measured(pan, restless_error);
  const Measurement cut = measured(with_cut(pan), with_cut(restless_error));
  for (const Metric metric : {motion_residual, motion_agreement, motion_flicker}) {
    EXPECT_NEAR(figure(cut, metric), figure(steady, metric), 0.03 * figure(steady, metric));
    EXPECT_FALSE(cut.frames[3].get(metric));
  }
  EXPECT_EQ(cut.notes.back(), "The motion metrics leave out 1 scene cut.");
  EXPECT_GT(measured(pan, with_cut(pan)).frames[3].get(motion_flicker), 20);
}

TEST_F(MotionMetrics, AreLeftOutOrRefusedWhereTheyDoNotApply) {
  EXPECT_FALSE(measure(clip(pan, 1), clip(pan, 1), options).metrics.get(motion_flicker));
  options.analyses = {Analysis::motion};
  EXPECT_THROW(measure(clip(pan, 1), clip(pan, 1), options), Error);
  EXPECT_THROW(measure(clip(pan), clip(pan, 6, 8, "FULL"), options), Error);
}

TEST_F(MotionMetrics, ABaselineHoldsTheSearchSettings) {
  const Record usual = make_record(measured(pan, restless_error));
  options.search = {16, 3};
  const Record other = make_record(measured(pan, restless_error));
  update_baseline(dir / "baseline.toml", {{"case", other}});
  EXPECT_TRUE(read_baseline(dir / "baseline.toml").at("case") == other);
  EXPECT_EQ(mismatches(usual, other).size(), 2);
}

}  // namespace
}  // namespace vdmcheck::test
