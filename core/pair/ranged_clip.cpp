#include "pair/ranged_clip.h"

#include "base/error.h"
#include "base/text.h"

namespace vdmcheck {

RangedClip::RangedClip(Clip& clip, FrameRange range) : clip_(clip), range_(range) {
  if (range.first < 0) throw Error("{}: the first frame cannot be {}", name(), range.first);
  if (range.count && *range.count < 1)
    throw Error("{}: the number of frames cannot be {}", name(), *range.count);
}

bool RangedClip::at_end() {
  return range_.count ? frames_read() == *range_.count : clip_.at_end();
}

std::optional<double> RangedClip::next_time() {
  const std::optional<double> time = clip_.next_time();
  return time ? std::optional(*time - start_time_) : std::nullopt;
}

bool RangedClip::read(Frame& frame) {
  if (frames_read() > 0 && at_end()) return false;
  do {
    if (frames_read() == 0) start_time_ = clip_.next_time().value_or(0);
    if (!clip_.read(frame)) refuse_range();
  } while (frames_read() <= 0);
  return true;
}

void RangedClip::refuse_range() const {
  const std::string wanted =
      range_.count ? fmt::format("frames {} to {}", range_.first, int64_t{range_.first} + *range_.count - 1)
                   : fmt::format("the frames from {} on", range_.first);
  throw Error("{}: it has {}, counted from 0, but {} were asked for", name(),
              counted(clip_.frames_read(), "frame"), wanted);
}

}  // namespace vdmcheck
