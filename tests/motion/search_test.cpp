#include "motion/search.h"

#include <gtest/gtest.h>

#include "base/error.h"
#include "gl/shared_context.h"
#include "motion/reference.h"
#include "pair/open.h"
#include "psnr/psnr.h"
#include "support/files.h"
#include "vision/agreement.h"

namespace vdmcheck::test {
namespace {

using Frames = std::vector<Frame>;

class BackendSearch : public BackendTest {
 protected:
  static void expect_plain_matches(const Frames& frames, motion::Settings settings);
};
INSTANTIATE_ON_EACH_BACKEND(BackendSearch);

void BackendSearch::expect_plain_matches(const Frames& frames, motion::Settings settings) {
  std::vector<std::vector<motion::Match>> expected;
  for (size_t i = 1; i < frames.size(); ++i)
    expected.push_back(plain_search(frames[i - 1], frames[i], settings));
  const auto check = [&](const std::unique_ptr<motion::Matcher>& matcher) {
    std::vector<std::vector<motion::Match>> found;
    for (const Frame& frame : frames) {
      if (matcher->push(frame)) found.push_back(matcher->field().matches);
    }
    while (matcher->drain()) found.push_back(matcher->field().matches);
    ASSERT_TRUE(found == expected) << fmt::format("{}x{} {}, block {}, range {}", frames[0].size().width,
                                                  frames[0].size().height, to_string(frames[0].format()),
                                                  settings.block, settings.range);
  };
  if (uses_gl()) return check(motion::make_gl_matcher(shared_context(), settings, frames[0].size()));
  on_each_simd_target([&] { check(motion::make_cpu_matcher(settings)); });
}

// Noise, a repeat, chequers that are full of ties, and the largest SAD.
Frames awkward_frames(Size size, int depth) {
  const int peak = (1 << depth) - 1;
  Frames frames;
  for (const int seed : {1, 2, 2})
    frames.push_back(grey_frame(size, depth, [&](int x, int y) { return speckle(x, y, seed, peak); }));
  for (const int phase : {0, 1})
    frames.push_back(grey_frame(size, depth, [&](int x, int y) { return (x + y + phase) % 2 * peak; }));
  for (const int level : {0, peak})
    frames.push_back(grey_frame(size, depth, [&](int, int) { return level; }));
  return frames;
}

TEST_P(BackendSearch, EqualsThePlainSearch) {
  for (const Size size : {Size{1, 1}, {3, 18}, {17, 7}, {80, 16}, {75, 21}, {137, 9}}) {
    for (const int depth : {8, 10, 16}) {
      const Frames frames = awkward_frames(size, depth);
      for (const motion::Settings settings : {motion::Settings{8, 7}, {16, 1}, {16, 3}})
        expect_plain_matches(frames, settings);
    }
  }
}

TEST_P(BackendSearch, EqualsThePlainSearchAtTheWidestRange) {
  for (const int depth : {8, 16}) {
    for (const int block : {8, 16})
      expect_plain_matches(awkward_frames({35, 19}, depth), {block, motion::kMaxRange});
  }
}

TEST_P(BackendSearch, EqualsThePlainSearchOnRealClips) {
  SKIP_WITHOUT_DATA();
  for (const char* name : {"foreman_cif_21f.y4m", "coastguard_cif_21f.y4m"}) {
    Clip clip = open_clip({*data_folder() / "clips" / name});
    Frames frames(3);
    for (Frame& frame : frames) ASSERT_TRUE(clip.read(frame));
    expect_plain_matches(frames, {});
  }
}

TEST(Search, FindsAKnownShiftAndPredictsItExactly) {
  for (const int depth : {8, 12}) {
    const Frame earlier = grey_frame({45, 29}, depth, [](int x, int y) { return speckle(x, y, 1, 255); });
    const Frame current =
        grey_frame({45, 29}, depth, [&](int x, int y) { return extended_sample(earlier, x + 3, y - 2); });
    const auto matcher = motion::make_cpu_matcher({});
    matcher->push(earlier);
    matcher->push(current);
    const motion::Field& field = matcher->field();
    ASSERT_EQ(field.matches.size(), 6 * 4);
    for (const motion::Match& match : field.matches) EXPECT_EQ(match.vector, (motion::Vector{3, -2}));
    EXPECT_GT(field.sad_before(), 0);
    EXPECT_EQ(field.sad_after(), 0);
    EXPECT_EQ(psnr::mean_squared_error(motion::predict(matcher->earlier(), field), current).y, 0);
  }
}

TEST(Search, TheLumaOfRgbIsThatOfPsnr) {
  for (const int depth : {8, 16}) {
    const PixelFormat format{.family = ColourFamily::rgb, .bit_depth = depth};
    const Frame black({19, 5}, format);
    Frame noise = black.copy();
    int place = 0;
    for (uint8_t& byte : noise.bytes()) byte = speckle(place++, 0, 1, 255);
    EXPECT_EQ(psnr::mean_squared_error(motion::Luma(noise).to_frame(), motion::Luma(black).to_frame()).y,
              psnr::mean_squared_error(noise, black).y);
  }
}

TEST(Search, RefusesBadSettingsAndAChangeOfSize) {
  for (const motion::Settings settings : {motion::Settings{4, 7}, {8, 0}, {8, 33}})
    EXPECT_THROW(motion::make_cpu_matcher(settings), Error);
  const auto matcher = motion::make_cpu_matcher({});
  matcher->push(Frame({8, 8}, {}));
  EXPECT_THROW(matcher->push(Frame({8, 9}, {})), Error);
}

}  // namespace
}  // namespace vdmcheck::test
