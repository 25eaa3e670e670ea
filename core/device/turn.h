#pragma once

#include <memory>
#include <string_view>

#include "base/files.h"

// A user's measurements on one machine take turns at a GPU, so that many processes do not exhaust its memory.
// Two run at once, or VDMCHECK_GPU_JOBS.
namespace vdmcheck {

struct Turn {
  bool may_go = true;
  std::unique_ptr<FileLock> lock;  // null too if there is no folder for locks, where all may go
};

// Throws Error on a bad VDMCHECK_GPU_JOBS.
Turn take_turn(std::string_view device, FileLock::Wait wait);

}  // namespace vdmcheck
