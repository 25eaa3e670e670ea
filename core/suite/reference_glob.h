#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "suite/variables.h"

namespace vdmcheck {

struct GlobMatch {
  std::filesystem::path path;  // written as the pattern is: relative to `home`, or absolute
  std::string stem;  // from the first part with a wildcard on, without the extension, and '-' for '/'
};

// The files that a reference with '*' or '?' stands for, in byte order; none if it is a plain path. Throws
// Error if nothing matches, or a folder cannot be read.
std::vector<GlobMatch> match_references(const Template& reference, const std::filesystem::path& home);

bool is_glob(const Template& reference);

}  // namespace vdmcheck
