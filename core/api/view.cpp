#include "api/view.h"

#include <algorithm>
#include <cstring>
#include <tuple>

#include "base/error.h"
#include "base/text.h"

namespace vdmcheck::api {
namespace {

// Where the samples of one of a frame's planes lie.
struct Channel {
  int plane;  // of the view
  int first;  // sample of each row
  int step;   // in samples
};

// `Stored` and `Code` are the types of a sample in the view and in the frame.
template <class Stored, class Code>
void copy_channel(const core::Plane& from, Channel channel, Frame& frame, int plane) {
  const auto [width, height] = frame.plane_size(plane);
  const ptrdiff_t step_bytes = channel.step * ptrdiff_t{sizeof(Stored)};
  const ptrdiff_t row_bytes = width * step_bytes;
  if (from.stride_bytes < row_bytes && from.stride_bytes > -row_bytes) {
    throw Error("plane {} has a stride of {} bytes, but its rows take {}", channel.plane, from.stride_bytes,
                row_bytes);
  }
  const PixelFormat format = frame.format();
  for (int y = 0; y < height; ++y) {
    const auto* source =
        static_cast<const std::byte*>(from.top_row) + y * from.stride_bytes + channel.first * sizeof(Stored);
    Code* const row = frame.row<Code>(plane, y);
    Stored highest = 0;
    for (int x = 0; x < width; ++x) {
      Stored sample;
      std::memcpy(&sample, source + x * step_bytes, sizeof sample);  // words need not be aligned
      highest = std::max(highest, sample);
      row[x] = static_cast<Code>(sample);
    }
    if (highest > format.max_code()) {
      throw Error("row {} of plane {} has a sample of {}, which does not fit {} bits", y, channel.plane,
                  highest, format.bit_depth);
    }
  }
}

void check_planes(const core::FrameView& view, int count) {
  for (int plane = 0; plane < std::ssize(view.planes); ++plane) {
    const bool given = view.planes[plane].top_row != nullptr;
    if (given == (plane < count)) continue;
    throw Error("plane {} is {}, but the layout has {}", plane, given ? "given" : "null",
                counted(count, "plane"));
  }
}

auto fields_of(const core::Colour& colour) {
  const auto& [matrix, range, primaries, transfer, siting] = colour;
  return std::tuple(matrix, range, primaries, transfer, siting);
}

}  // namespace

void copy_samples(const core::FrameView& view, Frame& frame) {
  const int planes = frame.format().plane_count();
  const bool packed = view.layout == core::Layout::rgb_packed;
  check_planes(view, packed ? 1 : planes);
  for (int plane = 0; plane < planes; ++plane) {
    const Channel channel = packed ? Channel{0, plane, planes} : Channel{plane, 0, 1};
    const core::Plane& from = view.planes[channel.plane];
    if (view.bit_depth > 8) {
      copy_channel<uint16_t, uint16_t>(from, channel, frame, plane);
    } else if (from.words) {
      copy_channel<uint16_t, uint8_t>(from, channel, frame, plane);
    } else {
      copy_channel<uint8_t, uint8_t>(from, channel, frame, plane);
    }
  }
}

void require_same_signal(const core::FrameView& view, const core::FrameView& first) {
  if (view.width != first.width || view.height != first.height) {
    throw Error("it is {}x{}, but the first frame is {}x{}", view.width, view.height, first.width,
                first.height);
  }
  if (view.bit_depth != first.bit_depth)
    throw Error("it has {} bits, but the first frame has {}", view.bit_depth, first.bit_depth);
  if (view.layout != first.layout) throw Error("its layout is not the first frame's");
  if (fields_of(view.colour) != fields_of(first.colour)) throw Error("its colour is not the first frame's");
}

}  // namespace vdmcheck::api
