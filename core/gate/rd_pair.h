#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>
#include <string>

#include "gate/baseline.h"

// From the RD points of an anchor and a test to a BD-rate with its interval. docs/judging.md has the evidence
// for the constants.
namespace vdmcheck {

enum class Match { none, pictures, encode };  // `encode`: the file's bytes as well as the pictures

// A BD-rate in percent, with its interval.
struct BdEstimate {
  double percent = 0;
  double low = 0;
  double high = 0;
};

// The RD points of one case, both rounded as in a baseline. They are all that the suite's verdict needs.
struct RdPair {
  std::string clip;  // the name that the points of a sweep share; otherwise the case's
  MetricSet anchor;
  MetricSet test;
  bool is_still = false;
  Match match = Match::none;
  MetricSet slopes;  // of ln(bytes) over each quality, where the baseline has the clip at other rates
  std::string clip_class;
  std::optional<double> time_ratio;  // of the encode commands' wall times, the test over the anchor
  std::string model_name;
  bool is_anchor_reused = false;  // its commands were run by an earlier run
  std::string warning;            // that both sides ran the same code; usually empty
  BdEstimate bd_rate;             // of this case alone, by pqr_mean
};

// Sorts the metrics that have a BD-rate as the columns of its table.
struct ByColumn {
  bool operator()(const Metric& one, const Metric& other) const;
};

// `other_rates` are the baseline's records of the same clip and encoder.
RdPair make_rd_pair(std::string clip, const Record& recorded, const Record& now,
                    std::span<const Record> other_rates);

// The logarithm of the ratio of bytes at equal quality, with the standard deviations of its errors.
struct LogBdRate {
  double value = 0;
  double noise = 0;         // of changed decisions
  double clip_slope = 0;    // from this clip's slope
  double shared_slope = 0;  // from the encoder's slope; it has a sign, and adds up over clips

  double margin() const;  // half of its interval
};

BdEstimate estimate(const LogBdRate& rate);

// Of one clip, from all its points. None if one of them lacks the metric, if it needs a slope and has none,
// or if the figure is not finite.
std::optional<LogBdRate> clip_bd_rate(std::span<const RdPair> points, const Metric& quality);

// Sets the pair's own `bd_rate`. Throws Error if its figures give none.
void estimate_alone(RdPair& rd);

LogBdRate mean_bd_rate(std::span<const LogBdRate> rates);

bool is_lossless(const MetricSet& metrics);

// The logarithm of the ratio by which the errors grew: by pqr_mean, and in chroma beyond that.
double quality_fall(const RdPair& rd);
double chroma_fall(const RdPair& rd);

double percent_of(double log_ratio);

}  // namespace vdmcheck
