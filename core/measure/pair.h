#pragma once

#include <optional>
#include <string>
#include <vector>

#include "media/source.h"

namespace vdmcheck {

struct Side {
  std::string name;  // in notes and errors
  Description description;
};

struct Scans {
  Scan reference = Scan::progressive;
  Scan test = Scan::progressive;

  bool interlaced() const { return reference != Scan::progressive || test != Scan::progressive; }
};

// How much of each side is measured. One frame of a clip is still shown as video.
enum class Extent { still, one_frame, several_frames };

// All that is known of a pair before it is measured, wherever its frames come from. The sides have one size.
struct PairDescription {
  Side reference;
  Side test;
  Extent extent = Extent::still;
  std::optional<double> declared_rate;  // frames a second
  Scans scans;
  std::vector<std::string> notes;  // on how the sides were brought together
  // For Analysis::encoder_vectors: while a pair of frames is measured, the test frame's.
  const CodedMotion* test_motion = nullptr;
};

}  // namespace vdmcheck
