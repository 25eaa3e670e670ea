#include "media/video/scale.h"

extern "C" {
#include <libswscale/swscale.h>
}

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include "base/error.h"
#include "media/video/libav.h"

namespace vdmcheck {
namespace {

#define VDMCHECK_SWSCALE_FUNCTIONS(F) F(sws_alloc_context) F(sws_freeContext) F(sws_init_context) F(sws_scale)
VDMCHECK_FUNCTION_TABLE(Swscale, VDMCHECK_SWSCALE_FUNCTIONS);

const Swscale& swscale() {
  libav();  // which keeps FFmpeg's log off the terminal
  static const Swscale table({"libswscale.so." AV_STRINGIFY(LIBSWSCALE_VERSION_MAJOR), "scaling",
                              "libswscale" AV_STRINGIFY(LIBSWSCALE_VERSION_MAJOR)});
  return table;
}

int swscale_flags(Scaler scaler) {
  constexpr int kFilters[] = {SWS_BICUBIC, SWS_LANCZOS, SWS_BILINEAR};
  return kFilters[static_cast<size_t>(scaler)] | SWS_BITEXACT | SWS_ACCURATE_RND;
}

}  // namespace

// Scales one plane as a grey picture, or the three of Y'CbCr.
class FrameScaler::Planes {
 public:
  Planes(Size from, Size to, PixelFormat format, ChromaOrigin origin, Scaler scaler)
      : context_(swscale().sws_alloc_context(), swscale().sws_freeContext) {
    const AVPixelFormat id = libav().av_get_pix_fmt(to_string(format).c_str());
    if (id == AV_PIX_FMT_NONE) throw Error("libswscale cannot scale {}", to_string(format));
    if (!context_) throw std::bad_alloc();
    // Positions are in 256ths of a luma sample.
    const int64_t across = std::lround(256 * origin.x);
    const int64_t down = std::lround(256 * origin.y);
    const std::pair<const char*, int64_t> options[] = {{"srcw", from.width},
                                                       {"srch", from.height},
                                                       {"dstw", to.width},
                                                       {"dsth", to.height},
                                                       {"src_format", id},
                                                       {"dst_format", id},
                                                       {"src_h_chr_pos", across},
                                                       {"dst_h_chr_pos", across},
                                                       {"src_v_chr_pos", down},
                                                       {"dst_v_chr_pos", down},
                                                       {"sws_flags", swscale_flags(scaler)}};
    const LibavErrors errors;
    for (const auto& [name, value] : options)
      errors.check(libav().av_opt_set_int(context_.get(), name, value, 0), "scale it");
    if (swscale().sws_init_context(context_.get(), nullptr, nullptr) < 0)
      throw Error("libswscale cannot scale {}x{} to {}x{}", from.width, from.height, to.width, to.height);
    const auto in_bytes = [&format](Size size) {
      return Size{size.width * format.bytes_per_sample(), size.height};
    };
    for (int plane = 0; plane < format.plane_count(); ++plane) {
      from_.emplace_back(in_bytes(format.plane_size(from, plane)));
      to_.emplace_back(in_bytes(format.plane_size(to, plane)));
    }
  }

  void scale(const Frame& frame, int first_plane, Frame& scaled) {
    std::array<const uint8_t*, 4> in{};
    std::array<uint8_t*, 4> out{};
    std::array<int, 4> in_strides{};
    std::array<int, 4> out_strides{};
    for (int i = 0; i < std::ssize(from_); ++i) {
      const uint8_t* packed = frame.row<uint8_t>(first_plane + i, 0);
      for (int y = 0; y < from_[i].height(); ++y)
        std::copy_n(packed + ptrdiff_t{y} * from_[i].width(), from_[i].width(), from_[i].row(y));
      in[i] = from_[i].row(0);
      out[i] = to_[i].row(0);
      in_strides[i] = static_cast<int>(from_[i].stride());
      out_strides[i] = static_cast<int>(to_[i].stride());
    }
    const int rows = swscale().sws_scale(context_.get(), in.data(), in_strides.data(), 0, from_[0].height(),
                                         out.data(), out_strides.data());
    if (rows != to_[0].height()) throw Error("libswscale failed to scale it");
    for (int i = 0; i < std::ssize(to_); ++i) {
      uint8_t* result = scaled.row<uint8_t>(first_plane + i, 0);
      for (int y = 0; y < to_[i].height(); ++y) result = std::copy_n(to_[i].row(y), to_[i].width(), result);
    }
  }

 private:
  // Bytes. libswscale wants aligned rows, and runs past their ends.
  std::vector<Plane<uint8_t>> from_;
  std::vector<Plane<uint8_t>> to_;
  std::unique_ptr<SwsContext, decltype(&::sws_freeContext)> context_;
};

// Planes of full size go alone, since libswscale would take RGB through Y'CbCr.
FrameScaler::FrameScaler(Size from, Size to, PixelFormat format, ChromaSiting siting, Scaler scaler)
    : alone_(std::make_unique<Planes>(from, to, PixelFormat{ColourFamily::grey, format.bit_depth},
                                      ChromaOrigin{}, scaler)) {
  if (format.chroma_shift_x + format.chroma_shift_y > 0)
    subsampled_ = std::make_unique<Planes>(from, to, format, chroma_origin(format, siting), scaler);
}

FrameScaler::~FrameScaler() = default;

void FrameScaler::scale(const Frame& frame, Frame& scaled) {
  scaled.set_has_alpha(frame.has_alpha());
  if (subsampled_) {
    subsampled_->scale(frame, 0, scaled);
  } else {
    for (int plane = 0; plane < frame.format().plane_count(); ++plane) alone_->scale(frame, plane, scaled);
  }
  if (frame.has_alpha()) alone_->scale(frame, Frame::kAlpha, scaled);
}

std::string_view to_string(Scaler scaler) {
  constexpr std::string_view kNames[] = {"bicubic", "lanczos", "bilinear"};
  return kNames[static_cast<size_t>(scaler)];
}

}  // namespace vdmcheck
