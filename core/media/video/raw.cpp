#include <algorithm>
#include <utility>
#include <vector>

#include "base/error.h"
#include "media/formats.h"
#include "media/video/libav_pixels.h"
#include "media/video/planar.h"

namespace vdmcheck {
namespace {

class RawSource final : public Source {
 public:
  RawSource(ByteStream stream, Size size, const std::string& pix_fmt)
      : stream_(std::move(stream)), cr_first_(pix_fmt == "yv12") {
    check_size(size);
    description_.size = size;
    description_.raw = {size, pix_fmt};
    if (const auto planar = find_planar_format(cr_first_ ? "yuv420p" : pix_fmt)) {
      description_.format = *planar;
    } else {
      layout_.emplace(pix_fmt);
      description_.format = layout_->format();
      description_.has_transparency = layout_->has_alpha();
      description_.tags.range = layout_->implied_range();
    }
    const int64_t each = layout_ ? layout_->packed_bytes(size) : frame_bytes(size, description_.format);
    if (const int64_t length = stream_.size().value_or(0); length % each != 0) {
      throw Error(
          "{} bytes are not a whole number of {}x{} {} frames of {} bytes: truncated, or another format",
          length, size.width, size.height, pix_fmt, each);
    }
    if (const auto length = stream_.size()) description_.rough_frames = *length / each;
  }

  bool at_end() override { return stream_.at_end(); }

  void read(Frame& frame) override {
    if (layout_) {
      packed_.resize(layout_->packed_bytes(description_.size));
      read_whole_frame(stream_, packed_);
      layout_->unpack(packed_, frame);
      return;
    }
    read_whole_frame(stream_, frame.bytes());
    if (cr_first_)
      std::swap_ranges(frame.row<uint8_t>(1, 0), frame.row<uint8_t>(2, 0), frame.row<uint8_t>(2, 0));
  }

 private:
  ByteStream stream_;
  bool cr_first_;
  std::optional<PixelLayout> layout_;  // where the file is not laid out as a Frame is
  std::vector<uint8_t> packed_;
};

}  // namespace

std::unique_ptr<Source> open_raw(ByteStream stream, Size size, const std::string& pix_fmt) {
  return std::make_unique<RawSource>(std::move(stream), size, pix_fmt);
}

}  // namespace vdmcheck
