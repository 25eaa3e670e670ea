// When the encodes can tell a cost, and how sure it is.
#include <random>

#include "judged_suite.h"

namespace vdmcheck::test {
namespace {

using testing::Contains;
using testing::HasSubstr;

using Cost = JudgedSuite;

TEST_F(Cost, ASweepNeedsNoSlopeAndSaysItsOverlap) {
  add_sweep("clip", 1.1, 1.05, 3);
  EXPECT_NEAR(cost().percent, 5, 0.1);
  EXPECT_EQ(clip_cost(0).method, Method::bd_rate);
  EXPECT_NEAR(clip_cost(0).overlap.value(), 0.93, 0.01);
}

TEST_F(Cost, LessOverlapWidensTheIntervalUntilThereIsNoFigure) {
  double width = 0;
  for (const double moved : {1.05, 1.6, 2.5}) {
    clear();
    add_sweep("clip", moved);
    EXPECT_EQ(judged().outcome, Outcome::same);
    EXPECT_GT(cost().high - cost().low, width);
    width = cost().high - cost().low;
  }
  clear();
  add_sweep("clip", 10);
  EXPECT_EQ(judged().outcome, Outcome::inconclusive);
  EXPECT_FALSE(cost().is_known() || judged().passed);
  EXPECT_THAT(judged().notes, Contains(HasSubstr("Sweep a wider range")));
}

TEST_F(Cost, NoMoveAlongACurveOfAnyLikelySlopeHasASureCost) {
  for (const double slope : {0.55, 0.8, 1.65, 3.0, 7.0}) {
    for (const double times : {0.1, 0.5, 0.8, 0.95, 0.98, 1.03, 1.1, 1.3, 2.0, 9.0}) {
      add_six(along_curve(times, slope));
      EXPECT_FALSE(cost().low > 0 || cost().high < 0) << slope << ' ' << times;
      EXPECT_NE(judged().outcome, Outcome::better) << slope << ' ' << times;
    }
  }
}

TEST_F(Cost, ALongMoveWithOneRateIsInconclusiveUnlessBytesAndQualityAgree) {
  add_six(along_curve(2));
  EXPECT_EQ(judged().outcome, Outcome::inconclusive);
  EXPECT_THAT(judged().notes, Contains(HasSubstr("a sweep of four rates")));
  add_six({.bytes = 29000, .pqr = 1, .psnr = 41, .chroma = 0.5, .ssim = 18});
  EXPECT_EQ(judged().outcome, Outcome::better);
  EXPECT_GT(cost().percent, -30);
}

TEST_F(Cost, AClipWithoutAFigureHidesNoLossAndIsNoPass) {
  for (const double cost_of_others : {1.0, 1.06}) {
    clear();
    for (const char* clip : {"a", "b", "c"}) add_sweep(clip, 1, cost_of_others);
    add_sweep("apart", 10);
    EXPECT_NEAR(cost().percent, 100 * (cost_of_others - 1), 1e-6);
    EXPECT_EQ(judged().outcome, cost_of_others > 1 ? Outcome::worse : Outcome::inconclusive);
  }
}

TEST_F(Cost, ALargeFallIsNeverBetter) {
  add_sweep("clip", 0.6, 0.7);
  EXPECT_LT(cost().high, -20);
  EXPECT_THAT(judged().reasons, Contains(HasSubstr("too far for any saving")));
}

TEST_F(Cost, ACurveOutOfOrderDoesNotBlindTheSuite) {
  for (const char* clip : {"a", "b", "c", "d"}) add_sweep(clip, 1, 1.03);
  const std::array<double, 4> qualities = {2.7, 2.9, 2.1, 2.3};
  for (size_t i = 0; i < qualities.size(); ++i) {
    const double bytes = 3000 << i;
    add({.bytes = bytes * 0.8, .pqr = qualities[i] * 0.9}, {.bytes = bytes, .pqr = qualities[i]}, Match::none,
        "wild");
  }
  EXPECT_LT(clip_cost(4).weight, 0.1);
  EXPECT_NEAR(cost().percent, 3, 1);
  EXPECT_EQ(judged().outcome, Outcome::worse);
  EXPECT_THAT(judged().notes, Contains(HasSubstr("not monotonic")));
}

TEST_F(Cost, TheOneClipThatChangedKeepsItsWeight) {
  add_six({}, Match::pictures);
  add({.bytes = 2200}, {.bytes = 2000});
  EXPECT_EQ(clip_cost(6).weight, 1);
}

TEST_F(Cost, ChanceInADarkClipIsNoLoss) {
  const Encode dark{.pqr = 2.5, .psnr = 46};
  add({.pqr = 3.2, .psnr = 46, .chroma = 1.3}, dark);
  for (int i = 0; i < 5; ++i) add({});
  EXPECT_EQ(judged().outcome, Outcome::same);
  add({.pqr = 3.2, .psnr = 43.5}, dark);
  EXPECT_EQ(judged().outcome, Outcome::worse);
}

TEST_F(Cost, CopiesOfAClipCountOnce) {
  add({.bytes = 30300});
  const BdEstimate alone = cost();
  add_six({.bytes = 30300});
  for (CaseResult& result : results_) result.assessment.value().measurement.reference_hash = "one";
  EXPECT_EQ(cost().high, alone.high);
  EXPECT_THAT(judged().notes, Contains(HasSubstr("a copy of another clip")));
}

TEST_F(Cost, TheVideosBytesCountIfBothSidesHaveThem) {
  RdPoints& points = add({.bytes = 30300}, {}, Match::pictures).points.front();
  points.test.set(Metric::video_bytes, 3300);
  EXPECT_NEAR(cost().percent, 1, 1e-9);
  points.anchor.set(Metric::video_bytes, 3000);
  EXPECT_NEAR(cost().percent, 10, 1e-9);
}

// The noise differs between clips, and is up to six times what would be assumed.
TEST_F(Cost, TheIntervalOfReplicatesHoldsTheCost99TimesIn100) {
  std::mt19937 random(26);
  std::normal_distribution<double> normal;
  constexpr int kTrials = 600;
  int held = 0;
  double width = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    clear();
    for (const double noise : {0.03, 0.04, 0.06}) {
      std::vector<RdPoints>& points = add({}).points = {};
      for (int i = 0; i < 5; ++i)
        points.push_back({figures_of({}), figures_of({.bytes = 30000 * std::exp(noise * normal(random))})});
    }
    const BdEstimate found = cost();
    held += found.low <= 0 && found.high >= 0 ? 1 : 0;
    width += (found.high - found.low) / kTrials;
  }
  EXPECT_GE(held, 0.975 * kTrials);
  // The mean's standard deviation is 1.16%.
  EXPECT_NEAR(width, 7.5, 1);
}

// With no tolerance, one look of 99% would fail one harmless change in 200.
TEST_F(Cost, LookingUntilItIsSettledRaisesNoMoreAlarms) {
  std::mt19937 random(27);
  std::normal_distribution<double> noise(0, 0.005);
  request_.tolerances[Metric::pqr_mean] = 0;
  constexpr int kTrials = 2000;
  int alarms = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    clear();
    RdPair& rd = add({});
    rd.points.clear();
    rd.looks = 3;
    Change change;
    for (size_t count = 4; count <= 16 && !change.is_settled; count *= 2) {
      while (rd.points.size() < count) {
        RdPoints& points = rd.points.emplace_back(RdPoints{.match = Match::pictures});
        points.anchor.set(Metric::pqr_mean, 2);
        points.test = points.anchor;
        points.anchor.set(Metric::bytes, 30000);
        points.test.set(Metric::bytes, 30000 * std::exp(noise(random)));
      }
      change = judged();
    }
    alarms += change.outcome == Outcome::worse ? 1 : 0;
  }
  RecordProperty("alarms", alarms);
  EXPECT_LE(alarms, 1.5 * kTrials / 200);
}

TEST_F(Cost, ReplicatesThatRepeatOneAnotherAreNoEvidence) {
  std::vector<RdPoints>& points = add({.bytes = 30300}).points;
  const BdEstimate alone = cost();
  points.resize(8, RdPoints(points.front()));
  EXPECT_EQ(cost().high, alone.high);
}

}  // namespace
}  // namespace vdmcheck::test
