#pragma once

#include <gmock/gmock.h>

#include <cmath>

#include "gate/efficiency.h"

namespace vdmcheck::test {

struct Encode {
  double bytes = 30000;
  double pqr = 2;
  double psnr = 36;
  double chroma = 1;
  double ssim = 14;
};

inline MetricSet figures_of(const Encode& encode) {
  MetricSet metrics;
  metrics.set(Metric::bytes, encode.bytes);
  metrics.set(Metric::pqr_mean, encode.pqr);
  metrics.set(Metric::psnr_y_mean, encode.psnr);
  metrics.set(Metric::pqr_chroma, encode.chroma);
  metrics.set(Metric::ssim_y_db, encode.ssim);
  return metrics;
}

// Bytes as a multiple of the usual encode's, on a curve of this slope by PQR.
inline Encode along_curve(double times, double slope = 1.65) {
  const double pqr = 2 * std::pow(times, -1 / slope);
  const double move = std::log(times) * 1.65 / slope;
  return {30000 * times, pqr, 36 + move / 0.21, pqr / 2, 14 + move / 0.26};
}

// The verdict on made-up figures.
class JudgedSuite : public testing::Test {
 protected:
  RdPair& add(const Encode& now, const Encode& before = {}, Match match = Match::none,
              const std::string& clip = "") {
    const std::string name = "case " + std::to_string(results_.size());
    request_.cases.push_back(name);
    RdPair rd{clip.empty() ? name : clip, {{figures_of(before), figures_of(now), match}}};
    rd.guards = guards_;
    Assessment& assessment = results_.emplace_back(CaseResult{name}).assessment.emplace();
    return assessment.verdict.rd.emplace(rd);
  }
  void clear() {
    results_.clear();
    request_.cases.clear();
  }
  void add_six(const Encode& now, Match match = Match::none) {
    clear();
    for (int i = 0; i < 6; ++i) add(now, {}, match);
  }
  // Four rates, of which the test's lie `moved` times along the curve, and take `cost` times the bytes.
  void add_sweep(const std::string& clip, double moved, double cost = 1, double slope = 1.65) {
    for (const double times : {0.4, 0.7, 1.3, 2.5}) {
      Encode now = along_curve(moved * times, slope);
      now.bytes *= cost;
      add(now, along_curve(times, slope), Match::none, clip);
    }
  }
  Change judged() const { return judge_change(request_, results_).value(); }
  BdEstimate cost() const { return judged().bd_rate.at(Metric::pqr_mean); }
  BdEstimate clip_cost(size_t clip) const { return judged().clips.at(clip).bd_rate.at(Metric::pqr_mean); }

  VerdictRequest request_{.tolerances = {{Metric::pqr_mean, 1}}, .how_to_record = "ADVICE"};
  GuardModes guards_;
  std::vector<CaseResult> results_;
};

}  // namespace vdmcheck::test
