#pragma once

#include <string>

#include "report/results/results.h"

// Always valid JSON: an infinity is null, and a byte that is not UTF-8 becomes U+FFFD.
namespace vdmcheck {

struct ClipMotion;
struct Findings;
struct GpuCheck;
struct History;
struct Ranking;

std::string comparison_json(const Assessment& assessment);

std::string run_json(const RunResults& results);

// The latest run as run_json() gives it, with the runs and trends if there are several.
std::string history_json(const History& history);

// `with_vectors` needs the frames' fields.
std::string motion_json(const ClipMotion& clip, bool with_vectors);

// What is undefined is null.
std::string ranking_json(const Ranking& ranking);

std::string findings_json(const Findings& findings);

std::string gpu_check_json(const GpuCheck& check);

}  // namespace vdmcheck
