#pragma once

#include <optional>
#include <string>
#include <vector>

#include "results/results.h"

namespace vdmcheck {

// The first value of a trend that differs from its earliest by more than the allowance.
struct Move {
  size_t run = 0;  // in History::runs
  double from = 0;
  double to = 0;
  bool worse = false;
};

// One metric of one case, over the runs.
struct Trend {
  std::string case_name;
  Metric metric;
  // One for each run. None if it was not measured, or under conditions other than those of its last value.
  std::vector<std::optional<double>> values;
  std::optional<double> allowance;  // none if the metric has no tolerance
  std::optional<Move> first_move;
};

// What a report shows.
struct History {
  std::vector<RunResults> runs;    // the oldest first; at least one
  std::vector<Trend> trends;       // of the latest run's cases, in order; none if there is one run
  std::vector<std::string> notes;  // what the trends leave out, a sentence each
  ExternalMetrics externals;       // of any run

  const RunResults& latest() const { return runs.back(); }
};

History make_history(std::vector<RunResults> runs);

// The check that holds the metric to its baseline, or null.
const Check* baseline_check(const Assessment& assessment, const Metric& metric);

}  // namespace vdmcheck
