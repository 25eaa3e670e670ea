#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <random>

#include "measure/srgb.h"
#include "report/html/case_data.h"
#include "report/html/window.h"

namespace vdmcheck::html {
namespace {

Frame flat_frame(PixelFormat format, std::array<int, 3> codes) {
  Frame frame({2, 2}, format);
  for (int plane = 0; plane < 3; ++plane) {
    for (int y = 0; y < frame.plane_size(plane).height; ++y) {
      for (int x = 0; x < frame.plane_size(plane).width; ++x) frame.set_sample(plane, x, y, codes[plane]);
    }
  }
  return frame;
}

std::array<int, 3> shown_codes(PixelFormat format, Colour colour, std::array<int, 3> codes) {
  const Signal signal{{2, 2}, format, colour};
  const Frame shown = to_srgb(flat_frame(format, codes), signal, {signal, signal, {.peak_nits = 1000}});
  return {shown.sample(0, 1, 1), shown.sample(1, 1, 1), shown.sample(2, 1, 1)};
}

TEST(Base64, GivesTheVectorsOfRfc4648) {
  EXPECT_EQ(base64(""), "");
  EXPECT_EQ(base64("foob"), "Zm9vYg==");
  EXPECT_EQ(base64("fooba"), "Zm9vYmE=");
  EXPECT_EQ(base64("foobar"), "Zm9vYmFy");
}

TEST(Assets, AreKeptOnceAndKnowTheirSize) {
  Assets assets;
  const std::vector<int32_t> numbers = {1, -70000, 3};
  EXPECT_EQ(assets.add_numbers(numbers), 0);
  EXPECT_EQ(assets.add_picture(Frame({3, 3}, {.family = ColourFamily::rgb})), 1);
  EXPECT_EQ(assets.add_numbers(numbers), 0);
  EXPECT_EQ(assets.bytes(), assets.elements().size());
}

TEST(Window, LiesInThePictureAndHoldsItsCentre) {
  std::mt19937 random(9);
  const auto below = [&random](int64_t end) { return static_cast<int>(random() % end); };
  for (int trial = 0; trial < 20000; ++trial) {
    const Size picture{1 + below(trial % 2 == 0 ? 100 : 5000), 1 + below(trial % 3 == 0 ? 100 : 5000)};
    const Point centre{below(picture.width), below(picture.height)};
    const auto [x, y, width, height] = window_around(centre, 1 + below(picture.area()), picture);
    ASSERT_TRUE(x >= 0 && y >= 0 && x + width <= picture.width && y + height <= picture.height) << trial;
    ASSERT_TRUE(x <= centre.x && centre.x < x + width && y <= centre.y && centre.y < y + height) << trial;
    ASSERT_TRUE(x % kTilePixels == 0 && y % kTilePixels == 0) << trial;
  }
}

TEST(Series, KeepsTheWorstFrameOfEachSpan) {
  const std::vector<std::optional<double>> values = {std::nullopt, 5, 1, 2, 9, INFINITY, 3};
  EXPECT_EQ(series_array(values, Worse::lower, 3).dump(), "[[2,1.0],[3,2.0],[6,3.0]]");
  EXPECT_EQ(series_array(values, Worse::higher, 3).dump(), "[[1,5.0],[5,null],[6,3.0]]");
  EXPECT_EQ(series_array(values, Worse::higher, 7).size(), 6);
}

TEST(Srgb, KeepsEveryRgbCode) {
  for (int code = 0; code < 256; ++code) {
    const std::array codes = {code, 255 - code, code / 2};
    ASSERT_EQ(shown_codes({ColourFamily::rgb}, {.range = Range::full, .transfer = Transfer::srgb}, codes),
              codes);
  }
}

TEST(Srgb, FollowsTheMatrixRangeAndDepth) {
  // BT.709's red at 10 bits.
  EXPECT_EQ(shown_codes({ColourFamily::ycbcr, 10, 1, 1}, {}, {250, 409, 960}), (std::array{255, 0, 0}));
}

TEST(Srgb, ConvertsLinearLightAndKeepsHighlightsApart) {
  const PixelFormat deep{ColourFamily::rgb, 10};
  EXPECT_EQ(
      shown_codes(deep, {.range = Range::full, .transfer = Transfer::gamma, .gamma = 1}, {512, 512, 512})[1],
      188);
  int darker = 0;
  for (const int code : {300, 500, 600, 700, 770}) {
    const int shown =
        shown_codes(deep, {.range = Range::full, .transfer = Transfer::pq}, {code, code, code})[1];
    EXPECT_GT(shown, darker + 10) << code;
    darker = shown;
  }
  EXPECT_EQ(darker, 255);
}

}  // namespace
}  // namespace vdmcheck::html
