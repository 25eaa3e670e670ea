#pragma once

#include <vdmcheck/core.h>

#include <string>
#include <vector>

namespace vdmcheck::test {

// How a picture lies in memory.
struct Storage {
  int padding_bytes = 0;  // after each row, and all ones
  bool bottom_up = false;
  bool words = false;  // handed over as uint16_t, at any depth
};

// A frame of a drifting pattern, with seeded noise of up to so many 8-bit codes.
class Picture {
 public:
  // Takes all of `shape` but its planes.
  Picture(const core::FrameView& shape, int frame, int noise, Storage storage = {});
  Picture(const Picture&) = delete;

  const core::FrameView& view() const { return view_; }
  // The frame as a raw file holds it.
  const std::string& raw() const { return raw_; }

 private:
  core::FrameView view_;
  std::vector<uint8_t> planes_[3];
  std::string raw_;
};

// Of a clean and a noisy clip, through a Sequence.
core::Result measure_clip(const core::FrameView& shape, int frames, const core::Options& options = {},
                          Storage storage = {});

}  // namespace vdmcheck::test
