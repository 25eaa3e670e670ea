#pragma once

#include "media/clip_fixture.h"
#include "pair/open.h"

namespace vdmcheck::test {

// Every frame's planes, as a raw planar file holds them.
inline std::string samples_of(const Input& input) {
  Clip clip = open_clip(input);
  std::string samples;
  for (Frame frame; clip.read(frame);) samples.append(frame.bytes().begin(), frame.bytes().end());
  return samples;
}

inline std::string refusal_of(const Input& input) {
  return error_of([&] { samples_of(input); });
}

// For an RGB frame's bytes: the same samples with the planes in FFmpeg's order, G, B, R.
inline std::string as_gbr(const std::string& rgb) {
  return rgb.substr(rgb.size() / 3) + rgb.substr(0, rgb.size() / 3);
}

}  // namespace vdmcheck::test
