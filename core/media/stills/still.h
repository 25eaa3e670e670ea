#pragma once

#include <optional>

#include "media/source.h"

namespace vdmcheck {

// A file of one picture.
class StillSource : public Source {
 public:
  bool at_end() final { return done_; }
  void read(Frame& frame) final;

 protected:
  // A picture with alpha is decoded at once, to learn whether any of it is transparent.
  void describe(Size size, PixelFormat format, bool has_alpha);
  // Called once. `frame` has the size, format and alpha that describe() was given.
  virtual void decode(Frame& frame) = 0;

 private:
  std::optional<Frame> decoded_;
  bool done_ = false;
};

// A picture that its library decodes at once. Its size, format and transparency are added to `stated`.
std::unique_ptr<Source> decoded_still(Frame picture, Description stated);

// For grey or RGB whose colours were multiplied by its alpha.
void unpremultiply(Frame& picture);

// Splits a row of grey or RGB pixels into the frame's planes. Where the frame has alpha, each pixel ends with
// it.
void store_pixel_row(const uint8_t* pixels, int y, Frame& frame);

}  // namespace vdmcheck
