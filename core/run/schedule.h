#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "run/runner.h"

// Which cases run here, and how many at once.
namespace vdmcheck {

// "2/8". Throws Error.
Shard parse_shard(std::string_view text);

struct ThreadShare {
  int jobs = 1;     // cases at once
  int threads = 1;  // that each is measured with
};

// A budget of 0 is the cores that the process may use.
ThreadShare share_threads(int budget, std::optional<int> most_jobs, size_t cases);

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

// Both are called on the thread that called run_cases().
struct RunObserver {
  std::function<void(const CaseResult&)> result;  // in the order of the cases
  std::function<void(const RunProgress&)> progress;
};

// The old side of --against.
struct OldSide {
  RunOptions options;
  std::vector<CaseResult> results;
};

// Runs batches of cases side by side, within `options.measure.threads`. With an old side, each case is run on
// that too and held to it, and those results are added to its own.
std::vector<CaseResult> run_cases(const Suite& suite, std::span<const Case* const> cases,
                                  const Baseline& baseline, const RunOptions& options,
                                  const RunObserver& observer, OldSide* old_side = nullptr);

}  // namespace vdmcheck
