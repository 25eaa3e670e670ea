#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gate/baseline.h"
#include "measure/measure.h"
#include "suite/rules.h"

namespace vdmcheck {

// What a measurement is held to.
struct Gate {
  Rules rules;
  std::optional<Record> baseline;
  std::string how_to_record;  // the command line that messages advise
};

// A rectangle of pixels.
struct Place {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;
};

struct Check {
  enum class Kind { min, max, baseline };

  Metric metric;
  Kind kind;
  double value = 0;
  double bound = 0;      // the limit, or the baseline's value
  double allowance = 0;  // how much worse than a baseline the value may be
  bool passed = false;
  std::optional<int> worst_frame;
  std::optional<Place> place;  // in worst_frame: the value and the bound are then those of this place alone
  bool stale = false;          // the value is far better than the baseline
};

Check check_tolerance(Metric metric, double value, double recorded, Tolerance tolerance);

struct WorsenedFrame {
  int index = 0;
  double baseline_pqr = 0;
  double pqr = 0;
};

struct Verdict {
  std::vector<Check> checks;
  std::optional<WorsenedFrame> most_worsened;  // the frame whose PQR rose most above the baseline's
  std::vector<std::string> notes;
  SeriesByMetric baseline_by_frame;

  bool passed() const;
  // How far the worst check lies beyond what is allowed, as a share of its bound. Reports order failures by
  // it.
  double excess() const;
};

// The first frame at which the metric is at its worst, if it has values by frame.
std::optional<int> worst_frame(const Measurement& measurement, Metric metric);

// Throws Error if the gate names a metric that was not measured, or its baseline is of something else.
Verdict judge(const Measurement& measurement, const Gate& gate);

}  // namespace vdmcheck
