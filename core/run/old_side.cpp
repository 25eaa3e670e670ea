#include "run/old_side.h"

#include <set>

#include "base/error.h"

namespace vdmcheck {

void validate_against(const Suite& suite, const Variables& against) {
  const std::set<std::string> used = used_variables(suite);
  for (const auto& [name, value] : against) {
    if (used.contains(name)) continue;
    throw Error(
        "{}: --against names '{}', but no case uses such a variable without sweeping it, so the sides would "
        "be one",
        suite.path.string(), name);
  }
}

OldSide begin_old_side(const Suite& suite, const Selection& selection, const Variables& against,
                       RunOptions options, const std::function<void(const RunProgress&)>& progress) {
  std::set<const Case*> cases;
  for (const RateCurve* curve : selection.curves) {
    for (const auto* points : {&curve->points, &curve->anchor_points}) {
      for (const size_t point : *points) cases.insert(&suite.cases[point]);
    }
  }
  for (const Case* entry : selection.cases) cases.erase(entry);
  for (const auto& [name, value] : against) options.variables[name] = value;
  options.pictures = {.out = options.pictures.out / "~old"};
  options.is_old_side = options.resume = true;
  options.gathers = false;
  return {options, run_cases(suite, std::vector(cases.begin(), cases.end()), {}, options,
                             {[](const CaseResult&) {}, progress})};
}

Baseline baseline_of(std::span<const CaseResult> results) {
  Baseline baseline;
  for (const CaseResult& result : results) {
    if (result.assessment) baseline[result.name] = make_record(result.assessment->measurement);
  }
  return baseline;
}

}  // namespace vdmcheck
