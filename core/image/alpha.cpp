#include "image/alpha.h"

#include <algorithm>
#include <cmath>

namespace vdmcheck {
namespace {

// For HDR, 203 cd/m2: ITU-R BT.2408, table 1.
double white_signal(Transfer transfer) {
  if (transfer == Transfer::pq) return 0.58;
  return transfer == Transfer::hlg ? 0.75 : 1;
}

uint32_t background_code(PixelFormat format, const Colour& colour, Background background, int plane) {
  const CodeToRgb to_rgb = code_to_rgb(format, colour);
  const bool is_chroma = format.family == ColourFamily::ycbcr && plane > 0;
  const double signal = background == Background::dark || is_chroma ? 0 : white_signal(colour.transfer);
  return std::lround(to_rgb.zero[plane] + signal / to_rgb.matrix[0][0]);
}

// The mean alpha of the pixels that a chroma sample covers.
template <class T>
uint32_t chroma_alpha(const Frame& frame, int x, int y) {
  const int shift_x = frame.format().chroma_shift_x;
  const int shift_y = frame.format().chroma_shift_y;
  uint32_t sum = 0;
  for (int row = y << shift_y; row < (y + 1) << shift_y; ++row) {
    const T* alpha = frame.row<T>(Frame::kAlpha, std::min(row, frame.size().height - 1));
    for (int column = x << shift_x; column < (x + 1) << shift_x; ++column) {
      sum += alpha[std::min(column, frame.size().width - 1)];
    }
  }
  const int shift = shift_x + shift_y;
  return (sum + (1 << shift) / 2) >> shift;
}

template <class T>
void blend_plane(const Frame& frame, int plane, uint32_t background, Frame& blended) {
  const uint32_t opaque = frame.format().max_code();
  const Size size = frame.plane_size(plane);
  const bool subsampled = size != frame.size();
  for (int y = 0; y < size.height; ++y) {
    const T* from = frame.row<T>(plane, y);
    const T* alphas = frame.row<T>(Frame::kAlpha, y);
    T* to = blended.row<T>(plane, y);
    for (int x = 0; x < size.width; ++x) {
      const uint32_t alpha = subsampled ? chroma_alpha<T>(frame, x, y) : alphas[x];
      // At 16 bits the sum just fits.
      to[x] = (alpha * from[x] + (opaque - alpha) * background + opaque / 2) / opaque;
    }
  }
}

template <class T>
bool alpha_is_full(const Frame& frame) {
  const std::span alphas(frame.row<T>(Frame::kAlpha, 0), frame.size().area());
  return std::ranges::min(alphas) >= frame.format().max_code();
}

}  // namespace

bool is_opaque(const Frame& frame) {
  if (!frame.has_alpha()) return true;
  return frame.format().bit_depth > 8 ? alpha_is_full<uint16_t>(frame) : alpha_is_full<uint8_t>(frame);
}

const Frame& composite(const Frame& frame, const Colour& colour, Background background, Frame& scratch) {
  if (!frame.has_alpha()) return frame;
  const PixelFormat format = frame.format();
  scratch.reshape(frame.size(), format);
  scratch.set_has_alpha(false);
  const auto blend = format.bit_depth > 8 ? blend_plane<uint16_t> : blend_plane<uint8_t>;
  for (int plane = 0; plane < format.plane_count(); ++plane) {
    blend(frame, plane, background_code(format, colour, background, plane), scratch);
  }
  return scratch;
}

}  // namespace vdmcheck
