#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gate/baseline.h"
#include "gate/verdict.h"
#include "measure/measure.h"
#include "suite/rules.h"

// One measurement in, its verdict out. This is the whole of the snapshot judge, and the first step of
// efficiency.h.
//
//   limits      each metric against its fixed bounds
//   tags        the encode's colour tags against those of the baseline
//   baseline    which must be of the same reference and conditions; then each metric against its recorded
//   value,
//               within a tolerance
//   places      a picture is cut into a coarse grid, and each cell's worst tile is held to its own record, so
//   that a
//               local fault cannot hide in a mean
//   staleness   a result that passes, but is far better than its baseline, asks to be recorded
namespace vdmcheck {

// What a measurement is held to.
struct Gate {
  Rules rules;
  std::optional<Record> baseline;
  std::string how_to_record;  // the command line that messages advise
  bool is_old_side = false;   // the baseline is, and so cannot be recorded
  // For the efficiency judge:
  std::string clip;  // as in Trade
  std::string clip_class;
  std::vector<Record> other_rates;  // the baseline's records of the clip
};

Check check_tolerance(const Metric& metric, double value, double recorded, Tolerance tolerance);

// The first frame at which the metric is at its worst, if it has values by frame.
std::optional<int> worst_frame(const Measurement& measurement, const Metric& metric);

// Throws Error if the gate names a metric that was not measured, or its baseline is of something else.
Verdict judge(const Measurement& measurement, const Gate& gate);

}  // namespace vdmcheck
