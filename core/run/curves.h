#pragma once

#include <span>
#include <vector>

#include "gate/curve.h"
#include "run/runner.h"

namespace vdmcheck {

// Judges each curve. A point that is not among `results` is run here, in a folder of the curve's own.
std::vector<CurveResult> run_curves(const Suite& suite, std::span<const RateCurve* const> curves,
                                    std::span<const CaseResult> results, const Baseline& baseline,
                                    const RunOptions& options);

}  // namespace vdmcheck
