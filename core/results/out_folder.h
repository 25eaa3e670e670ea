#pragma once

#include <filesystem>
#include <optional>

#include "results/merge.h"

// What a run leaves in --out for `report`: a list of all that it was to do, and the result of each. All bear
// the run's id, so nothing that an earlier run left can pass as this one's.
namespace vdmcheck {

// It lies beside the outputs of a case's commands, in the case's folder.
constexpr std::string_view kResultFile = "result.json";

// One path component that is safe for any case name, and another for each name.
std::string case_folder_name(std::string_view case_name);

// Whether the run is `ctest --rerun-failed`, once or more, after the earlier one.
bool continues_run(std::string_view run_id, std::string_view earlier_id);

// `run` has an id, and its selection, but no results.
void write_manifest(const std::filesystem::path& out, const RunResults& run);
void remove_manifest(const std::filesystem::path& out);

void write_curve_results(const std::filesystem::path& out, const RunResults& run);

// The latest run at any depth in the folder, or none if no run has left a list there. What it did not get to
// is an error in the results. Suites that ran together become one, with the worst of their verdicts.
std::optional<ResultsFile> read_out_folder(const std::filesystem::path& folder);

}  // namespace vdmcheck
