#include "device/turn.h"

#include <sys/utsname.h>

#include <thread>

#include "base/environment.h"
#include "base/error.h"
#include "base/text.h"
#include "device/trust.h"

namespace vdmcheck {
namespace {

constexpr double kUsualGpuJobs = 2;
constexpr double kMostGpuJobs = 256;
constexpr std::chrono::milliseconds kPauseForTurn{50};

// Machines may share a home folder.
std::string machine_name() {
  utsname system{};
  return uname(&system) == 0 ? system.nodename : "";
}

}  // namespace

Turn take_turn(std::string_view device, FileLock::Wait wait) {
  const double jobs = environment_number("VDMCHECK_GPU_JOBS", kMostGpuJobs).value_or(kUsualGpuJobs);
  const std::optional<std::filesystem::path> folder = cache_folder();
  if (!folder) return {};
  const uint64_t key = stable_hash(fmt::format("{}\n{}", machine_name(), device));
  try {
    make_folder(*folder);
    for (;; std::this_thread::sleep_for(kPauseForTurn)) {
      for (int job = 0; job < jobs; ++job) {
        auto lock = std::make_unique<FileLock>(*folder / fmt::format("turn-{:016x}-{}", key, job),
                                               FileLock::Wait::no);
        if (lock->is_held()) return {.lock = std::move(lock)};
      }
      if (wait == FileLock::Wait::no) return {.may_go = false};
    }
  } catch (const Error&) {
    return {};
  }
}

}  // namespace vdmcheck
