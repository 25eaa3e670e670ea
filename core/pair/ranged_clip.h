#pragma once

#include "media/clip.h"

namespace vdmcheck {

// The frames of a clip that lie in a range. A range that passes the clip's end is an Error.
class RangedClip {
 public:
  RangedClip(Clip& clip, FrameRange range);

  const std::string& name() const { return clip_.name(); }
  const Description& description() const { return clip_.description(); }
  bool has_count() const { return range_.count.has_value(); }
  int first() const { return range_.first; }
  // Within the range.
  int frames_read() const { return clip_.frames_read() - range_.first; }
  const CodedMotion& coded_motion() const { return clip_.coded_motion(); }

  // False at the end of the range.
  bool read(Frame& frame);
  // These are for after the first read. Time starts at the first frame of the range.
  std::optional<double> next_time();
  bool at_end();
  bool has_read_whole_clip() { return range_.first == 0 && clip_.at_end(); }

 private:
  [[noreturn]] void refuse_range() const;

  Clip& clip_;
  FrameRange range_;
  double start_time_ = 0;
};

}  // namespace vdmcheck
