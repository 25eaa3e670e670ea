#include "gl/texture.h"

#include <algorithm>

#include "base/error.h"
#include "gl/context.h"

namespace vdmcheck::gl {
namespace {

size_t channels_of(Format format) {
  return format == Format::kRgba32f ? 4 : format == Format::kRg32f ? 2 : 1;
}

size_t channel_bytes_of(Format format) {
  return format == Format::kR8ui ? 1 : format == Format::kR16ui ? 2 : 4;
}

}  // namespace

Texture::Texture(Context& context, Size size, Format format)
    : handle_(context, Object::kTexture), size_(size), format_(format) {
  if (std::min(size.width, size.height) < 1) throw Error("OpenGL: a texture cannot be empty");
  context.require_room(size);
  handle_.driver()->allocate_texture(handle_.name(), size, format);
  handle_.count_memory(bytes());
}

size_t Texture::bytes() const {
  return size_.area() * channels_of(format_) * channel_bytes_of(format_);
}

void Texture::upload_bytes(std::span<const std::byte> texels) {
  const Current driver = handle_.driver();
  if (texels.size() != bytes()) {
    throw Error("OpenGL: {} bytes were given for a texture of {}", texels.size(), bytes());
  }
  if (staging_.context() == nullptr) {
    staging_ = Handle(*handle_.context(), Object::kBuffer);
    staging_.count_memory(bytes());
  }
  driver->write_texture({handle_.name(), format_}, size_, staging_.name(), texels);
  handle_.usage().uploaded_bytes += texels.size();
}

void Texture::read_bytes(std::span<std::byte> texels, size_t channel_bytes) const {
  const Current driver = handle_.driver();
  if (channel_bytes != channel_bytes_of(format_)) {
    throw Error("OpenGL: {}-byte channels were read as {}-byte", channel_bytes_of(format_), channel_bytes);
  }
  handle_.await_read(texels.size());
  driver->read_texture({handle_.name(), format_}, texels);
}

}  // namespace vdmcheck::gl
