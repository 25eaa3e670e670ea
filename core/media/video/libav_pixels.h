#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "image/colour.h"
#include "image/frame.h"
#include "image/variation.h"

struct AVPixFmtDescriptor;

namespace vdmcheck {

// One of FFmpeg's pixel formats, and how to copy its samples into a Frame.
class PixelLayout {
 public:
  // Both throw Error unless the format is grey, Y'CbCr or RGB, in integers of one depth from 8 to 16 bits.
  // Only RGB of 4 to 6 bits is changed: it is widened to 8.
  explicit PixelLayout(int av_pixel_format);
  explicit PixelLayout(const std::string& name);

  PixelFormat format() const { return format_; }
  std::optional<Range> implied_range() const;
  bool has_alpha() const;
  bool is_planar() const;

  // Of a frame with no padding, as in a raw file.
  int64_t packed_bytes(Size size) const;
  std::vector<SampleGrid> sample_grids(Size size) const;
  void unpack(std::span<const uint8_t> packed, Frame& frame);

  // From the four pointers and strides of an AVFrame.
  void unpack(const uint8_t* const* data, const int* strides, Frame& frame);

 private:
  std::span<const uint16_t> read_row(const uint8_t* const* data, const int* strides, int component, int y,
                                     int width);

  int id_;
  const AVPixFmtDescriptor* descriptor_;
  PixelFormat format_;
  std::vector<uint16_t> row_;
};

}  // namespace vdmcheck
