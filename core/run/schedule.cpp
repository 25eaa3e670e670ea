#include "run/schedule.h"

#include <algorithm>
#include <atomic>
#include <future>
#include <limits>
#include <thread>

#include "base/error.h"
#include "base/text.h"
#include "measure/arena.h"
#include "suite/input_settings.h"

namespace vdmcheck {
namespace {

constexpr std::chrono::milliseconds kWatchInterval{100};

struct CaseSlot {
  std::promise<CaseResult> promise;
  std::future<CaseResult> result = promise.get_future();
  std::atomic<int> frames = 0;
};

}  // namespace

Shard parse_shard(std::string_view text) {
  const std::vector<std::string_view> parts = split(text, '/');
  if (parts.size() != 2) throw Error("'{}' is not of the form K/N, such as 1/4", text);
  const int count = parse_whole(parts[1], 1, std::numeric_limits<int>::max());
  return {parse_whole(parts[0], 1, count), count};
}

ThreadShare share_threads(int budget, std::optional<int> most_jobs, size_t cases) {
  if (budget == 0) budget = tbb::info::default_concurrency();
  const auto jobs =
      static_cast<int>(std::clamp<size_t>(cases, 1, std::min(budget, most_jobs.value_or(budget))));
  return {jobs, budget / jobs};
}

std::optional<Seconds> RunProgress::time_left() const {
  if (ended <= resumed) return std::nullopt;
  return elapsed * static_cast<double>(total - ended) / static_cast<double>(ended - resumed);
}

std::vector<CaseResult> run_cases(const Suite& suite, std::span<const Case* const> cases,
                                  const Baseline& baseline, const RunOptions& options,
                                  const RunObserver& observer) {
  const auto start = std::chrono::steady_clock::now();
  const ThreadShare share = share_threads(options.measure.threads, options.jobs, cases.size());
  std::vector<CaseSlot> slots(cases.size());
  std::atomic<size_t> next = 0;
  std::atomic<size_t> ended = 0;
  std::atomic<size_t> resumed = 0;
  const auto work = [&](const std::stop_token& stop) {
    RunOptions own = options;
    own.measure.threads = share.threads;
    for (size_t i = next++; i < cases.size() && !stop.stop_requested(); i = next++) {
      own.measure.progress = [&slot = slots[i]](int frames) { slot.frames = frames; };
      CaseResult result = run_case(suite, *cases[i], baseline, own);
      if (result.resumed) ++resumed;
      ++ended;
      slots[i].promise.set_value(std::move(result));
    }
  };
  std::vector<std::jthread> workers(share.jobs);
  for (std::jthread& worker : workers) worker = std::jthread(work);

  std::vector<CaseResult> results;
  results.reserve(cases.size());
  try {
    for (size_t i = 0; i < cases.size(); ++i) {
      const std::future<CaseResult>& pending = slots[i].result;
      do {
        observer.progress({cases.size(), ended, resumed, std::chrono::steady_clock::now() - start,
                           cases[i]->name, slots[i].frames});
      } while (pending.wait_for(kWatchInterval) != std::future_status::ready);
      observer.result(results.emplace_back(slots[i].result.get()));
    }
  } catch (...) {
    // All at once: their destructors would stop each only after waiting for the one before.
    for (std::jthread& worker : workers) worker.request_stop();
    throw;
  }
  return results;
}

}  // namespace vdmcheck
