#include "image/crop.h"

#include <algorithm>

namespace vdmcheck {

bool starts_on_chroma(Place window, PixelFormat format) {
  return window.x % (1 << format.chroma_shift_x) == 0 && window.y % (1 << format.chroma_shift_y) == 0;
}

Frame cropped(const Frame& frame, Place window) {
  const PixelFormat format = frame.format();
  Frame part({window.width, window.height}, format);
  part.set_has_alpha(frame.has_alpha());
  const auto copy = [&](int plane) {
    const bool is_chroma = plane > 0 && plane != Frame::kAlpha;
    const ptrdiff_t bytes = format.bytes_per_sample();
    const ptrdiff_t left = window.x >> (is_chroma ? format.chroma_shift_x : 0);
    const ptrdiff_t top = window.y >> (is_chroma ? format.chroma_shift_y : 0);
    const auto [width, height] = part.plane_size(plane);
    uint8_t* to = part.row<uint8_t>(plane, 0);
    for (int y = 0; y < height; ++y) {
      const ptrdiff_t first = (top + y) * frame.plane_size(plane).width + left;
      to = std::copy_n(frame.row<uint8_t>(plane, 0) + first * bytes, width * bytes, to);
    }
  };
  for (int plane = 0; plane < format.plane_count(); ++plane) copy(plane);
  if (frame.has_alpha()) copy(Frame::kAlpha);
  return part;
}

}  // namespace vdmcheck
