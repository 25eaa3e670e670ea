#include "gl/buffer.h"

#include "gl/context.h"
#include "gl/errors.h"

namespace vdmcheck::gl {

Buffer::Buffer(Context& context, size_t size) : handle_(context, Object::kBuffer), size_(size) {
  if (size == 0) throw Error("OpenGL: a buffer cannot be empty");
  const size_t most = context.device().max_buffer_bytes;
  if (size > most) throw NoRoom("a buffer of {} bytes is more than its {}", size, most);
  handle_.driver()->allocate_buffer(handle_.name(), size);
  handle_.count_memory(size);
  clear();
}

void Buffer::clear() {
  handle_.driver()->clear_buffer(handle_.name());
}

void Buffer::check_range(size_t offset, size_t size) const {
  if (offset > size_ || size > size_ - offset) {
    throw Error("OpenGL: {} bytes at offset {} do not fit a buffer of {}", size, offset, size_);
  }
}

void Buffer::write_bytes(std::span<const std::byte> bytes, size_t offset) {
  check_range(offset, bytes.size());
  handle_.driver()->write_buffer(handle_.name(), offset, bytes);
  handle_.usage().uploaded_bytes += bytes.size();
}

void Buffer::read_bytes(std::span<std::byte> bytes, size_t offset, std::optional<Fence> ready) const {
  check_range(offset, bytes.size());
  const Current driver = handle_.driver();
  handle_.await_read(bytes.size(), ready);
  driver->read_buffer(handle_.name(), offset, bytes);
}

}  // namespace vdmcheck::gl
