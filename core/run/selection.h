#pragma once

#include <string>
#include <vector>

#include "results/results.h"
#include "run/plan.h"

namespace vdmcheck {

// Each in the suite's order.
struct Selection {
  std::vector<const Case*> cases;
  std::vector<const RateCurve*> curves;
  bool verdict = false;  // the cases include all that the suite's verdict needs
};

// The cases and curves of these names, or all if there are none. If a baseline is being recorded, a curve
// brings its points, and stays only if it has an anchor. The verdict always brings its cases. Throws Error on
// an unknown name.
Selection select_entries(const Suite& suite, const std::vector<std::string>& names, bool recording);

// "2/8". Throws Error.
Shard parse_shard(std::string_view text);

// Each of case_groups() in turn goes, with its curves, to the first of the shards that have least to do.
// Throws Error if this one gets nothing.
Selection shard_of(const Suite& suite, const Selection& whole, Shard shard);

// The selected cases for this purpose, and then the other points that the selected curves need.
std::vector<WantedCase> wanted_cases(const Suite& suite, const Selection& selection, Purpose purpose);

// Adds some later rates of the one wanted case's sweep, as work ahead.
void add_work_ahead(const Suite& suite, std::vector<WantedCase>& wanted);

// What `list` prints: the cases, then the rate curves and the verdict.
std::vector<std::string> listed_names(const Suite& suite);

}  // namespace vdmcheck
