#pragma once

#include <memory>
#include <string_view>

#include "image/colour.h"
#include "image/frame.h"

namespace vdmcheck {

// How libswscale takes the test to the reference's size.
enum class Scaler { bicubic, lanczos, bilinear };

std::string_view to_string(Scaler scaler);

// Scales frames of one size and format, bit-exactly and with no conversion of colour. Chroma keeps its
// siting. Loads libswscale, and throws Error if it is not installed.
class FrameScaler {
 public:
  FrameScaler(Size from, Size to, PixelFormat format, ChromaSiting siting, Scaler scaler);
  ~FrameScaler();

  // `scaled` has the new size, and the same format.
  void scale(const Frame& frame, Frame& scaled);

 private:
  class Planes;

  std::unique_ptr<Planes> alone_;
  std::unique_ptr<Planes> subsampled_;  // null unless the chroma is
};

}  // namespace vdmcheck
