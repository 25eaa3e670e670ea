#pragma once

#include <string>

// The JSON of the commands whose results are never read back.
namespace vdmcheck {

struct ClipMotion;
struct Findings;
struct GpuCheck;
struct Ranking;

// `with_vectors` needs the frames' fields.
std::string motion_json(const ClipMotion& clip, bool with_vectors);

// What is undefined is null.
std::string ranking_json(const Ranking& ranking);

std::string findings_json(const Findings& findings);

std::string gpu_check_json(const GpuCheck& check);

}  // namespace vdmcheck
