#pragma once

#include <optional>

#include "media/clip.h"
#include "media/input.h"
#include "media/video/scale.h"

namespace vdmcheck {

// Finds the format by content, and turns and crops the frames as they are displayed. A clip that opens has at
// least one frame.
Clip open_clip(const Input& input);

struct ClipPair {
  Clip reference;
  Clip test;
  Size coded_test_size;  // before any crop or scaling
};

// As open_clip, and a raw side takes what is not known from the other. The two have one size: it is an Error
// if they do not, unless `scale` takes the test to the reference's.
ClipPair open_pair(const Input& reference, const Input& test, std::optional<Scaler> scale = std::nullopt);

}  // namespace vdmcheck
