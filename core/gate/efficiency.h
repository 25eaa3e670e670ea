#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "gate/result.h"

// The efficiency judge: how many more bytes does the test need than the anchor, at equal quality?
//
// 1. Each case's figures and its anchor's make an RdPair (rd_pair.h). guard_case() looks for an artefact
//    (artefacts.h), and for gross losses that no other clip could make up for.
// 2. clip_bd_rate() turns a clip's pairs into a BD-rate: between two RD curves, or else along a slope.
// 3. judge_change() calls the mean BD-rate `same` if it is within the tolerance or the noise. Its guards look
//    for one clip that loses, for a loss of chroma, and for a fall in quality.
namespace vdmcheck {

// Sets the verdict's RD points and guards. `now` is the measurement's record.
// Throws Error if a figure is missing.
void guard_case(const Measurement& measurement, const Record& now, const Gate& gate, Verdict& verdict);

enum class Outcome { identical, same, better, worse };

using BdEstimates = std::map<Metric, BdEstimate, ByColumn>;

// Of a clip, or of a class of them.
struct ClipChange {
  std::string name;
  BdEstimates bd_rate;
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
  std::vector<std::string> warnings;  // that the two sides ran the same code
  BdEstimates bd_rate;
  std::vector<ClipChange> clips;  // in the suite's order
  std::vector<ClipChange> classes;
  std::optional<double> time_ratio;
  bool passed = false;
};

// None if one of the request's cases is missing, or could not be measured.
std::optional<Change> judge_change(const VerdictRequest& request, std::span<const CaseResult> results);

// Each warning of the cases' RD pairs, once.
std::vector<std::string> same_code_warnings(std::span<const CaseResult> results);

// How many of the cases were held to an anchor that an earlier run had encoded.
size_t reused_anchors(std::span<const CaseResult> results);

// What to add to a suite whose noise, in these results, would hide a loss of 3%.
std::optional<std::string> too_small_note(const VerdictRequest& request, std::span<const CaseResult> results);

}  // namespace vdmcheck
