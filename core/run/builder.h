#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "run/store.h"

// Joins a plan, the store and a command runner.
namespace vdmcheck {

struct RunProgress {
  size_t total = 0;
  size_t ended = 0;
  size_t resumed = 0;  // of those that ended
  Seconds elapsed{};
  std::string_view awaited;  // the first case that has not ended
  int frames = 0;            // that it has measured

  // None until a case that was not resumed has ended.
  std::optional<Seconds> time_left() const;
};

// Both are called on the thread that called run_plan().
struct RunObserver {
  std::function<void(const CaseResult&)> result = [](const CaseResult&) {
  };  // of each case that was asked for, in order
  std::function<void(const RunProgress&)> progress = [](const RunProgress&) {};
};

// Runs batches side by side, within the plan's threads. Returns a result for each job, which holds whatever
// went wrong with it. A replicate has given its own to its clip.
std::vector<CaseResult> run_plan(const Plan& plan, const Store& store, const Baseline& baseline,
                                 const RunObserver& observer = {}, const CommandRunner& runner = run_process);

}  // namespace vdmcheck
