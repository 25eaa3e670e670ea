#pragma once

#include <array>
#include <functional>

#include "measure/pair.h"
#include "measure/ranged_clip.h"
#include "measure/shift.h"
#include "media/clip.h"

namespace vdmcheck {

// Pairs two clips' frames by display order, reading in the caller's TBB arena.
class PairReader {
 public:
  using Visitor = std::function<void(const Frame& reference, const Frame& test)>;

  // Reads the first pair.
  PairReader(ClipPair& clips, FrameRange reference, FrameRange test);

  Extent extent() const { return extent_; }

  // Of the test frame that is being visited.
  const CodedMotion& test_motion() const { return test_motion_; }

  // Visits each pair on the calling thread, while the next is read. Throws Error if the lengths differ.
  void for_each(const Visitor& visit);

  // Both are for after for_each().
  void note_pairing(std::vector<std::string>& notes) const;
  bool has_read_whole_test() { return clips_[1].has_read_whole_clip(); }

 private:
  using Frames = std::array<Frame, 2>;  // reference, test

  // False at the end.
  bool read_pair(Frames& frames, const std::function<void()>& meanwhile);
  [[noreturn]] void refuse_lengths(Frame& scratch);
  // In the files' own frame numbers, with the option that mends it.
  std::optional<std::string> describe_shift() const;

  std::array<RangedClip, 2> clips_;
  Frames current_;
  Frames next_;
  CodedMotion test_motion_;
  ShiftFinder shifts_;
  Extent extent_ = Extent::several_frames;
};

}  // namespace vdmcheck
