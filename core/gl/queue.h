#pragma once

#include <cstdint>
#include <deque>

#include "base/seconds.h"

// A driver queues what it is asked, and the device does it later. These bound that queue.
namespace vdmcheck::gl {

class Context;

// A place in a context's queue.
enum class Fence : uint64_t {};

// A step is about one fetch of a texel, with its arithmetic.
using Steps = int64_t;

// How many frames an analysis may have sent and not seen finished. Uploading one overlaps computing another.
constexpr int kFramesInFlight = 3;

struct QueueLimits {
  Seconds timeout;  // from one fence to the next
  // Between fences. A desktop's driver resets a device that takes 2 s over what was sent at once.
  Steps batch = Steps{1} << 29;
};

// Keeps the CPU within kFramesInFlight of the device, so that what the driver holds for them does not grow.
class FrameRing {
 public:
  explicit FrameRing(Context& context) : context_(context) {}

  // After each frame's work.
  void end_frame();

 private:
  Context& context_;
  std::deque<Fence> fences_;
};

}  // namespace vdmcheck::gl
