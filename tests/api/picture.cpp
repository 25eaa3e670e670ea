#include "api/picture.h"

#include <cmath>
#include <cstring>
#include <random>

#include "image/plane.h"

namespace vdmcheck::test {
namespace {

using core::Layout;

// In samples.
Size stored_size(const core::FrameView& shape, int plane) {
  if (shape.layout == Layout::rgb_packed) return {3 * shape.width, shape.height};
  const bool narrow = plane > 0 && (shape.layout == Layout::yuv420 || shape.layout == Layout::yuv422);
  const bool low = plane > 0 && shape.layout == Layout::yuv420;
  return {divide_up(shape.width, narrow ? 2 : 1), divide_up(shape.height, low ? 2 : 1)};
}

}  // namespace

Picture::Picture(const core::FrameView& shape, int frame, int noise, Storage storage) : view_(shape) {
  std::mt19937 random(frame);
  const int sample_bytes = shape.bit_depth > 8 ? 2 : 1;
  const int stored_bytes = storage.words ? 2 : sample_bytes;
  const int count = shape.layout == Layout::grey || shape.layout == Layout::rgb_packed ? 1 : 3;
  for (int plane = 0; plane < count; ++plane) {
    const auto [width, height] = stored_size(shape, plane);
    const int pitch = width * stored_bytes + storage.padding_bytes;
    planes_[plane].assign(pitch * height, 0xff);
    uint8_t* const top = planes_[plane].data() + (storage.bottom_up ? pitch * (height - 1) : 0);
    const int stride = storage.bottom_up ? -pitch : pitch;
    for (int y = 0; y < height; ++y) {
      for (int x = 0; x < width; ++x) {
        const double wave = 120 + 50 * std::sin(0.4 * (x + frame) + 0.01 * y * y + plane);
        const double code = wave + noise * (random() % 256 / 256.0);
        const auto sample = static_cast<uint16_t>(code * (1 << (shape.bit_depth - 8)));
        std::memcpy(top + y * stride + x * stored_bytes, &sample, stored_bytes);
        raw_.append(reinterpret_cast<const char*>(&sample), sample_bytes);
      }
    }
    view_.planes[plane] = storage.words ? core::Plane(reinterpret_cast<const uint16_t*>(top), stride)
                                        : core::Plane(top, stride);
  }
}

core::Result measure_clip(const core::FrameView& shape, int frames, const core::Options& options,
                          Storage storage) {
  core::Sequence sequence(options);
  for (int frame = 0; frame < frames; ++frame)
    sequence.add(Picture(shape, frame, 0, storage).view(), Picture(shape, frame, 9, storage).view());
  return sequence.finish();
}

}  // namespace vdmcheck::test
