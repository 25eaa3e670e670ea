#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "gate/baseline.h"
#include "results/out_folder.h"
#include "run/measure_and_judge.h"
#include "suite/suite.h"

namespace vdmcheck {

struct RunOptions {
  Variables variables;                   // these override the suite's
  MeasureOptions measure;                // a case sets its own analyses and display
  PictureOptions pictures;               // a case has a folder of its own in each of these folders
  bool recording = false;                // a baseline is being recorded, so only limits apply
  bool resume = false;                   // a kept result whose fingerprint is unchanged is only judged again
  bool must_measure = false;             // even an encode that is the baseline's
  std::optional<int> jobs;               // the most cases to run at once
  std::string run_id;                    // shared by the processes of one run, as under CTest
  bool gathers = false;                  // a kept result that has this id is taken as it is
  bool is_old_side = false;              // of --against, which is held to nothing
  std::span<const CaseResult> old_side;  // what the baseline was made of, if it is that side

  // For the file that keeps a result in its case's folder. Both throw Error, and serve several threads.
  std::function<void(const std::filesystem::path&, const CaseResult&)> write_result;
  std::function<CaseResult(const std::filesystem::path&)> read_result;
};

// The command line that records this case, or all of them if the name is empty.
std::string recording_command(const Suite& suite, std::string_view case_name, const Variables& variables);

// Runs the case's commands, measures and judges it, and keeps the result. What goes wrong is in the result,
// not thrown.
CaseResult run_case(const Suite& suite, const Case& entry, const Baseline& baseline,
                    const RunOptions& options);

// Records the cases that passed, and returns the lines that say what changed.
std::string record_passed(const Suite& suite, const std::vector<CaseResult>& results);

}  // namespace vdmcheck
