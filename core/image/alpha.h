#pragma once

#include "image/colour.h"
#include "image/frame.h"

namespace vdmcheck {

// What shows through a transparent picture: black, or white (for HDR, the white of graphics).
enum class Background { dark, light };

// True also of a frame without alpha.
bool is_opaque(const Frame& frame);

// Lays `frame` on the background, blending code values as browsers do. Returns `frame` itself if it has no
// alpha, and else `scratch`, which is allocated only if its size or format is wrong.
const Frame& composite(const Frame& frame, const Colour& colour, Background background, Frame& scratch);

}  // namespace vdmcheck
