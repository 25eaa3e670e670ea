#include "artefact/probes.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>

namespace vdmcheck::test {
namespace {

using artefact::Probe;
using artefact::Reading;
using Codes = std::function<double(int frame, int plane, int x, int y)>;

constexpr PixelFormat kYuv420{ColourFamily::ycbcr, 8, 1, 1};

double waves(int frame, int /*plane*/, int x, int y) {
  return 128 + 50 * std::sin(0.3 * x + frame) + 30 * std::sin(0.2 * y);
}

Frame drawn(Size size, PixelFormat format, int index, const Codes& codes) {
  Frame frame(size, format);
  for (int plane = 0; plane < format.plane_count(); ++plane) {
    for (int y = 0; y < frame.plane_size(plane).height; ++y) {
      for (int x = 0; x < frame.plane_size(plane).width; ++x)
        frame.set_sample(plane, x, y,
                         static_cast<int>(std::lround(codes(index, plane, x, y))) << (format.bit_depth - 8));
    }
  }
  return frame;
}

std::vector<artefact::Span> probed(const Codes& test, Size size = {96, 64}, PixelFormat format = kYuv420) {
  artefact::Prober prober;
  for (int i = 0; i < 12; ++i) prober.push(drawn(size, format, i, waves), drawn(size, format, i, test));
  return prober.finish();
}

Reading highest(const std::vector<artefact::Span>& spans, Probe probe) {
  Reading found;
  for (const artefact::Span& span : spans) {
    for (const Reading& reading : span[static_cast<size_t>(probe)]) {
      if (!(reading.value <= found.value)) found = reading;
    }
  }
  return found;
}

Codes plus(const Codes& error) {
  return [error](int frame, int plane, int x, int y) {
    return waves(frame, plane, x, y) + error(frame, plane, x, y);
  };
}

TEST(Probes, ExactCopiesOfAnySizeReadNothing) {
  for (const Size size : {Size{1, 1}, Size{2, 9}, Size{17, 3}, Size{33, 41}}) {
    for (const PixelFormat format :
         {kYuv420, PixelFormat{ColourFamily::grey, 10}, PixelFormat{ColourFamily::rgb},
          PixelFormat{ColourFamily::ycbcr, 8, 2, 0}}) {
      const auto spans = probed(waves, size, format);
      ASSERT_EQ(spans.size(), 2U);
      for (size_t probe = 0; probe < artefact::kProbeNames.size(); ++probe)
        EXPECT_EQ(highest(spans, static_cast<Probe>(probe)).value, 0) << artefact::kProbeNames[probe];
    }
  }
}

TEST(Probes, ABlockIsFoundInEightBitCodesAtAnyDepth) {
  const Codes block = plus([](int frame, int plane, int x, int y) {
    return frame == 9 && plane == 0 && x >= 40 && x < 56 && y >= 16 && y < 32 ? -24 : 0;
  });
  for (const int depth : {8, 10}) {
    const auto spans = probed(block, {96, 64}, {ColourFamily::ycbcr, depth, 1, 1});
    const Reading found = highest(spans, Probe::luma_block);
    EXPECT_EQ(std::tuple(found.value, found.frame, found.place.x, found.place.y), std::tuple(24, 9, 40, 16));
    EXPECT_EQ(highest(spans, Probe::block_error).value, 24);
    EXPECT_EQ(highest(spans, Probe::chroma_block).value, 0);
  }
}

TEST(Probes, FlickerIsToldFromASteadyOffset) {
  const auto steady = probed(plus([](int, int plane, int, int) { return plane == 0 ? 2 : 0; }));
  EXPECT_NEAR(highest(steady, Probe::level).value, 2, 1e-6);
  EXPECT_NEAR(highest(steady, Probe::flicker).value, 0, 1e-6);
  const auto flickering =
      probed(plus([](int frame, int plane, int, int) { return plane == 0 ? frame % 2 : 0; }));
  EXPECT_NEAR(highest(flickering, Probe::flicker).value, 1, 1e-6);
}

TEST(Probes, ARepeatedFrameIsNamed) {
  const Reading found = highest(
      probed([](int frame, int plane, int x, int y) { return waves(frame == 5 ? 4 : frame, plane, x, y); }),
      Probe::repeat);
  EXPECT_EQ(found.frame, 5);
  EXPECT_GT(found.value, 10);
}

TEST(Probes, AShiftIsMeasuredInSamples) {
  const auto spans =
      probed([](int frame, int plane, int x, int y) { return waves(frame, plane, x - (plane == 2), y); });
  const std::vector<Reading>& planes = spans[0][static_cast<size_t>(Probe::shift)];
  EXPECT_EQ(planes[0].value + planes[1].value, 0);
  EXPECT_NEAR(planes[2].value, 1, 0.05);
}

float reading_of(Probe probe, const Codes& reference, const Codes& test) {
  artefact::Prober prober;
  for (int i = 0; i < 12; ++i)
    prober.push(drawn({96, 64}, kYuv420, i, reference), drawn({96, 64}, kYuv420, i, test));
  return highest(prober.finish(), probe).value;
}

TEST(Probes, SharpenedRampsAreNotShifted) {
  const Codes ramps = [](int, int, int x, int) { return 60 + 4 * ((x + 24) % 24); };
  const Codes sharpened = [&ramps](int frame, int plane, int x, int y) {
    return 2 * ramps(frame, plane, x, y) -
           (ramps(frame, plane, x - 1, y) + ramps(frame, plane, x + 1, y)) / 2 + 3;
  };
  EXPECT_LT(reading_of(Probe::shift, ramps, sharpened), 0.01);
}

TEST(Probes, AStillSceneThatLosesItsNoiseRepeatsNoFrame) {
  const Codes still = [](int, int plane, int x, int y) { return waves(0, plane, x, y); };
  const Codes noisy = [&still](int frame, int plane, int x, int y) {
    return still(frame, plane, x, y) +
           static_cast<double>(std::minstd_rand(frame * 7919 + y * 104729 + x * 1299709 + 1)() % 13) - 6;
  };
  EXPECT_LT(reading_of(Probe::repeat, noisy, still), 0.3);
}

TEST(Probes, AFlatFrameMayBeACodeOrTwoOff) {
  const auto flat = [](int code) {
    return Codes([code](int frame, int, int, int) { return 16 + code * (frame % 2); });
  };
  EXPECT_EQ(reading_of(Probe::level, flat(0), flat(2)) + reading_of(Probe::flicker, flat(0), flat(2)), 0);
  EXPECT_NEAR(reading_of(Probe::level, flat(0), flat(6)), 6, 1e-6);
}

TEST(Probes, ABorderIsNamed) {
  const Reading found = highest(
      probed(plus([](int, int plane, int, int y) { return plane == 0 && y >= 62 ? 7 : 0; })), Probe::border);
  EXPECT_EQ(std::tuple(found.value, found.place.y, found.place.height), std::tuple(7, 62, 2));
}

}  // namespace
}  // namespace vdmcheck::test
