#pragma once

#include <map>
#include <optional>

#include "measure/metrics.h"
#include "measure/models.h"

namespace vdmcheck {

struct Limit {
  std::optional<double> min;
  std::optional<double> max;
};

// Throws Error if no value could meet the limit, or a bound is one that no value could break.
void validate(const Limit& limit);

// Which tolerances a metric has unless a suite writes one: see docs/thresholds.md.
enum class Preset { strict, loose };

// What the user asks of a result.
struct Rules {
  std::map<Metric, Limit> limits;
  // These replace the defaults of the metric table. An empty one frees its metric from the baseline.
  std::map<Metric, std::optional<Tolerance>> tolerances;
  Preset preset = Preset::strict;
  bool fails_if_stale = false;  // a result far better than its baseline fails
};

// Throws Error if there is a limit or a tolerance on a metric that the model does not yield.
void validate(const Rules& rules, Model model);

}  // namespace vdmcheck
