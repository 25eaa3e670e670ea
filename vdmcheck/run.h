#pragma once

#include <algorithm>

#include "output.h"
#include "results/out_folder.h"
#include "run/selection.h"

// The parts of the command 'run'.
namespace vdmcheck {

struct RunRequest {
  std::filesystem::path suite;
  std::vector<std::string> case_names;
  std::string label;
  std::optional<Shard> shard;
  std::string run_id;
  bool updates_baseline = false;
  bool resumes = false;
  bool no_reuse = false;
  bool explains = false;
  bool works_ahead = false;
  std::optional<std::filesystem::path> listing;
  RunSetup setup;
  Output output;

  // Only the first test of a ctest, and its verdict, read the whole suite and baseline, and list the run for
  // 'report'.
  bool is_later_test = false;

  bool names_verdict() const { return std::ranges::count(case_names, kVerdictName) > 0; }

  // CTest runs cases side by side, so the page of one goes in its own folder.
  std::filesystem::path failure_folder() const {
    return case_names.size() == 1 ? setup.pictures.out / case_folder_name(case_names.front())
                                  : setup.pictures.out;
  }
};

// Plans, runs and judges what was asked for, and prints each case as it ends. Throws Error.
RunResults run_suite(const Suite& suite, const RunRequest& request);

// Prints the rest, and writes the reports, the pictures and any new baseline. Throws Error.
ExitStatus report_run(const Suite& suite, const RunResults& whole, const RunRequest& request);

}  // namespace vdmcheck
