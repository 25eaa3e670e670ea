#include "explore/artefacts.h"

#include <gtest/gtest.h>

#include <cmath>

#include "psnr/psnr.h"
#include "vision/pictures.h"

namespace vdmcheck::test {
namespace {

Frame with_one(const Frame& frame, explore::Artefact artefact, double strength) {
  explore::Strengths strengths{};
  strengths[static_cast<size_t>(artefact)] = strength;
  return explore::with_artefacts(frame, strengths, 0);
}

TEST(Artefacts, EachGrowsFromNothingInEveryFormat) {
  for (const PixelFormat format : {PixelFormat{ColourFamily::ycbcr, 8, 1, 1},
                                   {ColourFamily::ycbcr, 10, 1, 0},
                                   {ColourFamily::rgb, 8},
                                   {ColourFamily::rgb, 16}}) {
    const Frame clean = with_noise(scene({67, 45}, format), 0.02);
    for (const explore::ArtefactInfo& row : explore::artefact_table()) {
      SCOPED_TRACE(to_string(format) + ' ' + std::string(row.name));
      const auto error = [&](double strength) {
        return std::ldexp(psnr::mean_squared_error(clean, with_one(clean, row.artefact, strength)).y,
                          2 * (8 - format.bit_depth));
      };
      EXPECT_LT(error(row.step), 0.02);  // the least banding moves one code in a hundred
      if (row.artefact == explore::Artefact::chroma) {
        EXPECT_FALSE(std::ranges::equal(clean.bytes(), with_one(clean, row.artefact, 1).bytes()));
        continue;
      }
      EXPECT_GT(error(row.most / 8), 0.2);
      EXPECT_GT(error(row.most), 1.5 * error(row.most / 8));
    }
  }
}

TEST(Artefacts, NoiseHasItsDeviationAndChangesFromFrameToFrame) {
  const Frame grey = paint({200, 200}, {ColourFamily::grey, 8}, [](int, int, int) { return 0.5; });
  const explore::Strengths noise{0, 10};
  const Frame first = explore::with_artefacts(grey, noise, 0);
  EXPECT_NEAR(psnr::mean_squared_error(grey, first).y, 100, 3);
  EXPECT_NEAR(psnr::mean_squared_error(explore::with_artefacts(grey, noise, 1), first).y, 200, 6);
}

TEST(Artefacts, AllAtOnceFitTheSmallestPictures) {
  for (const Size size : {Size{1, 1}, Size{2, 9}, Size{9, 1}}) {
    const Frame flat = paint(size, {ColourFamily::ycbcr, 8, 1, 1}, [](int, int, int) { return 128.0 / 255; });
    EXPECT_TRUE(
        std::ranges::equal(explore::with_artefacts(flat, {8, 0, 15, 10, 31}, 0).bytes(), flat.bytes()));
  }
}

}  // namespace
}  // namespace vdmcheck::test
