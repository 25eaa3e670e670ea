#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "gl/handle.h"

namespace vdmcheck::gl {

// A shader storage buffer, zeroed at first. Sizes and offsets are in bytes.
class Buffer {
 public:
  Buffer() = default;
  Buffer(Context& context, size_t size);

  size_t size() const { return size_; }
  const Handle& handle() const { return handle_; }

  void clear();

  // `values` is any contiguous range.
  template <class Range>
  void write(const Range& values, size_t offset = 0) {
    write_bytes(std::as_bytes(std::span(values)), offset);
  }

  // Reading waits for the GPU: for all its work, or for that up to a fence after which nothing writes here.
  template <class T>
  std::vector<T> read(size_t count, size_t offset = 0, std::optional<Fence> ready = std::nullopt) const {
    std::vector<T> values(count);
    read_bytes(std::as_writable_bytes(std::span(values)), offset, ready);
    return values;
  }
  template <class T>
  std::vector<T> read(std::optional<Fence> ready = std::nullopt) const {
    return read<T>(size_ / sizeof(T), 0, ready);
  }

 private:
  void check_range(size_t offset, size_t size) const;
  void write_bytes(std::span<const std::byte> bytes, size_t offset);
  void read_bytes(std::span<std::byte> bytes, size_t offset, std::optional<Fence> ready) const;

  Handle handle_;
  size_t size_ = 0;
};

}  // namespace vdmcheck::gl
