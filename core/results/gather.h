#pragma once

#include <filesystem>
#include <optional>

#include "results/merge.h"

namespace vdmcheck {

// The latest run at any depth in an output folder, or none if no run has left a list there. What it did not
// get to is an error in the results. Suites that ran together become one, with the worst of their verdicts.
//
// After `ctest --rerun-failed`, the earlier passes count, but for those whose files are known to have
// changed.
std::optional<ResultsFile> read_out_folder(const std::filesystem::path& folder);

}  // namespace vdmcheck
