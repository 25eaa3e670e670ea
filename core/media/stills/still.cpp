#include "media/stills/still.h"

#include <algorithm>
#include <utility>

#include "image/alpha.h"

namespace vdmcheck {
namespace {

template <class T>
void split_channels(const T* pixels, int y, Frame& frame) {
  const int planes = frame.format().plane_count();
  const int step = planes + (frame.has_alpha() ? 1 : 0);
  const int width = frame.size().width;
  for (int channel = 0; channel < step; ++channel) {
    T* row = frame.row<T>(channel < planes ? channel : Frame::kAlpha, y);
    for (int x = 0; x < width; ++x) row[x] = pixels[x * step + channel];
  }
}

class DecodedStill final : public Source {
 public:
  DecodedStill(Frame picture, Description stated) {
    description_ = std::move(stated);
    description_.size = picture.size();
    description_.format = picture.format();
    description_.has_transparency = !is_opaque(picture);
    picture.set_has_alpha(description_.has_transparency);
    picture_ = std::move(picture);
  }

  bool at_end() override { return !picture_; }
  void read(Frame& frame) override { frame = std::exchange(picture_, std::nullopt).value(); }

 private:
  std::optional<Frame> picture_;
};

}  // namespace

std::unique_ptr<Source> decoded_still(Frame picture, Description stated) {
  return std::make_unique<DecodedStill>(std::move(picture), std::move(stated));
}

void unpremultiply(Frame& picture) {
  const int64_t peak = picture.format().max_code();
  for (int plane = 0; plane < picture.format().plane_count(); ++plane) {
    for (int y = 0; y < picture.size().height; ++y) {
      for (int x = 0; x < picture.size().width; ++x) {
        const int alpha = std::max(picture.sample(Frame::kAlpha, x, y), 1);
        picture.set_sample(
            plane, x, y,
            static_cast<int>(std::min((picture.sample(plane, x, y) * peak + alpha / 2) / alpha, peak)));
      }
    }
  }
}

void StillSource::describe(Size size, PixelFormat format, bool has_alpha) {
  description_.size = size;
  description_.format = format;
  if (!has_alpha) return;
  decoded_.emplace(size, format).set_has_alpha(true);
  decode(*decoded_);
  description_.has_transparency = !is_opaque(*decoded_);
  decoded_->set_has_alpha(description_.has_transparency);
}

void StillSource::read(Frame& frame) {
  done_ = true;
  if (decoded_) {
    frame = std::move(*decoded_);
  } else {
    frame.set_has_alpha(false);
    decode(frame);
  }
}

void store_pixel_row(const uint8_t* pixels, int y, Frame& frame) {
  if (frame.format().bit_depth > 8) {
    split_channels(reinterpret_cast<const uint16_t*>(pixels), y, frame);
  } else {
    split_channels(pixels, y, frame);
  }
}

}  // namespace vdmcheck
