#pragma once

#include <string>

#include "results/results.h"

// Always valid JSON: an infinity is null, and a byte that is not UTF-8 becomes U+FFFD.
namespace vdmcheck {

struct History;

std::string comparison_json(const Assessment& assessment);

std::string run_json(const RunResults& results);

// The latest run as run_json() gives it, with the runs and trends if there are several.
std::string history_json(const History& history);

}  // namespace vdmcheck
