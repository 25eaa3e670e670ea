#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>
#include <string>

#include "gate/baseline.h"

// From the figures of old and new encodes to what the new cost at equal quality. docs/judging.md has the
// evidence for the constants.
namespace vdmcheck {

enum class Match { none, pictures, encode };  // `encode`: the file's bytes as well as the pictures

// One encode beside its baseline's, both rounded as in a baseline. It is all that the suite's verdict needs.
struct Trade {
  std::string clip;  // the name that the points of a sweep share; otherwise the case's
  MetricSet before;
  MetricSet now;
  bool is_still = false;
  Match match = Match::none;
  MetricSet slopes;  // of ln(bytes) over each quality, where the baseline has the clip at other rates
  std::string clip_class;
  std::optional<double> time_ratio;  // of the encode commands' wall times, the new over the old
  std::string model_name;
};

// Sorts the metrics that have a BD-rate as the columns of its table.
struct ByColumn {
  bool operator()(const Metric& one, const Metric& other) const;
};

// `other_rates` are the baseline's records of the same clip and encoder.
Trade make_trade(std::string clip, const Record& recorded, const Record& now,
                 std::span<const Record> other_rates);

// The logarithm of the ratio of bytes at equal quality, with the standard deviations of its errors.
struct Cost {
  double value = 0;
  double noise = 0;         // of changed decisions
  double clip_slope = 0;    // from this clip's slope
  double shared_slope = 0;  // from the encoder's slope; it has a sign, and adds up over clips

  double margin() const;  // half of its interval
};

// A cost in percent, with its interval.
struct CostEstimate {
  double percent = 0;
  double low = 0;
  double high = 0;
};

CostEstimate estimate(const Cost& cost);

// Of one clip, from all its points. None if one of them lacks the metric, or it has no slope and needs one.
std::optional<Cost> clip_cost(std::span<const Trade> points, const Metric& quality);

Cost mean_cost(std::span<const Cost> costs);

bool is_lossless(const MetricSet& metrics);

// The logarithm of the ratio by which the errors grew: by pqr_mean, and in chroma beyond that.
double quality_fall(const Trade& trade);
double chroma_fall(const Trade& trade);

double percent_of(double log_ratio);

}  // namespace vdmcheck
