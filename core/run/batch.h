#pragma once

#include <span>
#include <vector>

#include "run/case_run.h"
#include "run/schedule.h"

// Cases that have one reference may run as a batch: all their commands, then their measuring together, and
// then their judging.

namespace vdmcheck {

// Each is of indices into a list of cases.
using Batches = std::vector<std::vector<size_t>>;

// The points of a sweep stay together, unless they are very many.
Batches make_batches(const Suite& suite, std::span<const Case* const> cases, const Variables& variables);

struct BatchResults {
  std::vector<CaseResult> old_side;
  std::vector<CaseResult> cases;  // in the order of the other runs
};

// Any runs of the old side come first. The others are then held to those and to `baseline` together.
BatchResults run_batch(std::span<CaseRun> runs, const Baseline& baseline, int threads,
                       std::optional<int> most_jobs);

}  // namespace vdmcheck
