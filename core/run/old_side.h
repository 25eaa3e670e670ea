#pragma once

#include "run/schedule.h"
#include "run/selection.h"

// The old side of --against: the same cases under other values of some variables, in place of a baseline.
namespace vdmcheck {

// Throws Error unless a case uses each variable.
void validate_against(const Suite& suite, const Variables& against);

// It has a folder of its own, and resumes what is unchanged there. The points that the selection's curves
// need beyond its cases are run at once; run_cases() does the rest.
OldSide begin_old_side(const Suite& suite, const Selection& selection, const Variables& against,
                       RunOptions options, const std::function<void(const RunProgress&)>& progress);

// Of the cases that could be measured.
Baseline baseline_of(std::span<const CaseResult> results);

}  // namespace vdmcheck
