#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "base/error.h"
#include "gl/shared_context.h"
#include "vision/agreement.h"
#include "vision/cpu_statistics.h"
#include "vision/gl_statistics.h"
#include "vision/reference.h"
#include "vision/sequence.h"

namespace vdmcheck {
namespace {

using reference::Image;

constexpr SummaryParameters kSummary{
    .tail_share = 0.2, .chroma_weight = 0.5, .fovea_degrees = 0.3, .summation = 2};
constexpr double kPpd = 40;

Image squared(const Image& map) {
  return reference::each([](double jnd) { return jnd * jnd; }, map);
}

FrameSummary on_cpu(const Image& luma, const Image& chroma) {
  Strips strips({luma.size().width, CpuStatistics::kScratchRows});
  return CpuStatistics({luma.size(), 2}, kSummary, kPpd)
      .summarise(strips, squared(luma).plane(), squared(chroma).plane());
}

gl::Texture energy_texture(const Image& map) {
  const Image energy = squared(map);
  gl::Texture texture(test::shared_context(), map.size(), gl::Format::kR32f);
  texture.upload(std::vector<float>(energy.samples().begin(), energy.samples().end()));
  return texture;
}

FrameSummary on_gl(const Image& luma, const Image& chroma) {
  GlStatistics statistics(test::shared_context(), {luma.size(), 2}, kSummary, kPpd);
  statistics.push(energy_texture(luma), energy_texture(chroma));
  return statistics.read_summaries().at(0);
}

class MapStatistics : public test::BackendTest {
 protected:
  static FrameSummary summarise(const Image& luma, const Image& chroma) {
    return uses_gl() ? on_gl(luma, chroma) : on_cpu(luma, chroma);
  }
};
INSTANTIATE_ON_EACH_BACKEND(MapStatistics);

TEST_P(MapStatistics, PqrOfAnEvenSpreadIsItsNinetiethPercentile) {
  const Image ramp({500, 20}, [](int x, int) { return (x + 0.5) / 50; });
  const FrameSummary summary = summarise(ramp, ramp);
  EXPECT_NEAR(summary.pqr_luma, 9, 0.002);
  EXPECT_NEAR(summary.pqr_chroma, 4.5, 0.001);
  EXPECT_NEAR(summary.jnd_mean, 5 * std::sqrt(2), 1e-4);
}

// 360,000 samples in one bin overflow 32 bits of fractions.
TEST_P(MapStatistics, ALargeFlatMapKeepsItsValue) {
  const Image flat({600, 600}, [](int, int) { return 3.003; });
  const Image none(flat.size());
  const FrameSummary summary = summarise(flat, none);
  EXPECT_NEAR(summary.visibility, 3.003, 1e-4);
  test::expect_summaries_near(summary, reference::summarise(flat, none, 2, kPpd, kSummary), 1e-4, 0);
}

TEST(Statistics, PqrNeverFallsAndNeverJumpsAsErrorIsAdded) {
  std::mt19937 random(7);
  std::uniform_real_distribution<double> faint(0, 0.004);
  Image map({40, 30}, [](int x, int y) { return x < 8 && y < 8 ? 6 : 0; });
  const Image none(map.size());
  double before = on_cpu(map, none).pqr;
  EXPECT_GT(before, 1);
  for (int step = 0; step < 300; ++step) {
    map = reference::each([&](double jnd) { return jnd + faint(random); }, map);
    const double after = on_cpu(map, none).pqr;
    ASSERT_GT(after, before);
    ASSERT_LT(after, before + 0.01);
    before = after;
  }
}

TEST_P(MapStatistics, ListTheWorstTiles) {
  // 2,600 tiles, more than one block of the sort. Two are equal, and one is cut by the edge.
  const Image map({1030, 640}, [](int x, int y) {
    const std::pair tile(x / 16, y / 16);
    if (tile == std::pair(3, 39) || tile == std::pair(9, 1)) return 4.1;
    return tile == std::pair(64, 20) ? 7.3 : 1.1;
  });
  std::vector<std::tuple<int, int, long>> found;
  for (const Tile& tile : summarise(map, Image(map.size())).worst_tiles)
    found.emplace_back(tile.x, tile.y, std::lround(100 * tile.jnd));
  EXPECT_EQ(found,
            (decltype(found){{2048, 640, 730}, {288, 32, 410}, {96, 1248, 410}, {0, 0, 110}, {32, 0, 110}}));
}

TEST_P(MapStatistics, EachPlaceHoldsItsWorstTile) {
  const Image map({330, 200}, [](int x, int y) { return 1 + (x / 16 * 7 + y / 16 * 13) % 31; });
  const Image none(map.size());
  const Places expected = reference::summarise(map, none, 2, kPpd, kSummary).places;
  EXPECT_EQ(expected[0], 28);
  const Places found = summarise(map, none).places;
  for (size_t i = 0; i < found.size(); ++i) EXPECT_NEAR(found[i], expected[i], 0.02) << i;
}

TEST(WorstRegions, NameEachPlaceOnceAtItsWorstFrame) {
  const std::vector<FrameSummary> frames = {{.worst_tiles = {{{32, 0, 3}, {0, 0, 2}}}},
                                            {.worst_tiles = {{{0, 0, 5}, {32, 0, 3}}}}};
  std::vector<std::pair<int, int>> found;
  for (const Region& region : worst_regions(frames)) found.emplace_back(region.frame, region.tile.x);
  EXPECT_EQ(found, (decltype(found){{1, 0}, {0, 32}}));
}

TEST_P(MapStatistics, ANanInTheMapIsAnError) {
  const Image broken({20, 20}, [](int x, int y) { return x == 7 && y == 9 ? std::nan("") : 1.0; });
  EXPECT_THROW(summarise(broken, Image(broken.size())), Error);
  EXPECT_THROW(summarise(Image(broken.size()), broken), Error);
}

TEST(Statistics, TheGpuKeepsEveryFrameOfALongClip) {
  SKIP_WITHOUT_GL();
  const Image none({4, 4});
  GlStatistics statistics(test::shared_context(), {none.size(), 2}, kSummary, kPpd);
  for (int frame = 0; frame < 600; ++frame) {
    statistics.push(energy_texture(Image(none.size(), [frame](int, int) { return frame; })),
                    energy_texture(none));
  }
  const std::vector<FrameSummary>& frames = statistics.read_summaries();
  ASSERT_EQ(frames.size(), 600U);
  for (int frame = 0; frame < 600; ++frame) EXPECT_NEAR(frames[frame].jnd_max, frame, 1e-3);
}

TEST(SequencePqr, IsTheNinetiethPercentileOrThatOfTheFauxHistogram) {
  EXPECT_DOUBLE_EQ(sequence_pqr(std::vector<double>{10, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9}), 9);
  EXPECT_DOUBLE_EQ(sequence_pqr(std::vector<double>{0, 5, 10}), 9);
  EXPECT_DOUBLE_EQ(sequence_pqr(std::vector<double>{1, 1, 1, 5}), 4.4);
  EXPECT_DOUBLE_EQ(sequence_pqr(std::vector<double>{2.5}), 2.5);
}

TEST(SequencePqr, NeverFallsWhenAFrameGetsWorse) {
  std::mt19937 random(3);
  std::exponential_distribution<double> pqr;
  for (int trial = 0; trial < 2000; ++trial) {
    std::vector<double> frames(1 + trial % 25);
    for (double& frame : frames) frame = pqr(random);
    const double before = sequence_pqr(frames);
    frames[random() % frames.size()] += 0.1;
    ASSERT_GE(sequence_pqr(frames), before);
    ASSERT_LE(sequence_pqr(frames), before + 0.1 + 1e-12);
  }
}

}  // namespace
}  // namespace vdmcheck
