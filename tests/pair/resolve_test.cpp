#include <gtest/gtest.h>

#include "pair/conditions.h"
#include "pair/raw_name.h"

namespace vdmcheck::test {
namespace {

constexpr PixelFormat kYuv420{ColourFamily::ycbcr, 8, 1, 1};
constexpr PixelFormat kRgb{ColourFamily::rgb};

// Both sides have the same colourful codes.
ResolvedSignal resolved(const Description& side, const Description& partner, bool still = false) {
  const auto drawn = [](const Description& description) {
    Frame frame(description.size, description.format);
    for (size_t i = 0; i < frame.bytes().size(); ++i) frame.bytes()[i] = 60 + i * 130 / frame.bytes().size();
    return frame;
  };
  std::vector<std::string> notes;
  return resolve_colour(
      {"a", side}, {"b", partner}, still,
      [&](const FrameTaker& take) {
        if (side.format == partner.format) take(drawn(side), drawn(partner));
      },
      notes)[0];
}

Colour colour_of(const Description& side, const Description& partner, bool still = false) {
  return resolved(side, partner, still).signal.colour;
}

TEST(Resolve, AssumesWhatIsUsual) {
  const Description small{{720, 576}, kYuv420};
  const Description large{{1280, 534}, kYuv420};
  EXPECT_EQ(colour_of(small, small), Colour{.matrix = Matrix::bt601});
  EXPECT_EQ(colour_of(large, large), Colour{.matrix = Matrix::bt709});
  EXPECT_EQ(colour_of(large, large, true), Colour{.transfer = Transfer::srgb});
}

TEST(Resolve, AnUntaggedSideTakesItsPartnersTags) {
  const Description bare{{16, 16}, kYuv420};
  const Description tagged{
      {16, 16},
      kYuv420,
      {Matrix::bt2020, Range::full, Primaries::bt2020, Curve{Transfer::gamma, 1.8}, ChromaSiting::centre}};
  EXPECT_EQ(colour_of(bare, tagged),
            (Colour{Matrix::bt2020, Range::full, Primaries::bt2020, Transfer::gamma, 1.8}));
  EXPECT_EQ(colour_of(bare, tagged), colour_of(tagged, bare));
  EXPECT_EQ(resolved(bare, tagged).origins.matrix, Origin::partner);
  EXPECT_EQ(resolved(tagged, bare).origins.matrix, Origin::tagged);
  EXPECT_EQ(resolved(bare, bare).origins.matrix, Origin::assumed);
}

TEST(Resolve, RgbAndYcbcrShareATransferButNoRange) {
  const Description rgb{{16, 16}, kRgb, {.range = Range::full}};
  const Description video{{16, 16}, kYuv420, {.siting = ChromaSiting::centre}};
  EXPECT_EQ(colour_of(video, rgb).range, Range::limited);
  EXPECT_EQ(colour_of(video, rgb).siting, ChromaSiting::centre);
  EXPECT_EQ(colour_of(video, rgb).transfer, colour_of(rgb, video).transfer);
}

TEST(Resolve, TheRateIsDeclaredOrTheReferencesOrTheTests) {
  const Description none;
  const Description slow{.frames_per_second = 24};
  const Description fast{.frames_per_second = 60};
  EXPECT_EQ(resolve_rate(50, slow, fast).frames_per_second, 50);
  EXPECT_EQ(resolve_rate({}, slow, fast).frames_per_second, 24);
  EXPECT_EQ(resolve_rate({}, none, fast).frames_per_second, 60);
  EXPECT_EQ(resolve_rate({}, none, none).origin, Origin::assumed);
}

TEST(RawName, TakesOnlyWordsThatDescribeVideo) {
  const RawName full = read_raw_name("/in/64x64_444/Park_3840x2160p50_10b_422.yuv");
  EXPECT_EQ(std::tuple(full.size, full.frames_per_second, full.bit_depth, full.sampling),
            std::tuple(Size{3840, 2160}, 50, 10, "422"));
  for (const char* name :
       {"crf27.yuv", "tile_4x4_30.yuv", "run_42010.yuv", "4200.yuv", "p4.raw", "a_9bit.yuv", "i.yuv"}) {
    const RawName found = read_raw_name(name);
    EXPECT_FALSE(found.size || found.frames_per_second || found.pix_fmt || found.bit_depth || found.sampling)
        << name;
  }
}

}  // namespace
}  // namespace vdmcheck::test
