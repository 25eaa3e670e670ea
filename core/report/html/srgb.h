#pragma once

#include "image/frame.h"
#include "vision/model.h"

// A pair's frames, as a browser can show them.
namespace vdmcheck::html {

enum class Showing {
  as_coded,     // R'G'B' codes, as a player shows them: both sides are alike, and near to sRGB
  converted,    // through light, and clipped to sRGB's gamut
  tone_mapped,  // likewise, with the highlights compressed
};

Showing showing_for(const Viewing& viewing);

// 8-bit RGB. `signal` is one side of `viewing`.
Frame to_srgb(const Frame& frame, const Signal& signal, const Viewing& viewing);

}  // namespace vdmcheck::html
