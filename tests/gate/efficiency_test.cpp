#include "gate/efficiency.h"

#include <gmock/gmock.h>

#include <cmath>
#include <random>

namespace vdmcheck::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;

struct Encode {
  double bytes = 30000;
  double pqr = 2;
  double psnr = 36;
  double chroma = 1;
};

MetricSet figures_of(const Encode& encode) {
  MetricSet metrics;
  metrics.set(Metric::bytes, encode.bytes);
  metrics.set(Metric::pqr_mean, encode.pqr);
  metrics.set(Metric::psnr_y_mean, encode.psnr);
  metrics.set(Metric::pqr_chroma, encode.chroma);
  return metrics;
}

// Bytes as a multiple of the usual encode's, on a curve of this slope.
Encode along_curve(double times, double slope = 1.65) {
  const double pqr = 2 * std::pow(times, -1 / slope);
  return {30000 * times, pqr, 36 + std::log(times) / 0.21, pqr / 2};
}

class Efficiency : public testing::Test {
 protected:
  void add(const Encode& now, const Encode& before = {}, Match match = Match::none,
           const std::string& clip = "") {
    const std::string name = "case " + std::to_string(results_.size());
    request_.cases.push_back(name);
    results_.push_back(
        {name, Assessment{.verdict = {.rd = RdPair{clip.empty() ? name : clip, figures_of(before),
                                                   figures_of(now), false, match}}}});
  }
  void add_six(const Encode& now, Match match = Match::none) {
    results_.clear();
    request_.cases.clear();
    for (int i = 0; i < 6; ++i) add(now, {}, match);
  }
  Change judged() const { return judge_change(request_, results_).value(); }

  VerdictRequest request_{.tolerances = {{Metric::pqr_mean, 1}}, .how_to_record = "ADVICE"};
  std::vector<CaseResult> results_;
};

TEST_F(Efficiency, TheFourVerdicts) {
  add_six({}, Match::encode);
  EXPECT_EQ(judged().outcome, Outcome::identical);
  add_six({}, Match::pictures);
  EXPECT_EQ(judged().outcome, Outcome::same);
  add_six({.bytes = 30900});
  EXPECT_EQ(judged().outcome, Outcome::worse);
  EXPECT_NEAR(judged().bd_rate.at(Metric::pqr_mean).percent, 3, 1e-9);
  EXPECT_FALSE(judged().passed);
  add_six({.bytes = 29000});
  EXPECT_EQ(judged().outcome, Outcome::better);
  EXPECT_TRUE(judged().passed);
  EXPECT_THAT(judged().notes, Contains(HasSubstr("ADVICE")));
  request_.fails_if_stale = true;
  EXPECT_FALSE(judged().passed);
}

TEST_F(Efficiency, UnchangedPicturesHaveNoNoise) {
  add({.bytes = 30330}, {}, Match::pictures);
  EXPECT_EQ(judged().outcome, Outcome::worse);
  request_.tolerances[Metric::pqr_mean] = 1.2;
  EXPECT_EQ(judged().outcome, Outcome::same);
}

TEST_F(Efficiency, AMoveAlongAnyUsualCurveIsTheSameUntilQualityFalls) {
  for (const double slope : {1.4, 1.65, 1.9}) {
    for (const double times : {0.95, 1.01, 1.3, 2.0}) {
      add_six(along_curve(times, slope));
      EXPECT_EQ(judged().outcome, Outcome::same) << slope << ' ' << times;
    }
    for (const double times : {0.88, 0.5}) {
      add_six(along_curve(times, slope));
      EXPECT_THAT(judged().reasons, Contains(HasSubstr("quality fell"))) << slope << ' ' << times;
    }
  }
  add_six(along_curve(2));
  EXPECT_THAT(judged().notes, Contains(HasSubstr("A sweep of four rates")));
}

TEST_F(Efficiency, AnImprovementMaySpendItsGainOnFewerBytes) {
  add_six({.bytes = 21000, .pqr = 2.2});
  EXPECT_EQ(judged().outcome, Outcome::better);
}

TEST_F(Efficiency, TheSpreadBetweenClipsIsNoNoise) {
  add({.bytes = 30900});
  add({.bytes = 39000});
  EXPECT_GT(judged().bd_rate.at(Metric::pqr_mean).low, 12);
}

