#pragma once

#include <cstdint>
#include <vector>

namespace toy {

// 8-bit Y'CbCr 4:2:0, of even width and height.
struct Picture {
  int width;
  int height;
  std::vector<std::uint8_t> y;
  std::vector<std::uint8_t> cb;
  std::vector<std::uint8_t> cr;
};

// What a decoder would show, had each sample been coded as a multiple of `step`.
Picture reconstruct(Picture source, int step);

// A frame of coloured waves that drift to the left.
Picture waves(int frame);

}  // namespace toy
