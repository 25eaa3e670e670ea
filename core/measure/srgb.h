#pragma once

#include "image/frame.h"
#include "vision/model.h"

// A pair's frames, as a browser or another program can show them.
namespace vdmcheck {

using Rgb = std::array<uint8_t, 3>;  // sRGB

// Of linear light from 0 to 1; what lies outside is clipped.
uint8_t srgb_code(double light);

enum class Showing {
  as_coded,     // R'G'B' codes, as a player shows them: both sides are alike, and near to sRGB
  converted,    // through light, and clipped to sRGB's gamut
  tone_mapped,  // likewise, with the highlights compressed
};

Showing showing_for(const Viewing& viewing);

// 8-bit RGB. `signal` is one side of `viewing`.
Frame to_srgb(const Frame& frame, const Signal& signal, const Viewing& viewing);

}  // namespace vdmcheck
