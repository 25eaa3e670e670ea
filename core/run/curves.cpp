#include "run/curves.h"

#include <algorithm>
#include <deque>
#include <map>

namespace vdmcheck {
namespace {

// The results of a curve's points: those of the run, and otherwise new ones.
class PointRunner {
 public:
  PointRunner(const Suite& suite, std::span<const CaseResult> results, const Baseline& baseline,
              RunOptions options)
      : suite_(suite), baseline_(baseline), options_(std::move(options)) {
    for (const CaseResult& result : results) known_[result.name] = &result;
    options_.pictures.maps.reset();
    options_.pictures.stages.reset();
  }

  std::vector<const CaseResult*> results(const RateCurve& curve, const std::vector<size_t>& points) {
    std::vector<const CaseResult*> found;
    if (!curve.defect.empty()) return found;
    for (const size_t index : points) {
      const CaseResult*& result = known_[suite_.cases[index].name];
      if (result == nullptr) result = &own_.emplace_back(run(curve, suite_.cases[index]));
      found.push_back(result);
    }
    return found;
  }

  bool has_run(const CaseResult* result) const {
    return std::ranges::any_of(own_, [result](const CaseResult& own) { return &own == result; });
  }

 private:
  CaseResult run(const RateCurve& curve, Case entry) const {
    RunOptions options = options_;
    if (entry.rules.judge == Judge::efficiency && !options.run_id.empty() && !options.recording) {
      options.gathers = true;
      return run_case(suite_, entry, baseline_, options);
    }
    // A point's own test holds it to its limits and baseline, and draws it.
    options.recording = true;
    options.pictures.out /= case_folder_name(curve.name);
    entry.rules = {};
    options.old_side = {};
    return run_case(suite_, entry, {}, options);
  }

  const Suite& suite_;
  const Baseline& baseline_;
  RunOptions options_;
  std::map<std::string_view, const CaseResult*> known_;
  std::deque<CaseResult> own_;
};

}  // namespace

std::vector<CurveResult> run_curves(const Suite& suite, std::span<const RateCurve* const> curves,
                                    std::span<const CaseResult> results, const Baseline& baseline,
                                    const RunOptions& options) {
  PointRunner runner(suite, results, baseline, options);
  std::vector<CurveResult> judged;
  for (const RateCurve* curve : curves) {
    const auto points = runner.results(*curve, curve->points);
    judged.push_back(judge_curve(*curve, points, runner.results(*curve, curve->anchor_points), baseline));
    for (const CaseResult* point : points) {
      if (runner.has_run(point)) judged.back().own_cases.push_back(*point);
    }
  }
  return judged;
}

}  // namespace vdmcheck