TEST_F(Efficiency, OneClipCannotHideAmongOthers) {
  add_six({.bytes = 29400});
  add({.bytes = 33600});
  EXPECT_NEAR(judged().bd_rate.at(Metric::pqr_mean).percent, 0, 0.2);
  EXPECT_THAT(judged().reasons, Contains(HasSubstr("case 6: this one clip takes 12.0% more")));
}

TEST_F(Efficiency, ChromaMayNotPayForLuma) {
  add_six({.bytes = 29000, .chroma = 1.3});
  EXPECT_THAT(judged().reasons, Contains(HasSubstr("chroma pays")));
}

TEST_F(Efficiency, PsnrIsReportedAndDecidesOnlyIfGated) {
  add_six({.bytes = 30000, .pqr = 1.9, .psnr = 35.7});
  EXPECT_EQ(judged().outcome, Outcome::better);
  EXPECT_THAT(judged().notes, Contains(HasSubstr("PSNR disagrees")));
  request_.tolerances[Metric::psnr_y_mean] = 1;
  EXPECT_THAT(judged().reasons, Contains(HasSubstr("at equal psnr_y_mean")));
}

TEST_F(Efficiency, LosslessCasesAreJudgedOnBytes) {
  add({30600, 0, INFINITY, 0}, {30000, 0, INFINITY, 0});
  for (const auto& [metric, cost] : judged().bd_rate) {
    EXPECT_NEAR(cost.low, 2, 1e-9);
    EXPECT_NEAR(cost.high, 2, 1e-9);
  }
}

TEST_F(Efficiency, ASweepNeedsNoSlope) {
  for (const double times : {0.4, 0.7, 1.3, 2.5}) {
    Encode now = along_curve(1.1 * times, 3);
    now.bytes *= 1.05;
    add(now, along_curve(times, 3), Match::none, "clip");
  }
  ASSERT_EQ(judged().clips.size(), 1U);
  EXPECT_NEAR(judged().bd_rate.at(Metric::pqr_mean).percent, 5, 0.1);
}

TEST_F(Efficiency, AnErrorLeavesNoVerdict) {
  add_six({});
  results_[3].assessment.reset();
  EXPECT_FALSE(judge_change(request_, results_));
  results_.erase(results_.begin() + 3);
  EXPECT_FALSE(judge_change(request_, results_));
}

TEST_F(Efficiency, FollowingTheAdviceForASmallSuiteIsEnough) {
  add({.bytes = 5000}, {.bytes = 5000});
  EXPECT_THAT(judged().notes, Contains(HasSubstr("Add 6 more clips")));
  for (int i = 0; i < 5; ++i) add({.bytes = 5000}, {.bytes = 5000});
  EXPECT_THAT(judged().notes, Contains(HasSubstr("Add 1 more clip ")));
  add({.bytes = 5000}, {.bytes = 5000});
  EXPECT_THAT(judged().notes, IsEmpty());
}

TEST_F(Efficiency, MoreBytesNeverLowerTheFigureAndSwappingSidesInvertsIt) {
  std::mt19937 random(14);
  std::uniform_real_distribution<double> times(0.7, 1.4);
  for (int trial = 0; trial < 200; ++trial) {
    const MetricSet one = figures_of({30000 * times(random), 2 * times(random)});
    MetricSet other = figures_of({30000 * times(random), 2 * times(random)});
    const auto cost = [](const MetricSet& before, const MetricSet& now) {
      const RdPair rd{"", before, now};
      return clip_bd_rate({&rd, 1}, Metric::pqr_mean).value().value;
    };
    const double forward = cost(one, other);
    ASSERT_NEAR(forward, -cost(other, one), 1e-12);
    other.set(Metric::bytes, other.get(Metric::bytes).value() + 1);
    ASSERT_GT(cost(one, other), forward);
  }
}

TEST(Trades, TheBaselinesOtherRatesGiveTheSlope) {
  const auto record = [](double times) {
    return Record{.frames = 1, .metrics = figures_of(along_curve(times, 3))};
  };
  const std::vector<Record> others = {record(0.1), record(0.6), record(1), record(1.02), record(1.7)};
  const RdPair rd = make_rd_pair("clip", record(1), record(1.2), others);
  EXPECT_NEAR(rd.slopes.get(Metric::pqr_mean).value(), 3, 0.02);
  EXPECT_NEAR(clip_bd_rate({&rd, 1}, Metric::pqr_mean).value().value, 0, 0.001);
}

}  // namespace
}  // namespace vdmcheck::test
