#include <gtest/gtest.h>

#include <cmath>

#include "jnd/versions.h"
#include "vision/agreement.h"
#include "vision/pictures.h"

namespace vdmcheck::test {
namespace {

constexpr Signal kVideo{{128, 96}, {ColourFamily::ycbcr, 16, 0, 0}};

// The last of `count` frames.
FrameSummary after(const JndVersion& version, int count, const std::function<Frame(int)>& reference,
                   const std::function<Frame(int)>& test) {
  const auto model = version.cpu(viewing_of(kVideo, count > 1 ? 30 : 0));
  for (int time = 0; time < count; ++time) model->push(reference(time), test(time));
  return model->read_summaries().back();
}

FrameSummary still(const JndVersion& version, const Frame& reference, const Frame& test) {
  return after(
      version, 1, [&](int) { return reference.copy(); }, [&](int) { return test.copy(); });
}

constexpr double kNeutral = 32768.0 / 65535;

Frame field(const std::function<double(int, int)>& luma, const std::function<double(int, int)>& cr = {}) {
  return paint(kVideo.size, kVideo.format, [&](int plane, int x, int y) {
    return plane == 0 ? luma(x, y) : kNeutral + (plane == 2 && cr ? cr(x, y) : 0);
  });
}

Frame flat(double luma, double cr = 0) {
  return field([=](int, int) { return luma; }, [=](int, int) { return cr; });
}

using Jnd = EachJnd;
FOR_EACH_JND(Jnd);

TEST_P(Jnd, AStillIsASequenceThatDoesNotChange) {
  const Frame reference = scene(kVideo.size, kVideo.format);
  const Frame test = with_noise(reference, 0.02);
  expect_summaries_near(
      after(
          GetParam(), 6, [&](int) { return reference.copy(); }, [&](int) { return test.copy(); }),
      still(GetParam(), reference, test), 0, 0);
}

TEST_P(Jnd, FlatFieldsOfDifferentLightOrColourDiffer) {
  const FrameSummary black_and_white = still(GetParam(), flat(0), flat(1));
  EXPECT_GT(black_and_white.pqr_luma, 3);
  EXPECT_EQ(black_and_white.pqr_chroma, 0);
  EXPECT_GT(still(GetParam(), flat(0.5), flat(0.5, 0.1)).pqr_chroma, 1);
}

TEST_P(Jnd, APixelCheckerboardIsSeen) {
  EXPECT_GT(still(GetParam(), flat(0.5), field([](int x, int y) { return (x + y) % 2 == 0 ? 0.45 : 0.55; }))
                .visibility,
            1);
}

TEST_P(Jnd, FlickerCountsForMoreThanTheSameSteadyError) {
  const auto grey = [](int) { return flat(0.5); };
  const double steady = after(GetParam(), 12, grey, [](int) { return flat(0.505); }).pqr;
  const double flicker =
      after(GetParam(), 12, grey, [](int time) { return flat(time / 2 % 2 == 0 ? 0.495 : 0.505); }).pqr;
  EXPECT_GT(flicker, 4 * steady);
}

TEST(FirstJnd, TimeMasksSpace) {
  const auto error_on = [](double flicker) {
    const auto level = [=](int time) { return time == 7 ? 0.5 : 0.5 + (time % 2 == 0 ? flicker : -flicker); };
    const auto grating = [&](int time) {
      return field([&](int x, int) { return level(time) + 0.005 * std::sin(0.8 * x); });
    };
    return after(
               kJnd, 8, [&](int time) { return flat(level(time)); }, grating)
        .pqr;
  };
  EXPECT_LT(error_on(0.2), 0.7 * error_on(0));
}

TEST(FirstJnd, SpaceMasksTime) {
  const auto flicker_on = [](double texture) {
    const auto picture = [=](double level) {
      return field([=](int x, int) { return level + texture * std::sin(0.3 * x); });
    };
    return after(
               kJnd, 8, [&](int) { return picture(0.5); },
               [&](int time) { return picture(time % 2 == 0 ? 0.505 : 0.495); })
        .pqr;
  };
  EXPECT_LT(flicker_on(0.1), 0.7 * flicker_on(0));
}

TEST(SecondJnd, LostContrastCountsForMoreThanAddedContrast) {
  const auto grating = [](double amplitude) {
    return field([=](int x, int) { return 0.5 + amplitude * std::sin(0.8 * x); });
  };
  EXPECT_GT(still(kJnd2, grating(0.01), grating(0)).pqr, 1.05 * still(kJnd2, grating(0), grating(0.01)).pqr);
}

TEST(SecondJnd, FineTextureMasksACoarseError) {
  const auto ripple_on = [](double texture) {
    const auto picture = [=](double ripple) {
      return field(
          [=](int x, int y) { return 0.5 + texture * std::sin(1.2 * y) + ripple * std::sin(0.4 * x); });
    };
    return still(kJnd2, picture(0), picture(0.01)).pqr;
  };
  EXPECT_LT(ripple_on(0.1), 0.5 * ripple_on(0));
}

TEST(ThirdJnd, FaintAddedContrastCountsForMoreThanLostContrast) {
  const auto grating = [](double amplitude) {
    return field([=](int x, int) { return 0.5 + amplitude * std::sin(0.8 * x); });
  };
  EXPECT_GT(still(kJnd3, grating(0.02), grating(0.022)).pqr,
            1.5 * still(kJnd3, grating(0.022), grating(0.02)).pqr);
}

TEST_P(Jnd, LumaMasksChroma) {
  const auto tint_on = [](double texture) {
    const auto luma = [=](int, int y) { return 0.5 + texture * (std::sin(0.6 * y) + std::sin(0.3 * y)); };
    return still(GetParam(), field(luma), field(luma, [](int x, int) { return 0.005 * std::sin(0.6 * x); }))
        .pqr_chroma;
  };
  EXPECT_LT(tint_on(0.15), 0.8 * tint_on(0));
}

TEST_P(Jnd, OneBadBlockShowsInVisibilityAndInItsPlace) {
  const auto model = GetParam().cpu(viewing_of(kVideo));
  model->push(flat(0.5), field([](int x, int y) { return x / 8 == 11 && y / 8 == 3 ? 0.6 : 0.5; }));
  const JndMaps maps = model->read_maps();
  EXPECT_GT(model->read_summaries()[0].visibility, 2);
  EXPECT_GT(maps.combined.row(28 / maps.pixel_step)[92 / maps.pixel_step], 2);
  EXPECT_LT(maps.combined.row(80 / maps.pixel_step)[20 / maps.pixel_step], 0.05);
}

}  // namespace
}  // namespace vdmcheck::test
