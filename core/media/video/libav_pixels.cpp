#include "media/video/libav_pixels.h"

#include <algorithm>
#include <cstring>

#include "base/error.h"
#include "image/alpha.h"
#include "media/video/libav.h"

namespace vdmcheck {
namespace {

int pixel_format_id(const std::string& name) {
  const AVPixelFormat id = libav().av_get_pix_fmt(name.c_str());
  if (id == AV_PIX_FMT_NONE)
    throw Error("unknown pixel format '{}'; use FFmpeg's name, such as yuv420p10le", name);
  return id;
}

// As in a 16-bit BMP.
bool is_shallow_rgb(const AVPixFmtDescriptor& descriptor) {
  return (descriptor.flags & AV_PIX_FMT_FLAG_RGB) && descriptor.nb_components == 3 &&
         std::all_of(descriptor.comp, descriptor.comp + 3, [](const AVComponentDescriptor& part) {
           return part.depth >= 4 && part.depth < 8 && part.step == 2;
         });
}

PixelFormat planar_equivalent(const AVPixFmtDescriptor* descriptor) {
  if (!descriptor) throw Error("the pixel format is unknown");
  if ((descriptor->flags & AV_PIX_FMT_FLAG_PAL) || is_shallow_rgb(*descriptor)) return {ColourFamily::rgb, 8};
  constexpr uint64_t kNotPlainSamples =
      AV_PIX_FMT_FLAG_BITSTREAM | AV_PIX_FMT_FLAG_HWACCEL | AV_PIX_FMT_FLAG_BAYER | AV_PIX_FMT_FLAG_FLOAT;
  const std::string_view name = descriptor->name;
  const int depth = descriptor->comp[0].depth;
  const bool one_depth =
      std::all_of(descriptor->comp, descriptor->comp + descriptor->nb_components,
                  [&](const AVComponentDescriptor& other) { return other.depth == depth; });
  // The luma samples of uyyvyy411 are not evenly spaced, which its descriptor cannot say.
  if ((descriptor->flags & kNotPlainSamples) || !one_depth || depth < 8 || depth > 16 ||
      name.starts_with("xyz") || name == "uyyvyy411") {
    throw Error("the pixel format {} is not supported", name);
  }
  if (descriptor->nb_components < 3) return {ColourFamily::grey, depth};
  if (descriptor->flags & AV_PIX_FMT_FLAG_RGB) return {ColourFamily::rgb, depth};
  return {ColourFamily::ycbcr, depth, descriptor->log2_chroma_w, descriptor->log2_chroma_h};
}

// The second plane holds 256 colours, as ARGB in the machine's byte order.
void unpack_palette(const uint8_t* const* data, const int* strides, Frame& frame) {
  uint32_t palette[256];
  std::memcpy(palette, data[1], sizeof palette);
  for (int y = 0; y < frame.size().height; ++y) {
    for (int x = 0; x < frame.size().width; ++x) {
      const uint32_t colour = palette[data[0][ptrdiff_t{y} * strides[0] + x]];
      if (colour >> 24 != 0xff) throw Error("a palette with transparency is supported only in PNG");
      for (int plane = 0; plane < 3; ++plane) frame.row<uint8_t>(plane, y)[x] = colour >> (16 - 8 * plane);
    }
  }
}

}  // namespace

PixelLayout::PixelLayout(int av_pixel_format)
    : id_(av_pixel_format),
      descriptor_(libav().av_pix_fmt_desc_get(static_cast<AVPixelFormat>(id_))),
      format_(planar_equivalent(descriptor_)) {}

PixelLayout::PixelLayout(const std::string& name) : PixelLayout(pixel_format_id(name)) {}

std::optional<Range> PixelLayout::implied_range() const {
  if (std::string_view(descriptor_->name).starts_with("yuvj")) return Range::full;
  return std::nullopt;
}

int64_t PixelLayout::packed_bytes(Size size) const {
  const int bytes =
      libav().av_image_get_buffer_size(static_cast<AVPixelFormat>(id_), size.width, size.height, 1);
  if (bytes <= 0) throw Error("{}x{} is too large for {}", size.width, size.height, descriptor_->name);
  return bytes;
}

std::vector<SampleGrid> PixelLayout::sample_grids(Size size) const {
  const std::span components(descriptor_->comp, descriptor_->nb_components);
  const Size chroma_step{1 << descriptor_->log2_chroma_w, 1 << descriptor_->log2_chroma_h};
  // The components of such a pixel may share bytes.
  if (chroma_step.area() == 1 &&
      std::ranges::count(components, 0, &AVComponentDescriptor::plane) == std::ssize(components))
    return {SampleGrid::of_pixels(size, components[0].step)};
  const std::vector<uint8_t> frame(packed_bytes(size));
  uint8_t* data[4] = {};
  int strides[4] = {};
  libav().av_image_fill_arrays(data, strides, frame.data(), static_cast<AVPixelFormat>(id_), size.width,
                               size.height, 1);
  std::vector<SampleGrid> grids;
  for (const AVComponentDescriptor& component : components) {
    const bool is_chroma = grids.size() == 1 || grids.size() == 2;
    grids.push_back({.size = is_chroma ? format_.plane_size(size, 1) : size,
                     .offset = static_cast<size_t>(data[component.plane] - frame.data() + component.offset),
                     .row_bytes = static_cast<size_t>(strides[component.plane]),
                     .sample_bytes = static_cast<size_t>(format_.bytes_per_sample()),
                     .pitch = static_cast<size_t>(component.step),
                     .step = is_chroma ? Size{1, 1} : chroma_step});
  }
  return grids;
}

void PixelLayout::unpack(std::span<const uint8_t> packed, Frame& frame) {
  uint8_t* data[4] = {};
  int strides[4] = {};
  const LibavErrors errors;
  errors.check(libav().av_image_fill_arrays(data, strides, packed.data(), static_cast<AVPixelFormat>(id_),
                                            frame.size().width, frame.size().height, 1),
               "unpack");
  unpack(data, strides, frame);
}

void PixelLayout::unpack(const uint8_t* const* data, const int* strides, Frame& frame) {
  frame.set_has_alpha(has_alpha());
  if (descriptor_->flags & AV_PIX_FMT_FLAG_PAL) return unpack_palette(data, strides, frame);
  const int sample_bytes = format_.bytes_per_sample();
  for (int plane = 0; plane < format_.plane_count(); ++plane) {
    const AVComponentDescriptor& from = descriptor_->comp[plane];
    const bool same_layout =
        from.step == sample_bytes && from.shift == 0 && !(descriptor_->flags & AV_PIX_FMT_FLAG_BE);
    const auto [width, height] = frame.plane_size(plane);
    for (int y = 0; y < height; ++y) {
      void* row = sample_bytes == 1 ? static_cast<void*>(frame.row<uint8_t>(plane, y))
                                    : frame.row<uint16_t>(plane, y);
      if (same_layout) {
        std::memcpy(row, data[from.plane] + ptrdiff_t{y} * strides[from.plane], width * sample_bytes);
      } else if (sample_bytes == 1) {
        std::ranges::copy(read_row(data, strides, plane, y, width), static_cast<uint8_t*>(row));
      } else {
        std::ranges::copy(read_row(data, strides, plane, y, width), static_cast<uint16_t*>(row));
      }
    }
  }
  if (!has_alpha()) return;
  for (int y = 0; y < frame.size().height; ++y) {
    const auto alpha = read_row(data, strides, format_.plane_count(), y, frame.size().width);
    for (int x = 0; x < frame.size().width; ++x) frame.set_sample(Frame::kAlpha, x, y, alpha[x]);
  }
  frame.set_has_alpha(!is_opaque(frame));
}

bool PixelLayout::is_planar() const {
  return descriptor_->comp[2].plane == 2;
}

bool PixelLayout::has_alpha() const {
  return (descriptor_->flags & AV_PIX_FMT_FLAG_ALPHA) && !(descriptor_->flags & AV_PIX_FMT_FLAG_PAL);
}

std::span<const uint16_t> PixelLayout::read_row(const uint8_t* const* data, const int* strides, int component,
                                                int y, int width) {
  row_.resize(width);
  libav().av_read_image_line2(row_.data(), const_cast<const uint8_t**>(data), strides, descriptor_, 0, y,
                              component, width, 0, sizeof(uint16_t));
  // The bits repeat, so that white stays white.
  if (const int depth = descriptor_->comp[component].depth; depth < 8) {
    for (uint16_t& sample : row_) sample = sample << (8 - depth) | sample >> (2 * depth - 8);
  }
  return row_;
}

}  // namespace vdmcheck
