#include "gl/queue.h"

#include "gl/context.h"

namespace vdmcheck::gl {

void FrameRing::end_frame() {
  fences_.push_back(context_.fence());
  if (fences_.size() < kFramesInFlight) return;
  context_.wait_for(fences_.front());
  fences_.pop_front();
}

}  // namespace vdmcheck::gl
