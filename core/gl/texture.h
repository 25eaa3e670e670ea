#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "gl/handle.h"
#include "image/plane.h"

namespace vdmcheck::gl {

// A 2D texture of one level, zeroed at first. Shaders fetch whole texels, and only from inside it.
class Texture {
 public:
  Texture() = default;
  Texture(Context& context, Size size, Format format);

  Size size() const { return size_; }
  Format format() const { return format_; }
  const Handle& handle() const { return handle_; }
  bool holds_integers() const { return format_ == Format::kR8ui || format_ == Format::kR16ui; }

  // `texels` is any contiguous range: the whole texture in tight rows, with channels interleaved. It is
  // copied at once, without waiting for the GPU.
  template <class Range>
  void upload(const Range& texels) {
    upload_bytes(std::as_bytes(std::span(texels)));
  }

  // Laid out as for upload(); T is the type of one channel. Waits for the GPU.
  template <class T>
  std::vector<T> read() const {
    std::vector<T> texels(bytes() / sizeof(T));
    read_bytes(std::as_writable_bytes(std::span(texels)), sizeof(T));
    return texels;
  }

 private:
  size_t bytes() const;
  void upload_bytes(std::span<const std::byte> texels);
  void read_bytes(std::span<std::byte> texels, size_t channel_bytes) const;

  Handle handle_;
  Handle staging_;  // made by the first upload
  Size size_;
  Format format_ = Format::kR32f;
};

}  // namespace vdmcheck::gl
