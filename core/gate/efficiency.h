#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "gate/result.h"

// The efficiency judge: what does the new encoder cost in bytes, at equal quality?
//
//   each case    its figures and its baseline's make a Trade         trade.h
//                its own guards look for an artefact, and for gross  artefacts.h, guard_case()
//                losses that no other clip could make up for
//   each clip    its trades make a cost: between two rate curves,    clip_cost()
//                or else along a slope
//   the suite    the mean of the costs, within the tolerance or the  judge_change()
//                noise, is `same`; the guards that need all clips
//                look for one that loses, for chroma, and for quality
namespace vdmcheck {

// Sets the verdict's trade and guards. `now` is the measurement's record. Throws Error if a figure is
// missing.
void guard_case(const Measurement& measurement, const Record& now, const Gate& gate, Verdict& verdict);

enum class Outcome { identical, same, better, worse };

using CostEstimates = std::map<Metric, CostEstimate, ByColumn>;

// Of a clip, or of a class of them.
struct ClipChange {
  std::string name;
  CostEstimates bd_rate;
  double bytes_percent = 0;  // the changes themselves, averaged over its points
  double pqr_percent = 0;
  std::optional<double> time_ratio;
  std::string clip_class;  // of a clip
};

// The suite's verdict.
struct Change {
  Outcome outcome = Outcome::same;
  std::vector<std::string> reasons;  // why it is worse, or better
  std::vector<std::string> notes;
  CostEstimates bd_rate;
  std::vector<ClipChange> clips;  // in the suite's order
  std::vector<ClipChange> classes;
  std::optional<double> time_ratio;
  bool passed = false;
};

// None if one of the request's cases is missing, or could not be measured.
std::optional<Change> judge_change(const VerdictRequest& request, std::span<const CaseResult> results);

// What to add to a suite whose noise, in these results, would hide a loss of 3%.
std::optional<std::string> too_small_note(const VerdictRequest& request, std::span<const CaseResult> results);

}  // namespace vdmcheck
