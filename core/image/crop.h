#pragma once

#include "image/frame.h"
#include "image/place.h"

namespace vdmcheck {

// Whether the window's first pixel is the first of a chroma sample.
bool starts_on_chroma(Place window, PixelFormat format);

// With its alpha. The window lies within the frame, and starts on chroma.
Frame cropped(const Frame& frame, Place window);

}  // namespace vdmcheck
